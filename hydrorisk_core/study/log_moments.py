"""A log-Pearson III flood curve as another program has fitted it, with the other fits that its record allows."""

import math
from typing import Literal

import numpy as np

from ..caching import cached_property
from ..methods import frequency
from ..methods.allowed_fits import AllowedFits, of_log_moments
from . import fields as f
from .part import Part, Problem

_CUBIC_METRES = {"m3/s": 1.0, "cfs": 0.3048**3}
_MOMENTS = ("mean", "deviation", "skew")
_FEWEST_FITS = 100
"""Fewer cannot stand for the tail that decides the expected curve."""


class LogFit(Part):
    mean: float = f.number("Mean of log₁₀ Q", minimum=-3, maximum=8)
    deviation: float = f.positive("Standard deviation of log₁₀ Q", maximum=3, slider=(0.05, 0.8))
    skew: float = f.number("Skew of log₁₀ Q", minimum=-5, maximum=5, slider=(-1.5, 1.5))


class LogMoments(LogFit):
    unit: Literal["m3/s", "cfs"] = f.choice("Q is in", "m3/s", help="For the mean here and in every other fit.")
    fits: tuple[LogFit, ...] = f.table(
        "Fits that the record allows",
        help="Equally likely ones, such as the parameter sets of RMC-BestFit. They give the expected curve and the "
        "range.",
    )

    @cached_property
    def fit(self) -> frequency.Fit:
        return frequency.from_log_moments(self.mean + math.log10(_CUBIC_METRES[self.unit]), self.deviation, self.skew)

    @cached_property
    def allowed(self) -> AllowedFits:
        moments = np.array([[getattr(row, name) for name in _MOMENTS] for row in self.fits])
        return of_log_moments(moments + np.array([math.log10(_CUBIC_METRES[self.unit]), 0, 0]))

    def spec_of(self, name: str) -> f.Spec:
        """The other fits would stay behind."""
        return self.fixed_spec(name) if self.fits else self.specs()[name]

    def check(self) -> None:
        if not self.fits:
            return
        if len(self.fits) < _FEWEST_FITS:
            raise Problem("fits", f"has {len(self.fits)} rows, but an expected curve needs at least {_FEWEST_FITS}")
        for name in _MOMENTS:
            values, own = [getattr(row, name) for row in self.fits], getattr(self, name)
            # A skew that was held fixed may be rounded otherwise in the fits.
            if not min(values) - 0.01 <= own <= max(values) + 0.01:
                raise Problem(
                    name,
                    f"is {own:g}, but in the other fits it runs from {min(values):.4g} to {max(values):.4g}. They must "
                    "be of the same record, in the same unit",
                )
