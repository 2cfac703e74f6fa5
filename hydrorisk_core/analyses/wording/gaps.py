"""Why a line of the ledger is not counted in full, and in one sentence what would close it."""

from dataclasses import dataclass

from ... import notation
from ...models import findings as f
from ...models.findings import Finding

P, N = notation.probability, notation.number
_PARTS = {"floods": "floods", "spillway": "a spillway", "reservoir": "a reservoir"}
_RANGES = {"floods": "the flood curve", "pool_frequency": "the entered pool", "consequences": "the lives lost"}
_OR_RULE_OUT = ", or rule this line out with a reason."


@dataclass(frozen=True)
class Gap:
    cause: str
    remedy: str

    @property
    def written(self) -> str:
        return f"{self.cause} {self.remedy}"


def quoted(names: tuple[str, ...]) -> str:
    return notation.listing(f"“{name}”" for name in names)


def _no_response(threat: str, structures: tuple[str, ...]) -> Gap:
    who = notation.listing(structures) or "the dam"
    give = f"Give {who}" if structures else "Give a structure"
    if threat == "overtopping":
        return Gap(
            f"Nothing says what overtopping does to {who}.", f"{give} a failure mode for overtopping{_OR_RULE_OUT}"
        )
    if threat == "earthquake":
        return Gap(
            f"Nothing says what an earthquake does to {who}.",
            f"{give} an earthquake failure mode or a gravity section, under a hazard curve{_OR_RULE_OUT}",
        )
    if threat == "weather":
        return Gap(
            "No failure mode answers for waves, temperature or ice on a high pool.",
            "Allow for them in the fragility curves, and rule this line out with that reason.",
        )
    return Gap(
        f"Nothing says how {who} can fail.", f"{give} a failure mode, a gravity section or a probability{_OR_RULE_OUT}"
    )


def gap_of(finding: Finding) -> Gap | None:
    """None for a finding that is only a caution."""
    return _in_the_description(finding) or _in_a_failure_mode(finding) or _in_the_data(finding)


def _in_a_failure_mode(finding: Finding) -> Gap | None:
    match finding:
        case f.AboutMode(mode, inner) if gap := gap_of(inner):
            return Gap(f"“{mode}”: {gap.cause[0].lower()}{gap.cause[1:]}", gap.remedy)
        case f.StepsUnfilled(steps):
            return Gap(f"No probability is given for {quoted(steps)}.", "Fill in each step, or remove it.")
        case f.LevelsOutOfReach(unit):
            must_be = "in g" if unit == "g" else "in metres, on the pool's datum or as depths over the crest"
            return Gap(
                "Its curve starts beyond any load that the dam can meet.",
                f"Give its levels {must_be}. If they are right, start them with a row of 0 within reach.",
            )
        case f.CrestOutOfReach(crest, highest):
            return Gap(
                f"The crest, {crest:g} m, lies far above the pool's curve, which ends at {highest:g} m.",
                "Give both in metres on one datum, or carry the curve further.",
            )
        case f.OvertoppingOfWhat():
            return Gap("Its name may mean overtopping of the dam, or of another part.", "Say which under “Answers”.")
        case f.StepIsTheLoad(step):
            return Gap(
                f"The step “{step}” seems to hold the probability of the load, which is counted already.",
                "Remove that step, or rename it if it means something else.",
            )
        case f.SuccessLeadsToFailure(step):
            return Gap(f"The step “{step}” leads on to failure.", "Give the probability that intervention fails.")
        case f.PercentileInUse(name):
            listed = _RANGES.get(name, f"“{name}”")
            return Gap(
                f"One percentile stands in place of the mean for {listed}.",
                "Clear it, since a verdict judges the mean.",
            )
    return None


def _in_the_description(finding: Finding) -> Gap | None:
    match finding:
        case f.Unclaimed():
            return Gap("No model answers for this threat.", "Enter the dam's own failure probability.")
        case f.NothingToAssess():
            return Gap("There is nothing to assess it by.", "Enter a probability, or add floods and a spillway.")
        case f.Refused(error):
            return Gap(f"It cannot be computed: {error}", "Mend that input.")
        case f.MissingParts(parts):
            lacking = notation.listing(_PARTS[part] for part in parts) or "a failure mode under the pool"
            return Gap(f"It cannot be worked out without {lacking}.", f"Add {lacking}{_OR_RULE_OUT}")
        case f.NoResponse(threat, structures):
            return _no_response(threat, structures)
        case f.NotInTheTree("weaker shaking"):
            return Gap(
                "The linked result leaves out outlets that earthquakes below the design one jam.",
                f"Add a reservoir and a failure mode for overtopping{_OR_RULE_OUT}",
            )
        case f.NotInTheTree(link):
            return Gap(
                "The fault tree does not say how often this is an accident by itself.",
                f"Link an event to the {link} result, under the top or under a condition{_OR_RULE_OUT}",
            )
        case f.DiscountedByTheTree():
            return Gap(
                "The fault tree counts only a part of the section's loss of stability as an accident.",
                "Put the linked event directly under an OR gate that leads to the top.",
            )
        case f.LooseEvents(names):
            return Gap(
                f"In the fault tree, no certain way leads to the top from {quoted(names)}.",
                "Connect each to the top, or remove it.",
            )
        case f.CurveEndsEarly(mode, last_load, unit):
            return Gap(
                f"The fragility of “{mode}” ends at {last_load:g} {unit}, and is only held level above that.",
                "Carry its table further.",
            )
        case f.CurveStartsHigh(mode, probability):
            return Gap(
                f"The fragility of “{mode}” starts at {P(probability)}, and says nothing of smaller loads.",
                "Add a first row with the load up to which it cannot fail.",
            )
        case f.CurveLeaps(mode, low, high, unit):
            return Gap(
                f"The fragility of “{mode}” is 0 at one of {low:g} and {high:g} {unit}. Read in its logarithm, it is "
                "next to nothing between them, where a straight line would give more.",
                "Add a level between the two.",
            )
        case f.NoPool():
            return Gap(
                "Nothing says how often the pool rises how high.",
                f"Enter a pool-frequency curve, or add floods, a spillway and a reservoir{_OR_RULE_OUT}",
            )
        case f.NoCrest():
            return Gap("The crest is not given, so any pool may overtop the dam.", f"Enter the crest{_OR_RULE_OUT}")
        case f.PoolCurveEnds(level):
            return Gap(
                f"The pool-frequency curve ends at {level:g} m, and a higher pool may destroy the dam.",
                "Carry the curve on to rarer pools.",
            )
        case f.PoolCurveStartsHigh(level):
            return Gap(
                f"The pool-frequency curve starts at {level:g} m, and every milder year is counted at that level.",
                "Carry the curve down to the pools of ordinary years.",
            )
        case f.NoRating(outlets):
            return Gap(
                f"“{outlets}” has no sill level or rating, so it is taken to pass its full capacity at any pool.",
                "Give it a sill level or a rating.",
            )
        case f.SillsAboveThePool(sill, pool):
            return Gap(
                f"No outlet passes water below {sill:g} m, so nothing that is listed holds the pool at {pool:g} m.",
                f"Add the outlet that holds it, or let floods start at {sill:g} m{_OR_RULE_OUT}",
            )
        case f.OutletsBelowOrdinaryFlow(capacity, flow):
            return Gap(
                f"The outlets pass {N(capacity)} m³/s. A fifth of the median flood, {N(flow)} m³/s, may be the river's "
                "ordinary flow, which would fill the reservoir.",
                f"Add the outlets that pass it{_OR_RULE_OUT}",
            )
        case f.HydrographEndsHigh(share, shape):
            return Gap(
                f"The {f'shape “{shape}”' if shape else 'hydrograph'} ends at {notation.percent(share)} of its peak, "
                "and no later flow is routed.",
                "Carry its table on to the end of the flood.",
            )
        case f.RoutingEndsEarly(share):
            return Gap(
                f"The routing stops before flows of up to {notation.percent(share)} of a flood's peak.",
                "Route the floods for longer.",
            )
        case f.PoolNeverNormal(highest, normal):
            return Gap(
                f"The pool's duration curve ends at {highest:g} m, below the normal pool of {normal:g} m.",
                "Check its datum, and that it is of the way in which the reservoir will be run.",
            )
        case f.YearsHighestUnknown():
            return Gap(
                "The duration curve says for how long the pool stands high, but not in how many years it does.",
                "Fill its column “Year's highest”, or work it out from a file of daily levels.",
            )
        case f.RatingHoldsTheCrest(outlets):
            return Gap(
                f"The rating of “{outlets}” steepens above the crest, so it may hold the flow over the crest already.",
                "If it does, set the length of crest that overflows to 0.",
            )
        case f.PoolWithoutFloods(structure):
            return Gap(
                f"Nothing says how high floods raise the pool at {structure}, so it is tried up to its top.",
                "Add a reservoir, or give the section's pool the distribution of the year's highest level.",
            )
        case f.ListedAsNotAssessed():
            return Gap(
                "It is known, and nothing answers for it.",
                "Give it a failure mode or a probability, and take it off the list of threats not yet assessed.",
            )
        case f.NotAttributed():
            return Gap(
                "It destroys the dam, but nothing says which structure.",
                "Give this structure failure modes or a gate of its own that answer for it, or leave its class empty.",
            )
        case f.WavePassesOn(through, is_routed):
            return Gap(
                f"The wave can go on past {through}, whether that dam falls or stands.",
                "Show by a study of the wave that this dam stands it, and rule it out with that reason."
                if is_routed
                else f"Describe each breach on its way, and this dam's reservoir{_OR_RULE_OUT}",
            )
        case f.CorrelationAssumed(load, worst):
            return Gap(
                f"The study does not say how closely the dams share their {load}. A correlation of {worst:g} would add "
                "this much to the waves.",
                f"Enter the correlation of the dams' {load}, on the cascade page.",
            )
        case f.LinkOverridden(origin):
            return Gap(
                f"The links entered for an accident at {origin} carry it here more often than the river's own do.",
                "Enter the larger values as the river's induced probabilities.",
            )
        case f.UpstreamInDoubt():
            return Gap(
                "The dam that sends it is not counted in full, or its verdict is withheld.", "Settle that dam first."
            )
        case f.ReplacedByALowerFigure():
            return Gap(
                "The event gives the dam a lower probability than it has in any other year.",
                "Enter at least the dam's own probability for that year.",
            )
    return None


def _in_the_data(finding: Finding) -> Gap | None:
    match finding:
        case f.ExactIsHigher():
            return Gap("The exact method gives more than the published one.", "Let the exact method drive the verdict.")
        case f.TwoEarthquakeSources(structure):
            return Gap(
                f"{structure} has an earthquake intensity of its own, which is counted in place of the "
                "dam's hazard curve.",
                "Keep one of the two.",
            )
        case f.TwoPoolSources(structure):
            return Gap(
                f"{structure} fails more often under its own distribution of the pool than under the routed floods.",
                "Bring the two into line, or fix the section's pool at the normal level if the routed one holds.",
            )
        case f.FailsTheDesignEarthquake(structure, acceleration):
            return Gap(
                f"{structure} fails its load case at {acceleration:g} g, so weaker earthquakes may harm it too.",
                f"Give the earthquake a hazard curve{_OR_RULE_OUT}",
            )
        case f.FailsAtAStatedPool(structure, pool):
            return Gap(
                f"{structure} fails its load case at a pool of {pool:g} m, and is not counted at so high a pool.",
                "Bring that case and the pool into line, or describe the floods that reach it.",
            )
        case f.ZoneWithoutJoint(structure, zone):
            return Gap(
                f"The zone “{zone}” of {structure} has joint strengths but no joint, so it is never tried for sliding.",
                "List a joint near the foot of that zone.",
            )
        case f.DependentLinks(names):
            return Gap(
                f"{quoted(names)} are results of other pages, and share this dam's floods. The tree treats them as "
                "independent, which overstates under an OR gate and understates under an AND gate.",
                "Link only one of them.",
            )
        case f.EnteredBelowDescribed(entered, described, structure):
            return Gap(
                f"The probability entered{f' for {structure}' if structure else ''}, {P(entered)} a year, is below the "
                f"{P(described)} that its own description gives.",
                "Clear the entered figure, or bring the two into line.",
            )
        case f.RecordContradictsCurve(largest, chance):
            how = (
                "rules it out"
                if chance < 1e-6
                else f"gives a record of this length a chance of {notation.percent(chance)} to hold it"
            )
            return Gap(
                f"The record holds a flood of {N(largest)} m³/s, but the flood curve {how}.",
                "Choose a distribution, a skew or a table that allows the largest flood on record.",
            )
        case f.HistoryContradictsCurve(discharge, floods, years):
            return Gap(
                f"Floods reached {N(discharge)} m³/s in {floods} of {years:,} years, which the flood curve gives less "
                "than a 1 % chance.",
                "Fit the curve to the historic floods too, by Bulletin 17C or Kritsky–Menkel, with their threshold.",
            )
        case f.ThresholdMissing(first, last):
            return Gap(
                f"The curve takes in historic floods, but nothing says how large a flood from {first} to {last} would "
                "have been noticed.",
                "Enter a threshold of perception for those years.",
            )
        case f.ThresholdContradicted(first, last, discharge):
            return Gap(
                f"The gauged years pass {N(discharge)} m³/s far more often than the floods listed for {first} to "
                f"{last} do.",
                "Raise that threshold of perception, or list the floods above it.",
            )
        case f.CurveEndsAtRecord(largest, rarest):
            return Gap(
                f"The flood curve gives only {N(rarest)} m³/s once in a million years, though "
                f"{N(largest)} m³/s is on record.",
                "Choose a distribution, a skew or a table that leaves room above the record.",
            )
        case f.FloodSourcesDisagree(unused, aep, listed, fitted):
            source = {"table": "table of design floods has", "moments": "moments give"}.get(unused, "other fit gives")
            return Gap(
                f"At an AEP of {P(aep)} the {source} {N(listed)} m³/s, but the curve in use only {N(fitted)}.",
                "Say under “Curve from” which of them holds.",
            )
        case f.NothingToJam():
            return Gap(
                "An acceleration that jams outlets is entered, but none is known to have a gate.",
                "Say under “Has a gate” whether each has one.",
            )
        case f.PoolBelowNormal(structure, normal):
            return Gap(
                f"The pool of {structure} lies below the normal pool, {normal:g} m, which comes every year.",
                "Enter the year's highest pool for the section, on the reservoir's datum.",
            )
        case f.FillsWhileShut():
            return Gap(
                "While the outlets stay shut, the river's ordinary flow can fill the reservoir to its crest.",
                "Show that they can be opened in time, and rule this line out with that reason.",
            )
        case f.WaveMeetsDamage():
            return Gap(
                "The earthquake that destroys the dam above can also jam this dam's gates, or cut their power.",
                "Show that this dam stands the wave with its gates shut, and rule this line out with that reason.",
            )
        case f.BreachAboveThePool(dam, bottom, pool):
            return Gap(
                f"The breach of {dam} ends at {bottom:g} m, above its usual pool at {pool:g} m, so a failure with no "
                "flood behind it releases nothing.",
                f"Measure its depth from the crest{_OR_RULE_OUT}",
            )
        case f.BreachReleasesLittle(dam, entered, stored):
            return Gap(
                f"The breach of {dam} is said to release {N(entered)} million m³, of {N(stored, 3)} million that could "
                "run out at its usual pool.",
                f"Clear that volume or mend it{_OR_RULE_OUT}",
            )
        case f.StatesMerged():
            return Gap(
                "The outlets have too many states to route each, so they are merged and rounded toward safety.",
                "Join like outlets in one row, or give them fewer lifts.",
            )
        case f.DailyMeans(duration) if duration:
            return Gap(
                f"The record holds daily means, but the critical duration is {duration:g} hours.",
                "Open the file of daily flows again, or give the largest means over that duration.",
            )
        case f.DailyMeans():
            return Gap(
                "The record holds daily means, which lie below the peaks.",
                "Enter “Peak over daily mean” for the floods, from years in which both were measured.",
            )
        case f.ImpossibleStorage(storage):
            return Gap(
                f"The reservoir is said to hold {N(storage)} million m³, which is more than any does.",
                "Give its storage in million m³.",
            )
        case f.FixedStrengths(structure):
            return Gap(
                f"{structure} fails a load case, and its strengths are entered as certain, so no trial is weaker.",
                "Give its friction or its cohesion a distribution.",
            )
        case f.RatingMismatch(outlets, rated, capacity):
            return Gap(
                f"The rating of “{outlets}” gives {N(rated)} m³/s at surcharge pool, but its capacity is "
                f"entered as {N(capacity)}.",
                "Make the two agree.",
            )
        case f.RatingNeverReaches(outlets, rated, capacity):
            return Gap(
                f"The rating of “{outlets}” ends at {N(rated)} m³/s, but its capacity is entered as {N(capacity)}.",
                "Make the two agree.",
            )
        case f.ReadingsContradictFit(event, largest):
            return Gap(
                f"A gradient of {N(largest)} was read for “{event}”, which its fitted distribution all but rules out.",
                "Explain that reading, and enter the event's probability.",
            )
        case f.SectionMissesCrest(structure, top, crest):
            return Gap(
                f"The section of “{structure}” ends at {top:g} m, but the reservoir's crest is at {crest:g} m.",
                "Put its base level on the reservoir's datum.",
            )
        case f.DrySection(base):
            return Gap(
                f"The median pool lies below the base, {base:g} m, so the section is dry.",
                "Give both as elevations on one datum.",
            )
        case f.NotConverged(message):
            return Gap(f"The sampling did not converge. {message}", "Ask for less precision, or try another seed.")
        case f.UnusableUncertainty(path):
            return Gap(
                f"Uncertainty for {path} is declared twice, or its distribution cannot describe that input.",
                "Mend or remove that row of the uncertain inputs.",
            )
        case f.InvalidSamples(error):
            return Gap(
                f"Some samples of the uncertain inputs are no valid study: {error}", "Narrow that input's distribution."
            )
    return None
