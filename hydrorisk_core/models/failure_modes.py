"""The fragility curves of a dam's structures, entered or computed, and their averages over bands of the load."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..caching import cached
from ..methods import risk
from ..methods._checks import Array
from ..methods.fragility import lognormal_fragility, normal_fragility
from ..study.crest import answers_overtopping
from ..study.model import Dam
from ..study.reservoir import FailureMode
from .bounds import Bounds
from .sections.fragility import SIDES, SectionFragility, against_pool, against_shaking, calm_model, shaken_model
from .sections.limit_state import SectionModel

HARMLESS_SHAKING = 0.02
"""In g, between MSK intensities 4 and 5. It is the only thing assumed of a structure with no curve of its own."""
_THRESHOLD = 0.01
"""Fragility curves are commonly given from 1 % up, and taken as 0 below."""
_POINTS_A_BAND = 16
_ZERO = 1e-290
"""Stands in for 0 under a logarithm or a division."""
Edges = tuple[float, ...]


@dataclass(frozen=True)
class Mode:
    structure: str
    name: str
    threat: str
    """overtopping, pool or earthquake."""
    source: FailureMode | SectionModel
    datum: float = 0.0
    """The level from which an entered curve is measured."""
    span: tuple[float, ...] = ()
    """For a computed curve: the usual pool, the top of the section, and the end of the storage table."""
    side: str = "probability"
    """Or another side of a curve that is in doubt: see `SectionFailure.at`, and `starts_high`."""
    harmless: float = -math.inf
    """Up to this load it cannot occur."""

    @property
    def load(self) -> str:
        return "earthquake" if self.threat == "earthquake" else "pool"

    @property
    def computed(self) -> SectionFragility | None:
        if not isinstance(self.source, SectionModel):
            return None
        return against_pool(self.source, *self.span) if self.load == "pool" else against_shaking(self.source)

    @property
    def curve(self) -> Callable[[Array], Array]:
        if computed := self.computed:
            return computed.curves[self.side]
        source = self.source
        assert isinstance(source, FailureMode)
        if source.fragility:
            points = [self.datum + row.load for row in source.fragility], [row.probability for row in source.fragility]
            below = points[1][0] if self.side == "upper" else 0.0
            return lambda loads: np.interp(loads, *points, left=below) * (loads >= min(self.harmless, points[0][0]))
        shape = normal_fragility if self.load == "pool" else lognormal_fragility
        return lambda loads: shape(loads, self.datum + (source.median or 0.0), source.spread or 1.0)

    def at(self, side: str) -> "Mode":
        return replace(self, side=side) if self.has_sides else self

    @property
    def has_sides(self) -> bool:
        return isinstance(self.source, SectionModel) or bool(self.starts_high)

    @property
    def starts_high(self) -> float:
        """The first probability of a table that is too high to be taken for the start of the curve, or else 0."""
        rows = () if isinstance(self.source, SectionModel) else self.source.fragility
        return rows[0].probability if rows and rows[0].probability > _THRESHOLD else 0.0

    @property
    def ends_early(self) -> bool:
        return math.isfinite(self.last_point)

    @property
    def last_point(self) -> float:
        """Beyond this load an entered curve is merely held level."""
        rows = () if isinstance(self.source, SectionModel) else self.source.fragility
        return self.datum + rows[-1].load if rows and rows[-1].probability < 1 else math.inf


@cached(512)
def modes_of(dam: Dam) -> tuple[Mode, ...]:
    """Those of a structure whose probability is entered are included. A section has curves once its pool is routed."""
    found, reservoir = [], dam.reservoir
    for key, structure in dam.structures.items():
        owner = structure.name or key
        for name, mode in structure.modes.items():
            threat = "overtopping" if answers_overtopping(dam, name, mode) else mode.load
            datum = reservoir.crest_level if reservoir and mode.measured_from == "crest" else 0.0
            harmless = {
                "overtopping": reservoir.crest_level if reservoir else -math.inf,
                "earthquake": HARMLESS_SHAKING,
            }
            title = f"{owner}: {mode.name or name}"
            found.append(Mode(key, title, threat, mode, datum, harmless=harmless.get(threat, -math.inf)))
        if structure.section and reservoir and dam.is_routed:
            span = (reservoir.usual_level, structure.section.top_level, reservoir.storage[-1].level)
            found.append(Mode(key, f"{owner}: instability", "pool", calm_model(dam, key), span=span))
            if shaken := shaken_model(dam, key, reservoir.usual_level):
                found.append(Mode(key, f"{owner}: instability when shaken", "earthquake", shaken))
    return tuple(found)


@cached(1024)
def band_fragilities(modes: tuple[Mode, ...], edges: Edges, least_load: float) -> Array:
    """Each mode's share of the modes' union: at the first edge, and then averaged over each band."""
    places = (np.arange(_POINTS_A_BAND) + 0.5) / _POINTS_A_BAND
    inside = np.array(edges[:-1])[:, None] + np.diff(edges)[:, None] * places
    loads = np.maximum(np.concatenate([edges[:1], inside.ravel()]), least_load)
    shares = risk.shared_out(np.array([mode.curve(loads) for mode in modes]))
    return np.concatenate([shares[:, :1], shares[:, 1:].reshape(len(modes), len(inside), -1).mean(axis=2)], axis=1)


@dataclass(frozen=True, eq=False)
class AnnualLoad:
    """The year's highest pool or shaking, as the probability of exceeding each edge of some bands."""

    edges: Edges
    exceedances: Array
    least: float = -math.inf
    """Every year has at least this."""
    fails_beyond: bool = False
    """Nothing is known above the last edge, so there the dam is taken to fail."""

    def exceeded(self, load: float) -> float:
        """Above the last edge it is held level."""
        if load < max(self.least, self.edges[0]):
            return 1.0
        found = float(np.exp(np.interp(load, self.edges, np.log(np.maximum(self.exceedances, _ZERO / 1e10)))))
        return found if found > _ZERO else 0.0

    def failures(self, modes: tuple[Mode, ...]) -> Array:
        """Each mode's annual probability. Modes share each level's failures, so no year counts twice."""
        if not modes:
            return np.zeros(0)
        bands = band_fragilities(modes, self.edges, self.least)
        beyond = bands[:, -1]
        if self.fails_beyond:
            beyond = (beyond + _ZERO) / (beyond + _ZERO).sum()
        weights = np.concatenate([[1 - self.exceedances[0]], -np.diff(self.exceedances)])
        return np.maximum((bands * weights).sum(axis=1) + beyond * self.exceedances[-1], 0.0)

    def bounded_failures(self, modes: tuple[Mode, ...]) -> list[Bounds]:
        """With the doubt in a computed curve, and in what is merely taken to fail above the last edge."""
        known, found = replace(self, fails_beyond=False), []
        for mode, share, sure in zip(modes, self.failures(modes).tolist(), known.failures(modes).tolist(), strict=True):
            lower, upper = min(sure, share), share
            if mode.has_sides:
                low, alone, high = (float(known.failures((mode.at(side),))[0]) for side in SIDES)
                lower, upper = lower * min(low / alone, 1.0) if alone else 0.0, min(share + max(high - alone, 0.0), 1.0)
            found.append(Bounds(lower, share, upper))
        return found
