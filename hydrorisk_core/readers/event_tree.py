"""An event tree from a spreadsheet: a row for each step, or for each level of a step."""

import re
from itertools import pairwise
from typing import Any

from .. import notation
from ..study.describing.stating import stated
from ..study.event_tree import Step
from ..study.model import Study
from ..study.origins import ENTERED, with_marks
from ..study.part import StudyError, distinct_names, suggestion
from ..study.paths import locate
from ..study.tables import Row, new_key
from .headers import Field
from .tabular import ReadTable

_RANGE = ("lowest", "likeliest", "highest")
_REFERENCES = ("branch_of", "leads_to", "otherwise")
_OF_A_STEP = ("evidence", "is_intervention", *_REFERENCES)
_A_RESULT = re.compile(
    r"(total|product|result|srp|apf|system response|(annual|conditional|overall) (failure )?probability"
    r"|probability of failure)( probability| of failure)?( \(\w+\))?:?",
    re.IGNORECASE,
)
_Lines = list[tuple[int, Row]]


def step_fields(load: Field) -> list[Field]:
    """`load` is the column of the levels, in the unit of the mode's load."""
    likeliest = ("most likely", "mode", "best", "best estimate", "probability", "найімовірніша", "ймовірність")
    return [
        Field("name", "Step", "text", aliases=("node", "event", "крок", "подія")),
        load,
        Field("lowest", "Lowest", "probability", aliases=("low", "min", "minimum", "lower"), required=False),
        Field("likeliest", "Likeliest", "probability", aliases=likeliest),
        Field("highest", "Highest", "probability", aliases=("high", "max", "maximum", "upper"), required=False),
        Field("evidence", "Evidence", "text", aliases=("note", "notes", "basis", "rationale"), required=False),
        Field("is_intervention", "Failure of intervention", "flag", aliases=("intervention",), required=False),
        Field("branch_of", "Another branch of", "text", aliases=("branch of",), required=False),
        Field("leads_to", "Leads to", "text", required=False),
        Field("otherwise", "Otherwise go to", "text", required=False),
    ]


def step_rows(steps: dict[str, Step]) -> list[Row]:
    """As they are read back."""
    names, rows = distinct_names(steps), []
    for key, step in steps.items():
        own = {"evidence": step.evidence, "is_intervention": "yes" if step.is_intervention else ""}
        own |= {field: names.get(getattr(step, field), "") for field in _REFERENCES}
        own["leads_to"] = step.ends_in or own["leads_to"]
        for place, row in enumerate(step.levels or [step]):
            numbers = {field: getattr(row, field, None) for field in ("load", *_RANGE)}
            cells = {field: notation.exact(value) for field, value in numbers.items() if value is not None}
            rows.append({"name": names[key], **cells, **({} if place else own)})
    return rows


def _by_step(read: ReadTable) -> dict[str, _Lines]:
    """A row with no name is a further level of the step above it."""
    found: dict[str, _Lines] = {}
    name = None
    for line, row in zip(read.lines, read.rows, strict=True):
        if not (name := row["name"] or name):
            raise StudyError(f"{read.name}: line {line}: the first row needs the name of its step.")
        if _A_RESULT.fullmatch(name):
            raise StudyError(f"{read.name}: line {line}: “{name}” seems to be a result, and no step. Leave it out.")
        found.setdefault(name.casefold(), []).append((line, row | {"name": name}))
    for lines in found.values():
        loads = [row["load"] for _, row in lines]
        if len(lines) > 1 and None in loads:
            line, row = lines[loads.index(None)]
            raise StudyError(f"{read.name}: line {line}: “{row['name']}” has several rows, so each needs its level.")
        if all(earlier > later for earlier, later in pairwise(loads)):
            lines.reverse()
    return found


def _one_for_the_step(name: str, lines: _Lines, field: str) -> Any:
    cells = list(dict.fromkeys(row[field] for _, row in lines if row[field]))
    if field == "evidence":
        return " ".join(cells) or None
    if len(cells) > 1:
        raise StudyError(f"{name}: line {lines[-1][0]}: the rows of “{lines[0][1]['name']}” differ in {field}.")
    return cells[0] if cells else None


def _step(read: ReadTable, lines: _Lines, earlier: Step | None, keys: dict[str, str]) -> dict[str, Any]:
    (line, first), kept = lines[0], (*_OF_A_STEP, "ends_in", "gate")
    step = {field: value for field, value in (earlier.given() if earlier else {}).items() if field in kept}
    step |= {field: _one_for_the_step(read.name, lines, field) for field in _OF_A_STEP if field in read.headers}
    if "leads_to" in read.headers:
        end = (step["leads_to"] or "").casefold()
        step |= {"ends_in": end, "leads_to": None} if end in Step.type_of("ends_in") else {"ends_in": None}
    for field in (field for field in _REFERENCES if field in read.headers and step[field]):
        if (other := step[field].casefold()) not in keys:
            raise StudyError(f"{read.name}: line {line}: there is no step “{step[field]}”.{suggestion(other, keys)}")
        step[field] = keys[other]
    if first["load"] is not None:
        step |= {"gate": None, "levels": [{field: row[field] for field in ("load", *_RANGE)} for _, row in lines]}
    elif any(first[field] is not None for field in _RANGE):
        step |= {"gate": None, **{field: first[field] for field in _RANGE}}
    return step | {"name": first["name"]}


def with_steps(study: Study, path: str, read: ReadTable) -> Study:
    """The file's steps replace the tree's. One of the same name keeps its key, and what the file has no column for."""
    earlier, by_step = locate(study, path).value, _by_step(read)
    known, keys = {name.casefold(): key for key, name in distinct_names(earlier).items()}, dict[str, str]()
    for name in by_step:
        keys[name] = known.get(name) or new_key(name, {*earlier, *keys.values()})
    steps = {keys[name]: _step(read, lines, earlier.get(keys[name]), keys) for name, lines in by_step.items()}
    try:
        filled = stated(study, {path: steps})
    except StudyError as error:
        lines = {keys[name]: [line for line, _ in rows] for name, rows in by_step.items()}
        raise StudyError("\n".join(_by_line(told, path, read.name, lines) for told in str(error).split("\n"))) from None
    return with_marks(filled, {path: ENTERED}) if filled.origins else filled


def _by_line(problem: str, path: str, name: str, lines: dict[str, list[int]]) -> str:
    place = re.match(rf"{re.escape(path)}\.([\w-]+)(?:\.levels\.(\d+))?", problem)
    return f"{name}: line {lines[place[1]][int(place[2] or 1) - 1]}: {problem}" if place else f"{name}: {problem}"
