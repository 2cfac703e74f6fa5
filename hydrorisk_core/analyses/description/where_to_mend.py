"""The input at which a line of the ledger can be closed."""

from ...models import findings as f
from ...models.ledger.lines import Line
from ...study.model import Study
from ...study.paths import locate

_IN_THE_DAM: dict[type[f.Finding], str] = {
    f.Unclaimed: "prior",
    f.NothingToAssess: "floods",
    f.NoPool: "pool_frequency.curve",
    f.NoCrest: "pool_frequency.crest_level",
    f.PoolCurveEnds: "pool_frequency.curve",
    f.PoolCurveStartsHigh: "pool_frequency.curve",
    f.NotInTheTree: "fault_tree",
    f.DiscountedByTheTree: "fault_tree",
    f.LooseEvents: "fault_tree",
    f.DependentLinks: "fault_tree",
    f.ListedAsNotAssessed: "ledger.not_assessed",
    f.RecordContradictsCurve: "floods.distribution",
    f.HistoryContradictsCurve: "floods.distribution",
    f.ThresholdMissing: "floods.thresholds",
    f.ThresholdContradicted: "floods.thresholds",
    f.CurveEndsAtRecord: "floods.distribution",
    f.FloodSourcesDisagree: "floods.source",
    f.DailyMeans: "floods.peak_ratio",
    f.NothingToJam: "spillway.outlets",
    f.StatesMerged: "spillway.outlets",
    f.ImpossibleStorage: "reservoir.storage",
    f.SillsAboveThePool: "spillway.outlets",
    f.OutletsBelowOrdinaryFlow: "spillway.outlets",
    f.ReadingsContradictFit: "fault_tree",
    f.HydrographEndsHigh: "reservoir.hydrograph",
    f.RoutingEndsEarly: "reservoir.routed_for",
    f.PoolNeverNormal: "reservoir.pool_duration",
    f.YearsHighestUnknown: "reservoir.pool_duration",
    f.RatingHoldsTheCrest: "reservoir.crest_length",
    f.PoolWithoutFloods: "reservoir",
    f.FailsTheDesignEarthquake: "hazards.earthquake.hazard",
    f.FillsWhileShut: "ledger.ruled_out",
    f.WaveMeetsDamage: "ledger.ruled_out",
}
_IN_THE_SECTION: dict[type[f.Finding], str] = {
    f.TwoEarthquakeSources: "intensity",
    f.PoolBelowNormal: "pool_level",
    f.TwoPoolSources: "pool_level",
    f.FailsAtAStatedPool: "pool_level",
    f.ZoneWithoutJoint: "joints",
    f.DrySection: "pool_level",
    f.FixedStrengths: "friction",
    f.SectionMissesCrest: "base_level",
    f.NotConverged: "target_cov",
}


def where_to_mend(study: Study, dam: str, line: Line) -> str:
    """A path. It leads to the dam upstream where the trouble lies there."""
    at, gap = f"dams.{dam}", line.gap
    structure = f"{at}.structures.{line.key.structure}" if line.key.structure else None
    match gap:
        case f.MissingParts(parts):
            return f"{at}.{parts[0]}" if parts else f"{at}.structures"
        case f.NoResponse("weather"):
            return f"{at}.ledger.ruled_out"
        case f.NoResponse(_, names):
            owner = structure or _named(study, f"{at}.structures", names[0] if names else "")
            return f"{owner}.modes" if owner else f"{at}.structures"
        case f.CurveEndsEarly(name) | f.CurveStartsHigh(name) | f.CurveLeaps(name) | f.AboutMode(name):
            return _fragility_of(study, at, name)
        case f.NoRating(name) | f.RatingMismatch(name) | f.RatingNeverReaches(name):
            row = _named(study, f"{at}.spillway.outlets", name)
            field = "sill_level" if isinstance(gap, f.NoRating) else "capacity"
            return f"{row}.{field}" if row else f"{at}.spillway.outlets"
        case f.EnteredBelowDescribed(_, _, name):
            return f"{owner}.probability" if (owner := _named(study, f"{at}.structures", name or "")) else f"{at}.prior"
        case f.WavePassesOn(_, is_routed):
            return f"{at}.{'ledger.ruled_out' if is_routed or study.dams[dam].reservoir else 'reservoir'}"
        case f.UpstreamInDoubt() | f.LinkOverridden() if line.key.item in study.dams:
            return f"dams.{line.key.item}" + (".induced" if isinstance(gap, f.LinkOverridden) else "")
        case f.BreachAboveThePool(name) | f.BreachReleasesLittle(name):
            return f"{_named(study, 'dams', name) or at}.breach"
        case f.ReplacedByALowerFigure():
            return f"basin_events.{line.key.item}.failures"
        case f.CorrelationAssumed(load):
            return "flood_correlation" if load == "floods" else "earthquake_correlation"
        case f.HydrographEndsHigh(_, shape) if row := shape and _named(study, f"{at}.reservoir.shapes", shape):
            return f"{row}.hydrograph"
        case f.DailyMeans(duration) if duration:
            return f"{at}.floods.record"
        case f.ExactIsHigher():
            return "verdict_method"
    if gap and (field := _IN_THE_SECTION.get(type(gap), "")):
        owner = structure or _named(study, f"{at}.structures", getattr(gap, "structure", ""))
        return f"{owner}.section.{field}" if owner and locate(study, owner).value.section else f"{at}.structures"
    return f"{at}.{_IN_THE_DAM.get(type(gap), 'structures')}" if gap else at


def _named(study: Study, table: str, name: str) -> str | None:
    return next((row.path for row in locate(study, table).children() if row.spec.label == name), None)


def _fragility_of(study: Study, dam: str, name: str) -> str:
    for structure in locate(study, f"{dam}.structures").children():
        for mode in structure.child("modes").children():
            if name == f"{structure.spec.label}: {mode.spec.label}":
                return f"{mode.path}.{'steps' if mode.value.steps else 'fragility'}"
    return f"{dam}.structures"
