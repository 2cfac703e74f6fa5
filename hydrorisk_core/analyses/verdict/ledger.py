"""A ledger as a table, and as data for other programs."""

from functools import partial
from typing import Any

from ... import notation
from ...models.bounds import Bounds
from ...models.ledger.lines import Basis, Line, State
from ...models.uncertain_inputs import rests_on_a_record
from ...models.verdict.verdicts import Judged, Verdict, Verdicts
from ...study.model import Study
from ...study.placeholders import placeholders_of
from .. import result as r
from ..result import Column, Rows, Table
from ..wording.gaps import gap_of
from ..wording.lines import line_name, structure_name
from .guideline import outcome_of, test_name, why_a_test_is_unsettled

GROUP = "Ledger"
_MOST_APART = 20
_HOW = {
    Basis.ENTERED: "As entered.",
    Basis.ROUTED: "Routed through the reservoir, against the fragility curves.",
    Basis.POOL_CURVE: "The entered pool-frequency curve against the fragility curves. Gate rates do not move it.",
    Basis.HAZARD_CURVE: "The hazard curve against the fragility curves.",
    Basis.SECTION: "Monte Carlo on the gravity section, with its 95 % interval.",
    Basis.COMBINATIONS: "The dam is taken to fail once the design combination is exceeded.",
    Basis.TREE: "The top event, less the linked results that have a line of their own.",
    Basis.CERTAIN: "The wave is taken to destroy the dam for certain.",
}
_COLUMNS = [
    Column("Threat"),
    Column("State"),
    r.annual("At least"),
    r.annual("Counted"),
    r.annual("At most"),
    Column("How it is counted, or what would close it", is_remark=True),
]
_NOTE = (
    "It is within its limit if the upper sum is, above it if the lower sum is, and otherwise has no verdict. Lines "
    "that concern the same years count once, so a sum can be less than its lines together."
)


def uncounted_lines(judged: Judged) -> list[Line]:
    """The lines that are not counted in full, from the widest down."""
    lines = judged.account.ledger.in_state(State.OPEN, State.BOUNDED)
    return sorted(lines, key=width_of, reverse=True)


def width_of(line: Line) -> float:
    """The probability that it leaves unanswered."""
    return line.bounds.upper - line.bounds.lower


def remedy(line: Line) -> str:
    gap = gap_of(line.gap) if line.gap else None
    return gap.remedy if gap else ""


def remark(study: Study, dam: str, line: Line) -> str:
    if line.state is State.NOT_DESCRIBED:
        return "Counts as 0, but for what the fault tree holds." if study.dams[dam].accident_tree else "Counts as 0."
    if line.state is State.RULED_OUT:
        return line.reason
    if line.gap and (gap := gap_of(line.gap)):
        return gap.written
    how = (
        f"Within “{line_name(study, dam, line.counted_in)}”." if line.counted_in else _HOW[line.basis or Basis.ENTERED]
    )
    return f"{how} The rest is ruled out: {line.reason}" if line.reason else how


def why_withheld(study: Study, dam: str) -> str:
    """Empty if it is not."""
    if reason := study.dams[dam].ledger.no_verdict.strip():
        return reason.rstrip(".") + "."
    names = list(dict.fromkeys(f"“{place.spec.label}”" for place in placeholders_of(study, dam)))
    cause = f"Made-up placeholders still stand for {notation.listing(names, 4)}."
    return f"{cause} Replace them, or accept them as assumptions." if names else ""


def subject_name(study: Study, judged: Judged) -> str:
    dam, structure = judged.account.dam, judged.account.structure
    name = study.name_of(dam)
    return f"{structure_name(study, dam, structure)} of {name}" if structure else name


def _cells(bounds: Bounds) -> tuple[float, float, float]:
    return bounds.lower, bounds.probability, bounds.upper


def _line_cells(line: Line) -> tuple[float | None, ...]:
    if line.state in (State.BOUNDED, State.OPEN):
        return line.bounds.lower, line.bounds.probability if line.basis else None, line.bounds.upper
    return _cells(line.bounds) if line.basis else (None, None, None)


def _rows(verdicts: Verdicts, dam: str, part: int) -> Rows:
    study, verdict = verdicts.study, verdicts.of(dam)
    judged = verdict.parts[part]
    account = judged.account
    rows: list[tuple[Any, ...]] = [
        (line_name(study, dam, line.key), line.state.value.capitalize(), *_line_cells(line), remark(study, dam, line))
        for line in account.ledger.lines
    ]
    is_capped = account.bounds.upper < account.ledger.bounds.upper
    rows.append(("Sum", "", *_cells(account.bounds), "No more than the whole dam's." if is_capped else ""))
    if judged.mean and (means := verdicts.means):
        how = []
        if means.samples[dam] > 1:
            how.append(f"Over the uncertain inputs, from {means.samples[dam]:,} samples and with their error.")
        if rests_on_a_record(study, dam):
            how.append("Under the expected flood curve of each record.")
        rows.append(("Mean", "", *_cells(judged.mean), " ".join(how)))
    elif judged.is_mean_missing:
        doubts = [gap.written for doubt in verdict.mean_doubts if (gap := gap_of(doubt))]
        rows.append(("Mean", "", None, None, None, doubts[0] if doubts else "It is being worked out."))
    by_class = study.goes_by_its_class(dam, account.structure)
    limit = f"Limit for class {study.class_of(dam, account.structure)}" if by_class else "Limit of the guideline"
    rows.append((limit, outcome_of(verdict, judged), None, None, account.limit, why_withheld(study, dam)))
    return [*rows, *(_test_row(study, verdict, test) for test in (() if part else verdict.life_tests))]


def _test_row(study: Study, verdict: Verdict, test: Judged) -> tuple[Any, ...]:
    if test.account.lacking:
        return test_name(test), outcome_of(verdict, test), None, None, None, why_a_test_is_unsettled(study, test)
    mean = f" Its mean is {notation.probability(test.mean.probability)}." if test.mean else ""
    limit = f"The guideline allows {notation.probability(test.account.limit)}.{mean}"
    return test_name(test), outcome_of(verdict, test), *_cells(test.account.bounds), limit


def ledger_tables_of(verdicts: Verdicts, dam: str) -> list[Table]:
    """The dam's, and one for each structure with a class of its own."""
    study = verdicts.study
    strict = {key: part.name or key for key, part in study.dams[dam].structures.items() if part.consequence_class}
    titles = {f"ledger.{dam}": f"Ledger of {study.name_of(dam)}"}
    titles |= {f"ledger.{dam}.{key}": f"Ledger of {name}, at {study.name_of(dam)}" for key, name in strict.items()}
    return [
        Table(key, title, _COLUMNS, partial(_rows, verdicts, dam, part), _NOTE, GROUP, in_terminal=True)
        for part, (key, title) in enumerate(titles.items())
    ]


def short_ledger(verdicts: Verdicts, dam: str) -> Table:
    """Without the remarks on what is counted, and with the threats that count as 0 in its note."""
    study, verdict = verdicts.study, verdicts.of(dam)
    lines = verdict.whole.account.ledger.lines
    silent = [line_name(study, dam, line.key) for line in lines if line.state is State.NOT_DESCRIBED]
    note = [f"Not described, and so counted as 0: {'; '.join(silent)}."] if silent else []
    for line in (line for line in lines if line.reason):
        ruling = "Ruled out" if line.state is State.RULED_OUT else "Ruled out beyond what is counted"
        note.append(f"{ruling}: {line_name(study, dam, line.key)}. {line.reason.rstrip('.')}.")

    def further_test(test: Judged) -> tuple[Any, ...]:
        account = test.account
        name = test_name(test)
        if account.structure:
            name = f"{structure_name(study, dam, account.structure)} by itself"
        mean = f", with a mean of {notation.probability(test.mean.probability)}" if test.mean else ""
        cells = (None, None, None) if account.lacking else _cells(account.bounds)
        return f"{name}{mean}, against {notation.probability(account.limit)}", outcome_of(verdict, test), *cells

    def rows() -> Rows:
        every = _rows(verdicts, dam, 0)
        shown = [
            (row[0], f"Counted in “{line_name(study, dam, line.counted_in)}”", *row[2:]) if line.counted_in else row
            for row, line in zip(every, lines, strict=False)
            if line.state not in (State.NOT_DESCRIBED, State.RULED_OUT)
        ]
        sums = every[len(lines) : len(every) - len(verdict.life_tests)]
        return [*(row[:-1] for row in (*shown, *sums)), *map(further_test, verdict.tests[1:])]

    return Table(f"ledger.{dam}", f"Ledger of {study.name_of(dam)}, in short", _COLUMNS[:-1], rows, " ".join(note))


def ledger_tables(verdicts: Verdicts) -> list[Table]:
    study = verdicts.study
    if len(study.dams) <= _MOST_APART:
        return [table for dam in study.dams for table in ledger_tables_of(verdicts, dam)]

    def rows() -> Rows:
        return [
            (subject_name(study, judged), *row)
            for dam in study.dams
            for part, judged in enumerate(verdicts.of(dam).parts)
            for row in _rows(verdicts, dam, part)
        ]

    title = f"Ledgers of the {notation.number(len(study.dams))} dams"
    return [Table("ledger", title, [Column("Dam"), *_COLUMNS], rows, _NOTE, GROUP, in_terminal=True)]


def _bounds_data(bounds: Bounds) -> dict[str, float]:
    return {"lower": bounds.lower, "probability": bounds.probability, "upper": bounds.upper}


def _account_data(study: Study, judged: Judged) -> dict[str, Any]:
    account = judged.account
    lines = [
        {
            "name": line_name(study, account.dam, line.key),
            "threat": line.key.threat,
            "structure": line.key.structure,
            "state": line.state.value,
            **_bounds_data(line.bounds),
            "remark": remark(study, account.dam, line),
            "to_close": remedy(line),
        }
        for line in account.ledger.lines
    ]
    mean = _bounds_data(judged.mean) if judged.mean else None
    return {"limit": account.limit, **_bounds_data(account.bounds), "mean": mean, "lines": lines}


def ledger_data(verdicts: Verdicts, dam: str) -> dict[str, Any]:
    study, verdict = verdicts.study, verdicts.of(dam)
    structures = {
        part.account.structure: {
            "standing": "unknown" if verdict.is_withheld else part.standing,
            **_account_data(study, part),
        }
        for part in verdict.parts[1:]
    }
    tests = {
        test.account.test: {
            "standing": "unknown" if verdict.is_withheld else test.standing,
            "limit": test.account.limit,
            **_bounds_data(test.account.bounds),
            "mean": _bounds_data(test.mean) if test.mean else None,
        }
        for test in verdict.life_tests
    }
    data = {"standing": verdict.standing, **_account_data(study, verdict.whole), "structures": structures}
    return data | ({"tests": tests} if tests else {})
