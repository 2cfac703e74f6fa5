"""A dam's verdict in words, and the warnings that go with it."""

from collections.abc import Iterator

from ... import notation
from ...models.findings import Finding
from ...models.ledger.cautions import cautions, design_checks
from ...models.ledger.lines import State
from ...models.uncertain_inputs import rests_on_a_record
from ...models.verdict.verdicts import Judged, Verdict, Verdicts
from ...study.model import Study
from ..result import against_limit
from ..wording.gaps import gap_of
from ..wording.lines import THREATS, line_name, structure_name
from ..wording.warnings import design_checks_failed, warning_of, warnings_of
from .guideline import guideline_name, how_a_test_is_missed, why_a_test_is_unsettled
from .ledger import subject_name, uncounted_lines, why_withheld, width_of

P = notation.probability
_MOST_LINKS = 5
_WORTH_A_WARNING = 0.1
"""A line that is not counted in full draws a warning once it could take up this share of the limit."""
_NEGLIGIBLE_FOLD = 20
"""A line so many times narrower than the sum's span is not given as the reason for it."""


def how_it_misses(study: Study, verdict: Verdict) -> str:
    """Such as "its probability of failure is 2.4 times the limit of …"."""
    judged = verdict.first_missed
    assert judged
    if judged.account.test:
        return how_a_test_is_missed(judged)
    account, whose = judged.account, "its"
    if account.structure:
        structure = structure_name(study, account.dam, account.structure)
        whose = f"for {structure}, which has a class of its own, the"
    if account.bounds.lower > account.limit or not judged.mean:
        at_least = "at least " if account.ledger.in_state(State.OPEN) else ""
        value = account.bounds.lower if at_least else account.bounds.probability
        return f"{whose} probability of failure is {at_least}{against_limit(value, account.limit)} a year"
    mean = against_limit(judged.mean.probability, account.limit)
    over = ["the uncertain inputs"] if study.uncertainty else []
    if rests_on_a_record(study, account.dam):
        over.append("the flood record's sampling error")
    return f"{whose} mean probability of failure, over {' and '.join(over)}, is {mean} a year"


def why_no_verdict(study: Study, verdict: Verdict) -> str:
    if verdict.is_withheld:
        return why_withheld(study, verdict.whole.account.dam)
    unsettled = [test for test in verdict.tests if test.standing == "unknown"]
    # One that only waits for its mean says least.
    judged = next((test for test in unsettled if test.upper > test.account.limit or test.account.lacking), unsettled[0])
    if judged.account.test:
        return why_a_test_is_unsettled(study, judged)
    account, bounds = judged.account, judged.account.bounds
    limit = f"the limit of {P(account.limit)}"
    whose = f"that of {subject_name(study, judged)}" if account.structure else "its probability of failure"
    if bounds.upper <= account.limit and judged.is_mean_missing:
        if verdict.mean_doubts:
            return warning_of(verdict.mean_doubts[0])
        return f"As stated, {whose} is {P(bounds.probability)} a year, below {limit}. The mean counts too."
    if bounds.upper <= account.limit and judged.mean:
        bounds, whose = judged.mean, f"the mean of {whose}"
    span = (
        f"{whose[0].upper()}{whose[1:]} lies between {P(bounds.lower)} and {P(bounds.upper)} a year, either side of "
        f"{limit}."
    )
    if verdict.mean_doubts and bounds is judged.mean:
        return f"{span} {warning_of(verdict.mean_doubts[0])}"
    for line in uncounted_lines(judged)[:1]:
        if line.gap and (gap := gap_of(line.gap)) and width_of(line) > (bounds.upper - bounds.lower) / _NEGLIGIBLE_FOLD:
            reason = f"“{line_name(study, account.dam, line.key)}” is {line.state.value}. {gap.written}"
            return reason if line.state is State.OPEN else f"{span} {reason}"
    if bounds is judged.mean and bounds.upper > 2 * bounds.probability:
        if not study.uncertainty:
            return f"{span} The expected flood curve leaves lines open or bounded: tick “Use the expected curve”."
        return f"{span} Some values of the uncertain inputs leave lines open or bounded: try the ends of their ranges."
    return f"{span} It is too close to call."


def not_described(judged: Judged) -> list[str]:
    """The threats that the study says nothing of, for any structure."""
    lines = judged.account.ledger.lines
    silent = {line.key.threat for line in lines if line.state is State.NOT_DESCRIBED}
    if any(line.key.threat == "fault_tree" and line.basis for line in lines):
        return []
    described = {line.key.threat for line in lines if line.state is not State.NOT_DESCRIBED}
    if "stability" in described:
        described.add("pool")
    if "entered" in described:
        return []
    return [THREATS[threat].lower() for threat in ("overtopping", "pool", "earthquake") if threat in silent - described]


def verdict_sentence(verdicts: Verdicts, dam: str) -> str:
    study, verdict = verdicts.study, verdicts.of(dam)
    name, whole = study.name_of(dam), verdict.whole
    if verdict.standing == "above":
        return f"{name} misses its limit: {how_it_misses(study, verdict)}."
    if verdict.standing == "unknown":
        opening = "waits for its mean" if verdict.only_waits else "has no verdict"
        return f"{name} {opening}. {why_no_verdict(study, verdict)}"
    bounds = whole.account.bounds
    further = [f"at most {P(bounds.upper)}"] if P(bounds.upper, 2) != P(bounds.probability, 2) else []
    if whole.mean:
        further.append(f"with a mean of {P(whole.mean.probability)}")
    silent = (
        f" Not described, and so not counted: {notation.listing(threats)}." if (threats := not_described(whole)) else ""
    )
    tested = f" It passes every test of the guideline “{guideline_name(study)}”." if verdict.life_tests else ""
    figures = ", ".join([f"{P(bounds.probability)} a year", *further])
    return (
        f"{name} is within its limit of {P(whole.account.limit)}: it fails with probability {figures}.{tested}{silent}"
    )


def failed_checks(study: Study, dam: str) -> str:
    return design_checks_failed(design_checks(study.dams[dam]))


def verdict_warnings(verdicts: Verdicts, dam: str) -> Iterator[str]:
    """What stands in the way of the verdict or weighs on it. Cautions on its figures come apart."""
    study, verdict = verdicts.study, verdicts.of(dam)
    warned_of: set[Finding | None] = set()
    for judged in verdict.parts:
        for line in uncounted_lines(judged):
            if line.gap and line.gap not in warned_of and width_of(line) > _WORTH_A_WARNING * judged.account.limit:
                warned_of.add(line.gap)
                at_most = "" if line.state is State.OPEN else f", at up to {P(line.bounds.upper)} a year"
                yield f"“{line_name(study, dam, line.key)}” is {line.state.value}{at_most}. {warning_of(line.gap)}"
    yield from warnings_of(verdict.mean_doubts)
    if checks := failed_checks(study, dam):
        yield checks
    if silent := silence_warning(verdict):
        yield silent


def silence_warning(verdict: Verdict) -> str:
    if verdict.standing == "within" and (threats := not_described(verdict.whole)):
        return f"Not described, and so left out of its verdict: {notation.listing(threats)}."
    return ""


def caution_warnings(verdicts: Verdicts, dam: str) -> list[str]:
    ledgers = [part.account.ledger for part in verdicts.of(dam).parts]
    gaps = {line.gap for ledger in ledgers for line in ledger.in_state(State.OPEN)}
    return warnings_of(each for each in cautions(verdicts.study, dam, ledgers) if each not in gaps)


def river_warnings(verdicts: Verdicts) -> list[str]:
    """For figures that add up over the dams, and hold only what the ledgers count."""
    study, warnings = verdicts.study, warnings_of(verdicts.river.findings())[:_MOST_LINKS]
    sums = {key: ledger.bounds for key, ledger in verdicts.ledgers.dams.items()}
    if partly_counted := [
        study.name_of(key)
        for key in study.dams
        if sums[key].upper - sums[key].probability > study.limit_of(key) and sums[key].upper > 2 * sums[key].probability
    ]:
        warnings.insert(
            0,
            f"These figures hold only what is counted, and may be far too low. The ledger of "
            f"{notation.listing(partly_counted)} has lines that are open or only bounded.",
        )
    return warnings
