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
from ..study.failure_mode import FailureMode
from ..study.model import Dam
from . import findings
from .bounds import Bounds
from .curve_doubts import entry_doubt
from .entered_curves import Points, points_of
from .findings import Finding
from .pool.standing_pool import pools_when_shaken
from .sections.fragility import SIDES, SectionFragility, against_pool, against_shaking_at, calm_model, shaken_model
from .sections.limit_state import SectionModel

HARMLESS_SHAKING = 0.02
"""In g, between MSK intensities 4 and 5. It is the only thing assumed of a structure with no curve of its own."""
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
    pools: tuple[tuple[float, float], ...] = ()
    """For a computed curve under shaking: the levels that the earthquake may find, each with its share."""
    side: str = "probability"
    """Or another side of a curve that is in doubt: see `SectionFailure.at`, and `Points.at`."""
    harmless: float = -math.inf
    """Up to this load it cannot occur."""
    points: Points | None = None
    """Of a table or an event tree."""
    least_load: float = -math.inf
    """Every year has at least this."""
    doubt: Finding | None = None
    """Why an entered curve cannot be taken at its word."""

    @property
    def load(self) -> str:
        return "earthquake" if self.threat == "earthquake" else "pool"

    @property
    def computed(self) -> SectionFragility | None:
        if not isinstance(self.source, SectionModel):
            return None
        if self.load == "pool":
            return against_pool(self.source, *self.span)
        return against_shaking_at(self.source, self.pools)

    @property
    def curve(self) -> Callable[[Array], Array]:
        if computed := self.computed:
            return computed.curves[self.side]
        source = self.source
        assert isinstance(source, FailureMode)
        if points := self.points:
            start = min(self.harmless, self.datum + points.loads[0]) if points.loads else self.harmless
            return lambda loads: points.at(loads - self.datum, at_most=self.side == "upper") * (loads >= start)
        shape = normal_fragility if self.load == "pool" else lognormal_fragility
        return lambda loads: shape(loads, self.datum + (source.median or 0.0), source.spread or 1.0)

    def at(self, side: str) -> "Mode":
        return replace(self, side=side) if self.has_sides else self

    @property
    def has_sides(self) -> bool:
        return isinstance(self.source, SectionModel) or self.loose_stretch is not None

    @property
    def loose_stretch(self) -> Finding | None:
        """Where an entered curve may lie higher than it is counted."""
        if not (points := self.points):
            return None
        if points.starts_high and self.datum + points.loads[0] > self.least_load:
            return findings.CurveStartsHigh(self.name, points.starts_high)
        for low, high in points.leaps:
            if self.datum + high > self.least_load:
                return findings.CurveLeaps(self.name, low, high, self.unit)
        return None

    @property
    def unit(self) -> str:
        return "m" if self.load == "pool" else "g"

    @property
    def ends_early(self) -> bool:
        return math.isfinite(self.last_point)

    @property
    def last_point(self) -> float:
        """Beyond this load an entered curve is merely held level."""
        return self.datum + self.points.last_load if self.points else math.inf


@cached(512)
def modes_of(dam: Dam) -> tuple[Mode, ...]:
    """Those of a structure whose probability is entered are included. A section has curves once its pool is known."""
    found, crest, usual = [], dam.crest_level, dam.usual_level
    harmless = {"overtopping": -math.inf if crest is None else crest, "earthquake": HARMLESS_SHAKING, "pool": -math.inf}
    lowest, highest = dam.span_of_the_pool
    for key, structure in dam.structures.items():
        owner = structure.name or key
        for name, mode in structure.modes.items():
            threat = "overtopping" if answers_overtopping(dam, name, mode) else mode.load
            found.append(
                Mode(
                    key,
                    f"{owner}: {mode.name or name}",
                    threat,
                    mode,
                    datum=(crest or 0.0) if mode.measured_from == "crest" else 0.0,
                    harmless=harmless[threat],
                    points=(points := points_of(dam, mode)),
                    least_load=max(harmless[threat], lowest if mode.load == "pool" else 0.0),
                    doubt=(points and points.doubt) or entry_doubt(dam, name, mode, threat),
                )
            )
        if structure.section and usual is not None and dam.has_a_pool:
            span = (usual, structure.section.top_level, highest)
            found.append(Mode(key, f"{owner}: instability", "pool", calm_model(dam, key), span=span))
            if shaken := shaken_model(dam, key):
                pools = tuple(pools_when_shaken(dam).items())
                found.append(Mode(key, f"{owner}: instability when shaken", "earthquake", shaken, pools=pools))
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

    @property
    def chances(self) -> Array:
        """Of a load up to the first edge, in each band, and above the last edge."""
        return np.maximum(-np.diff(self.exceedances, prepend=1.0, append=0.0), 0.0)

    @property
    def middles(self) -> Array:
        """The load that stands for each of the `chances`."""
        edges = np.array([self.edges[0], *self.edges, self.edges[-1]])
        return np.maximum((edges[1:] + edges[:-1]) / 2, self.least)

    def failures_by_band(self, modes: tuple[Mode, ...]) -> Array:
        """By mode, as the `chances` are laid out. Modes share each level's failures, so no year counts twice."""
        if not modes:
            return np.zeros((0, len(self.edges) + 1))
        bands = band_fragilities(modes, self.edges, self.least)
        beyond = bands[:, -1:]
        if self.fails_beyond:
            beyond = (beyond + _ZERO) / (beyond + _ZERO).sum()
        return np.hstack([bands, beyond]) * self.chances

    def failures(self, modes: tuple[Mode, ...]) -> Array:
        """Each mode's annual probability."""
        return self.failures_by_band(modes).sum(axis=1)

    def bounded_failures(self, modes: tuple[Mode, ...]) -> list[Bounds]:
        """With the doubt in a computed curve, and in what is merely taken to fail above the last edge."""
        known, found = replace(self, fails_beyond=False), []
        for mode, share, sure in zip(modes, self.failures(modes).tolist(), known.failures(modes).tolist(), strict=True):
            lower, upper = min(sure, share), share
            if mode.has_sides:
                low, alone, high = (float(known.failures((mode.at(side),))[0]) for side in SIDES)
                lower = lower * min(low / alone, 1.0) if alone else 0.0
                upper = min(share + max(high - alone, 0.0), 1.0)
            found.append(Bounds(lower, share, upper))
        return found
