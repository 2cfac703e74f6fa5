"""A finding as a warning."""

import math
from collections.abc import Iterable

from ... import notation
from ...models import findings as f
from ...models.findings import Finding
from .gaps import gap_of, quoted

P, N = notation.probability, notation.number


def warnings_of(findings: Iterable[Finding]) -> list[str]:
    return list(dict.fromkeys(map(warning_of, findings)))


def warning_of(finding: Finding) -> str:
    if gap := gap_of(finding):
        return gap.written
    sentence = _of_floods(finding) or _of_structures(finding) or _of_the_joining(finding)
    assert sentence, finding
    return sentence


def design_checks_failed(checks: Iterable[Finding]) -> str:
    """One sentence for all of a dam's, or none."""
    return f"Design checks not met: {listed}." if (listed := "; ".join(map(_design_check, checks))) else ""


def _design_check(check: Finding) -> str:
    if isinstance(check, f.SpillwayBelowCheckFlood):
        return f"the spillway passes {N(check.capacity)} m³/s, against a check flood of {N(check.check_flood)}"
    assert isinstance(check, f.LoadCaseFails)
    # A factor just short of the requirement must not be rounded up to it.
    factor, article = math.floor(100 * check.factor) / 100, "an" if check.mode == "overturning" else "a"
    return (
        f"{check.structure} has {article} {check.mode} factor of {N(factor)} in the {check.case.lower()} case, "
        f"against {N(check.required)}"
    )


def _of_floods(finding: Finding) -> str:
    match finding:
        case f.SingleShapeIsIdle():
            return "The reservoir has several shapes of flood, so its single hydrograph is not used."
        case f.NoFloodSeasons():
            return (
                "Nothing says in which months the floods come, so they meet the pools of the highest month. Give the "
                "floods by month."
            )
        case f.PoolWithoutSeasons(True):
            return (
                "The pool's duration curve is of the whole year. If the floods come when the pool is high, it "
                "understates them. Give it by month."
            )
        case f.PoolWithoutSeasons():
            return "The floods by month are not used, since the pool has no duration curve."
        case f.HistoryLeftOut():
            return "Its flood curve leaves out the historic floods. Compare the distributions that take them in."
        case f.BoundedFloodCurve():
            return "The fitted flood curve has an upper bound, so it may understate very rare floods."
        case f.SpillwayBelowCheckFlood(capacity, check_flood):
            return (
                f"The full capacity, {N(capacity)} m³/s, is less than the check flood, {N(check_flood)} m³/s. "
                "The published methods assume that it is passed, and so understate."
            )
        case f.CapacityBeyondCurve(largest, capacity):
            return (
                f"The flood curve ends at {N(largest)} m³/s and is extended along its last segment to the full "
                f"capacity, {N(capacity)} m³/s. Add a rarer flood."
            )
        case f.FloodsBelowCurve(share, smallest):
            return (
                f"{notation.percent(share)} of the answer comes from floods below {N(smallest)} m³/s, where the curve "
                "is extended. Add a more frequent flood."
            )
        case f.CapacitiesRounded(by):
            return (
                "There are too many capacity states to keep, so they are merged. Each is rounded down by at most "
                f"{N(by, 2)} m³/s, which errs toward safety."
            )
        case f.LoneCommonCause(outlets):
            return (
                "A common cause joins only the outlets of one row, so it does nothing for "
                f"{notation.listing(outlets)}. "
                "Enter like outlets as one row with a count."
            )
        case f.IntegralUnsettled():
            return "The integral over the pool has not settled to 1 %, since a fragility curve is nearly a step."
        case f.PoolLeavesTable(level, probability):
            return (
                f"The pool rises above the storage table, which ends at {level:g} m, with probability "
                f"{notation.annual(probability)}. That counts as failure. Extend the table."
            )
        case f.RoutedPoolIsHarsher(entered, routed):
            return (
                f"The entered pool-frequency curve counts, and gives {P(entered)} failures a year. Its routed floods, "
                f"with failed gates, would give {P(routed)}."
            )
        case f.FloodsBeyondCurve(largest):
            return (
                f"Much of the answer comes from floods beyond the end of the flood curve, {N(largest)} m³/s, where it "
                "is extended."
            )
    return ""


def _of_structures(finding: Finding) -> str:
    match finding:
        case f.AboutStructure(structure, inner):
            return f"Stability of {structure}: {warning_of(inner)}"
        case f.ImpossibleValues(share):
            return (
                f"{notation.percent(share)} of the answer comes from physically impossible values, such as a negative "
                "strength. Make the input lognormal, or truncate it."
            )
        case f.BeyondHazardData(share, acceleration, intensity):
            reach = (
                f"{N(acceleration)} g. Extend the hazard curve"
                if intensity is None
                else f"intensity {N(intensity)}. Consider an intensity cap"
            )
            return (
                f"{notation.percent(share)} of the answer comes from earthquakes beyond the hazard data, above {reach}."
            )
        case f.ShakingBeyondCurve(probability, acceleration):
            return (
                f"{P(probability)} a year comes from earthquakes above {acceleration:g} g, beyond the end of the "
                "hazard curve or of a fragility table."
            )
        case f.FailsAtUsualPool(mode, level):
            return (
                f"“{mode}” is likely to occur even at the usual pool, {level:g} m. Its levels must be elevations on "
                "the reservoir's datum, unless they are marked as from the crest."
            )
        case f.DeepOvertopping(mode, depth):
            reaches = (
                f"reaches one half only {N(depth, 3)} m over the crest"
                if math.isfinite(depth)
                else "never reaches one half"
            )
            return f"“{mode}” answers overtopping, but {reaches}. Check it against the crest."
        case f.TopBelowTheCrest(structure, top, crest):
            return (
                f"The section of {structure} ends at {top:g} m, but its depth of overtopping is measured from the "
                f"crest, {crest:g} m. Unless a wall closes that gap, give its curve in elevations."
            )
        case f.TakenAsOvertopping(mode):
            return (
                f"“{mode}” reaches one half just above the crest, so it is taken to answer overtopping. "
                "Say under “Answers” whether it does."
            )
    return ""


def _of_the_joining(finding: Finding) -> str:
    match finding:
        case f.FewReadings(fewest, top):
            return (
                f"Seepage is fitted to as few as {fewest} readings, and the verdict takes the fit as exact. Allowing "
                f"for its error, the fault tree would give {P(top)} a year. Add readings."
            )
        case f.OverlappingInputs(gate):
            return (
                f"The inputs of “{gate}” can occur together, so the exact figure is below their sum. Put the "
                "situations that exclude each other in one exclusive set."
            )
        case f.TopIsAlsoAStep(top):
            return (
                f"“{top}” counts as an accident, and is also a step of an event tree. If it is only a step, clear “The "
                "top is an accident” in the fault tree."
            )
        case f.LinksReplaced(names):
            return f"In the verdict, routed floods and fragility curves stand in for {quoted(names)} of its tree."
        case f.MayCountTwice(first, second):
            return f"“{first}” and “{second}” may be one cause, counted twice. If so, remove one."
        case f.LoadMayCountTwice(name, load):
            return f"“{name}” may be counted twice, since the dam's own {load} are counted already. If so, remove it."
        case f.OutsideDamMayBeListed(dam):
            return f"Its dam outside the study may be counted twice, through {dam}. If so, remove it here."
        case f.IdleRuling(row):
            return (
                f"Row {row} of its threats ruled out closes no line. A ruling removes no counted probability, and no "
                "doubt about one."
            )
        case f.LinkTakenAsCertain(origin, lacks_wave, unrouted):
            lacking = ["its breach (a depth or a peak, with a volume or a reservoir)"] if lacks_wave else []
            if unrouted:
                lacking.append(f"floods, a spillway, a reservoir and a failure mode at {unrouted}")
            routing = f"; or, to have it routed, give {', and '.join(lacking)}" if lacking else ""
            return f"{origin} is taken to destroy the next dam for certain. Enter an induced probability{routing}."
        case f.WaveLeavesTable(dam, level, probability):
            return (
                f"A wave takes the pool of {dam} beyond its storage table, which ends at {level:g} m, with probability "
                f"{P(probability)} a year. That counts as a failure. Carry the table further."
            )
        case f.BreachBelowTheFloor(dam, key, bottom, floor):
            return (
                f"The breach of {dam} (dams.{key}.breach.depth) reaches down to {bottom:g} m, below the reservoir's "
                f"floor at {floor:g} m. It is taken to stop at the floor. Its depth is measured from the crest."
            )
        case f.ErodingConcrete(dam):
            return (
                f"{dam} has only gravity sections, but its breach erodes over hours as an embankment's does. Concrete "
                "fails almost at once, with a higher peak. Choose “concrete” for its breach, and give the width."
            )
    return ""
