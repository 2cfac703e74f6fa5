"""What the models notice, as records. `analyses/wording` puts each into a sentence.

A name is the study's own. Probabilities are annual, levels in m, discharges in m³/s and accelerations in g.
"""

from dataclasses import dataclass
from typing import dataclass_transform


@dataclass_transform(frozen_default=True)
class Finding:
    def __init_subclass__(cls) -> None:
        dataclass(frozen=True)(cls)


# Why a line of the ledger is open or bounded.


class Unclaimed(Finding):
    """No model has answered for the line."""


class NothingToAssess(Finding):
    pass


class Refused(Finding):
    """A model could not be computed."""

    error: str


class MissingParts(Finding):
    parts: tuple[str, ...]
    """Fields of the dam."""


class NoResponse(Finding):
    """The load is described, and how the structures stand it is not."""

    threat: str
    structures: tuple[str, ...] = ()


class NotInTheTree(Finding):
    link: str


class DiscountedByTheTree(Finding):
    pass


class LooseEvents(Finding):
    names: tuple[str, ...]


class AboutMode(Finding):
    mode: str
    finding: Finding


class StepsUnfilled(Finding):
    steps: tuple[str, ...]


class CurveLeaps(Finding):
    """It is 0 at one of two neighbouring loads, and is read in its logarithm."""

    mode: str
    low: float
    high: float
    unit: str


class NoPool(Finding):
    pass


class NoCrest(Finding):
    pass


class PoolCurveEnds(Finding):
    level: float


class PoolCurveStartsHigh(Finding):
    level: float


class CurveEndsEarly(Finding):
    mode: str
    last_load: float
    unit: str


class CurveStartsHigh(Finding):
    mode: str
    probability: float


class ListedAsNotAssessed(Finding):
    pass


class NotAttributed(Finding):
    """It destroys the dam, but nothing says which structure."""


class WavePassesOn(Finding):
    through: str
    is_routed: bool
    """Its size is known, and it has been routed through this reservoir."""


class CorrelationAssumed(Finding):
    load: str
    """floods or earthquakes."""
    worst: float


class ReplacedByALowerFigure(Finding):
    """A basin-wide event gives the dam less than it has in any other year."""


class ExactIsHigher(Finding):
    pass


class TwoEarthquakeSources(Finding):
    structure: str


# Data that contradict each other, and figures that cannot be trusted.


class HistoryContradictsCurve(Finding):
    discharge: float
    floods: int
    years: int


class SingleShapeIsIdle(Finding):
    pass


class NoFloodSeasons(Finding):
    pass


class PoolWithoutSeasons(Finding):
    has_a_curve: bool


class HistoryLeftOut(Finding):
    """Historic floods are listed, but the curve is not fitted to them."""


class ThresholdMissing(Finding):
    first_year: int
    last_year: int


class ThresholdContradicted(Finding):
    first_year: int
    last_year: int
    discharge: float


class RecordContradictsCurve(Finding):
    largest: float
    chance: float
    """That a record of this length holds so large a flood, by the curve."""


class CurveEndsAtRecord(Finding):
    largest: float
    rarest: float


class FloodSourcesDisagree(Finding):
    unused: str
    """table or moments."""
    aep: float
    listed: float
    fitted: float


class NothingToJam(Finding):
    pass


class PoolBelowNormal(Finding):
    structure: str
    normal: float


class PoolWithoutFloods(Finding):
    """The dam's floods are described, but nothing says how high they raise this section's pool."""

    structure: str


class TwoPoolSources(Finding):
    structure: str


class FailsTheDesignEarthquake(Finding):
    structure: str
    acceleration: float


class FailsAtAStatedPool(Finding):
    structure: str
    pool: float


class ZoneWithoutJoint(Finding):
    structure: str
    zone: str


class SillsAboveThePool(Finding):
    sill: float
    pool: float


class OutletsBelowOrdinaryFlow(Finding):
    capacity: float
    flow: float


class RatingNeverReaches(Finding):
    outlets: str
    rated: float
    capacity: float


class ReadingsContradictFit(Finding):
    event: str
    largest: float


class HydrographEndsHigh(Finding):
    share: float
    """Of its peak."""
    shape: str = ""
    """Among several."""


class RoutingEndsEarly(Finding):
    share: float
    """The largest flow that is cut off, as a share of the peak."""


class PoolNeverNormal(Finding):
    highest: float
    normal: float


class YearsHighestUnknown(Finding):
    pass


class RatingHoldsTheCrest(Finding):
    outlets: str


class FillsWhileShut(Finding):
    """The river's ordinary flow can fill the reservoir before the outlets are mended."""


class WaveMeetsDamage(Finding):
    pass


class DailyMeans(Finding):
    duration: float | None = None
    """In hours, of the mean that the curve is said to be of."""


class ImpossibleStorage(Finding):
    storage: float


class FixedStrengths(Finding):
    structure: str


class RatingMismatch(Finding):
    outlets: str
    rated: float
    capacity: float


class SectionMissesCrest(Finding):
    structure: str
    top: float
    crest: float


class DrySection(Finding):
    base: float


class NotConverged(Finding):
    message: str


class ImpossibleValues(Finding):
    share: float


class BeyondHazardData(Finding):
    share: float
    acceleration: float
    intensity: float | None


# Cautions.


class AboutStructure(Finding):
    structure: str
    finding: Finding


class BoundedFloodCurve(Finding):
    pass


class SpillwayBelowCheckFlood(Finding):
    capacity: float
    check_flood: float


class LoadCaseFails(Finding):
    structure: str
    case: str
    mode: str
    factor: float
    required: float


class CapacityBeyondCurve(Finding):
    largest: float
    capacity: float


class FloodsBelowCurve(Finding):
    share: float
    smallest: float


class CapacitiesRounded(Finding):
    by: float


class LoneCommonCause(Finding):
    outlets: tuple[str, ...]


class NoRating(Finding):
    outlets: str


class StatesMerged(Finding):
    pass


class IntegralUnsettled(Finding):
    pass


class PoolLeavesTable(Finding):
    level: float
    probability: float


class FloodsBeyondCurve(Finding):
    largest: float


class ShakingBeyondCurve(Finding):
    probability: float
    acceleration: float


class FailsAtUsualPool(Finding):
    mode: str
    level: float


class DeepOvertopping(Finding):
    mode: str
    depth: float


class TopBelowTheCrest(Finding):
    structure: str
    top: float
    crest: float


class TakenAsOvertopping(Finding):
    mode: str


class FewReadings(Finding):
    fewest: int
    top: float
    """The tree's top, if the error of the fits is allowed for."""


class DependentLinks(Finding):
    names: tuple[str, ...]


class OverlappingInputs(Finding):
    gate: str


class LinksReplaced(Finding):
    names: tuple[str, ...]


class MayCountTwice(Finding):
    first: str
    second: str


class LoadMayCountTwice(Finding):
    name: str
    load: str


class EnteredBelowDescribed(Finding):
    entered: float
    described: float
    structure: str | None = None


class IdleRuling(Finding):
    row: int


class LinkTakenAsCertain(Finding):
    origin: str
    lacks_wave: bool
    unrouted: str | None


class WaveLeavesTable(Finding):
    dam: str
    level: float
    probability: float


class BreachBelowTheFloor(Finding):
    dam: str
    key: str
    bottom: float
    floor: float


class BreachReleasesLittle(Finding):
    """Volumes are in million m³."""

    dam: str
    entered: float
    stored: float


class BreachAboveThePool(Finding):
    dam: str
    bottom: float
    pool: float


class ErodingConcrete(Finding):
    """Every structure of the dam is a gravity section, and yet it breaches as an embankment does."""

    dam: str


class UnusableUncertainty(Finding):
    path: str


class InvalidSamples(Finding):
    error: str


class UpstreamInDoubt(Finding):
    """The dam that sends the wave has lines that are not counted."""


class LinkOverridden(Finding):
    origin: str


class OutsideDamMayBeListed(Finding):
    dam: str


class RoutedPoolIsHarsher(Finding):
    entered: float
    routed: float


class LevelsOutOfReach(Finding):
    unit: str


class CrestOutOfReach(Finding):
    crest: float
    highest_pool: float


class OvertoppingOfWhat(Finding):
    """Its name says overtopping, but maybe not that of the dam."""


class StepIsTheLoad(Finding):
    step: str


class SuccessLeadsToFailure(Finding):
    step: str


class PercentileInUse(Finding):
    name: str
    """Of a step, or a field of the dam."""


class TopIsAlsoAStep(Finding):
    top: str
