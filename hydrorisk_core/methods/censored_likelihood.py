"""Kritsky–Menkel by maximum likelihood, for years of which some are known only as intervals.

A point is the location, the logarithm of the scale and, unless Cs/Cv is given, the shape q. See `flood_laws`.
"""

from dataclasses import dataclass

import numpy as np
from scipy import interpolate, optimize, special, stats

from ..caching import cached, cached_property
from . import flood_laws, kritsky_menkel, pearson
from ._checks import Array
from .flood_years import FloodYears

_NUDGE = 1e-3
LOWEST_TILT = -1 / 3
"""Below it the law has no Cs."""
_TRIED_CVS = np.geomspace(0.01, 5, 80)
_DRAWS = 2048
_NOT_CONVERGED = (
    "The likelihood of Kritsky–Menkel does not converge to a maximum. Give a regional Cs/Cv or choose Bulletin "
    "17C, and check the historic floods and the thresholds against the peaks"
)


@cached(64)
def shape_by_scale(skew_ratio: float) -> interpolate.PchipInterpolator:
    """With Cs/Cv given, ln scale fixes q. It is NaN where the law cannot have that ratio."""
    lowest, highest = np.array([kritsky_menkel.skew_range(cv) for cv in _TRIED_CVS.tolist()]).T / _TRIED_CVS
    cvs = _TRIED_CVS[(lowest < skew_ratio) & (skew_ratio < highest)]
    spread, tilt = kritsky_menkel.solve(cvs, skew_ratio * cvs)
    is_rising = spread >= np.maximum.accumulate(spread)
    if is_rising.sum() < 2:
        raise ValueError(f"Cs/Cv is {skew_ratio:g}, which Kritsky–Menkel cannot have")
    log_scales, shapes = np.log(spread[is_rising]) / 2, (tilt / np.sqrt(spread))[is_rising]
    return interpolate.PchipInterpolator(log_scales, shapes, extrapolate=False)


def possible_scale(skew_ratio: float, log_scale: float) -> float:
    return float(np.clip(log_scale, *shape_by_scale(skew_ratio).x[[0, -1]] + [0.2, -0.2]))


@dataclass(frozen=True, eq=False)
class CensoredLikelihood:
    years: FloodYears
    skew_ratio: float | None

    def _law(self, point: Array) -> tuple[Array, Array, Array]:
        q = point[2] if self.skew_ratio is None else shape_by_scale(self.skew_ratio)(point[1])
        return point[0], np.exp(point[1]), flood_laws.off_zero(q)

    def _misfit(self, point: Array) -> float:
        location, scale, q = self._law(point)
        if not q * scale > LOWEST_TILT:
            return np.inf
        return -float(flood_laws.KRITSKY_MENKEL.log_likelihoods(np.array([[location, point[1], q]]), self.years)[0])

    @cached_property
    def _best(self) -> tuple[Array, Array]:
        """With the covariance of the estimates."""
        logs = np.log(self.years.exact)
        start = np.array([logs.mean(), np.log(logs.std(ddof=1)), *([0.05] if self.skew_ratio is None else [])])
        if self.skew_ratio is not None:
            start[1] = possible_scale(self.skew_ratio, start[1])
        simplex = np.vstack([start, start + 0.1 * np.eye(len(start))])
        options = {"initial_simplex": simplex, "xatol": 1e-7, "fatol": 1e-10, "maxfev": 3000}
        with np.errstate(invalid="ignore"):
            found = optimize.minimize(self._misfit, start, method="Nelder-Mead", options=options)
            curvature = self._curvature(found.x)
        if not (found.success and np.isfinite(curvature).all() and np.linalg.eigvalsh(curvature).min() > 0):
            raise ValueError(_NOT_CONVERGED)
        return found.x, np.linalg.inv(curvature)

    def _curvature(self, point: Array) -> Array:
        def slope(at: Array, step: Array) -> float:
            return (self._misfit(at + step) - self._misfit(at - step)) / (2 * _NUDGE)

        steps = _NUDGE * np.eye(len(point))
        return np.array([[slope(point + a, b) - slope(point - a, b) for b in steps] for a in steps]) / (2 * _NUDGE)

    @property
    def moments(self) -> tuple[float, float, float]:
        """The mean, Cv and Cs/Cv."""
        location, scale, q = self._law(self._best[0])
        mean, cv, cs = kritsky_menkel.moments(scale**2, q * scale)
        return float(np.exp(location) * mean), cv, cs / cv if self.skew_ratio is None else self.skew_ratio

    def limits(self, aeps: Array) -> tuple[Array, Array]:
        """5 and 95 %, with the estimates taken as jointly normal."""
        best, covariance = self._best
        normals = special.ndtri(stats.qmc.Sobol(len(best), rng=0).random(_DRAWS))
        location, scale, q = self._law((best + normals @ np.linalg.cholesky(covariance).T).T)
        known = np.isfinite(q)
        logs = location[known] + scale[known] * pearson.log_factor(q[known], aeps[:, None])
        low, high = np.exp(np.quantile(logs, [0.05, 0.95], axis=1))
        return low, high
