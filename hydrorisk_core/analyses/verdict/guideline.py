"""The guideline's tests of each dam, in words and as a table."""

from ... import notation
from ...models.verdict.accounts import Account
from ...models.verdict.verdicts import Judged, Verdict, Verdicts
from ...study.model import Study
from .. import result as r
from ..result import Column, Rows, Table
from ..wording.lines import structure_name

N = notation.number
TESTS = {
    None: ("probability of failure", "a year"),
    "lives": ("incremental risk to life", "lives a year"),
    "individual": ("risk to the person most at risk", "a year"),
    "f_n": ("F-N curve", "a year at one death"),
}


def guideline_name(study: Study) -> str:
    return study.guideline.in_force.name.strip() or "The study's own guideline"


def guideline_note(study: Study) -> str:
    source = study.guideline.in_force.source.strip().rstrip(".")
    return f"Guideline: {guideline_name(study).rstrip('.')}. {f'Source: {source}' if source else 'No source is given'}."


def test_name(judged: Judged) -> str:
    what, unit = TESTS[judged.account.test]
    return f"{what[0].upper()}{what[1:]} ({unit})"


def what_is_tested(study: Study, account: Account) -> str:
    """Such as "Lock, by its own class"."""
    if account.structure:
        return f"{structure_name(study, account.dam, account.structure)}, by its own class"
    return TESTS[account.test][0]


def outcome_of(verdict: Verdict, judged: Judged) -> str:
    standing = "unknown" if verdict.is_withheld else judged.standing
    return r.verdict_word(standing, verdict.is_waiting and standing == "unknown")


def how_a_test_is_missed(judged: Judged) -> str:
    account = judged.account
    is_by_the_mean = judged.mean is not None and account.bounds.lower <= account.limit
    value = (judged.mean if is_by_the_mean and judged.mean else account.bounds).probability
    if account.test == "f_n":
        return f"its F-N curve crosses the guideline's line, and reaches {N(value / account.limit, 2)} times as high"
    what, unit = TESTS[account.test]
    return f"its {'mean ' if is_by_the_mean else ''}{what} is {r.against_limit(value, account.limit)} {unit}"


def why_a_test_is_unsettled(study: Study, judged: Judged) -> str:
    account = judged.account
    if account.lacking:
        names = notation.listing(map(study.name_of, account.lacking))
        opening = f"The guideline judges the risk to life, and the lives lost are not stated for {names}"
        if any(any(study.dams[key].tables_of_losses) for key in account.lacking):
            return f"{opening}, in every mode and at every pool. Give the tables in metres, from the lowest pool up."
        return f"{opening}. Enter them."
    what, unit = TESTS[account.test]
    if account.test == "f_n":
        what += ", as the line that it touches,"
    bounds, whose = account.bounds, f"Its {what}"
    if bounds.upper <= account.limit and judged.mean:
        bounds, whose = judged.mean, f"The mean of its {what}"
    opening = (
        f"{whose} lies between {N(bounds.lower, 3)} and {N(bounds.upper, 3)} {unit}, "
        f"either side of the limit of {N(account.limit, 3)}."
    )
    if account.test == "individual" and "most_exposed" not in study.dams[account.dam].consequences.given():
        return f"{opening} Enter how likely that person is to die if it fails."
    return (
        f"{opening} The gap comes from what its ledger and those downstream leave uncounted, or from failures whose "
        "pool or mode is not known, or lies beyond the table of lives lost."
    )


def against_the_guideline(verdicts: Verdicts) -> str:
    study, clauses = verdicts.study, []
    for standing, one, several in (("above", "misses it", "miss it"), ("unknown", "has no verdict", "have no verdict")):
        if names := [study.name_of(key) for key in study.dams if verdicts.of(key).standing == standing]:
            clauses.append(f"{notation.listing(names)} {one if len(names) == 1 else several}")
    is_waiting = any(verdicts.of(key).is_waiting for key in study.dams)
    misses = verdicts.standing == "above"
    missed = (test for key in study.dams for test in verdicts.of(key).tests if test.standing == "above")
    names = list(dict.fromkeys(f"the {TESTS[test.account.test][0]}" for test in missed))
    above = f" Above the limit: {notation.listing(names)}." if names else ""
    if is_waiting:
        clauses = [clauses[0], "other verdicts wait for the mean"] if misses else ["the verdicts wait for the mean"]
    outcome = ", and ".join(clauses) or "every dam passes every test"
    return f"By the guideline “{guideline_name(study)}”, {outcome}.{above}"


def guideline_table(verdicts: Verdicts) -> Table:
    study = verdicts.study

    def row(key: str, verdict: Verdict, judged: Judged) -> tuple[object, ...]:
        account, mean = judged.account, judged.mean.probability if judged.mean else None
        figures = (None, None, None) if account.lacking else (account.bounds.probability, account.bounds.upper, mean)
        name = study.name_of(key)
        if account.structure:
            name += f", {structure_name(study, key, account.structure)}"
        return name, test_name(judged), *figures, account.limit, outcome_of(verdict, judged)

    def rows() -> Rows:
        by_dam = {key: verdicts.of(key) for key in study.dams}
        return [row(key, verdict, judged) for key, verdict in by_dam.items() for judged in verdict.tests]

    columns = [
        Column("Dam"),
        Column("Test"),
        *(Column(label, "probability") for label in ("Counted", "At most", "Mean", "Limit")),
        Column("Outcome"),
    ]
    note = guideline_note(study)
    if study.guideline.life_limits and len(study.dams) > 1:
        note += " A dam answers for the lives lost below the dams that fall with it, too."
    return Table("guideline", "Each dam against the guideline", columns, rows, note, "Summary", in_terminal=True)
