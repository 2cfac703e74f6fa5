"""A table of the study as rows of text that a person can edit, and the way back."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .. import notation
from .fields import Spec
from .model import STARTER, Study
from .origins import edit, with_marks
from .part import Part, StudyError, distinct_names
from .paths import Place, locate, with_values
from .starters import add_starter, making_room
from .variable import Variable

KEY_COLUMN = "_key"
Row = dict[str, Any]


@dataclass(frozen=True)
class Column:
    name: str
    spec: Spec
    options: tuple[str, ...] | None
    default: Any
    is_required: bool

    @property
    def heading(self) -> str:
        return f"{self.spec.label} ({self.spec.unit})" if self.spec.unit else self.spec.label


def columns(study: Study, path: str, kind: type[Part]) -> list[Column]:
    """The single values of a part, or of each row of a table."""
    found = []
    for name, spec in kind.specs().items():
        if spec.kind not in ("part", "table", "variable", "keys", "paths") and name != "format":
            options = tuple(_names(study, path, spec).values()) if spec.refers_to else kind.type_of(name)
            field = kind.model_fields[name]
            found.append(
                Column(name, spec, options, None if field.is_required() else field.default, field.is_required())
            )
    return found


def _names(study: Study, path: str, spec: Spec) -> dict[str, str]:
    """What each row that a value may refer to is called."""
    return distinct_names(locate(study, spec.refers_to.replace("*", [*path.split("."), ""][1])).value)


def cells(study: Study, path: str, parts: Iterable[Part | None], kind: type[Part]) -> list[Row]:
    """Numbers become text that reads back exactly, and a number left at its default stays empty."""
    shown = columns(study, path, kind)
    names = {column.name: _names(study, path, column.spec) for column in shown if column.spec.refers_to}

    def cell(part: Part | None, column: Column) -> Any:
        value = getattr(part, column.name, None)
        if part is None or value is None:
            return None
        if column.spec.is_numeric:
            return notation.exact(value) if column.name in part.model_fields_set else None
        return names[column.name].get(value, value) if column.name in names else value

    return [{column.name: cell(part, column) for column in shown} for part in parts]


def table_rows(study: Study, place: Place) -> list[Row]:
    if not place.is_keyed:
        return cells(study, place.path, place.value, place.kind)
    rows = cells(study, place.path, place.value.values(), place.kind)
    return [{KEY_COLUMN: key, **row} for key, row in zip(place.value, rows, strict=True)]


def _is_empty(cell: Any) -> bool:
    return cell is None or cell != cell or (isinstance(cell, str) and not cell.strip())


def _merged(before: Part | None, row: Row, kind: type[Part], keys: Mapping[str, Mapping[str, str]]) -> Row:
    """The part's fields with the cells put in. `keys` turns the names in a column back into keys."""
    data = before.given() if before else {}
    for name, cell in row.items():
        if name not in kind.specs():
            continue
        value = None if _is_empty(cell) else keys.get(name, {}).get(cell, cell)
        # A default that is a guess is confirmed by a new row, but not by applying a table that merely showed it.
        is_default = name not in data and value == kind.model_fields[name].default
        was_shown_as_default = is_default and (before is not None or not kind.specs()[name].assumed)
        if kind.specs()[name].is_numeric or not was_shown_as_default:
            data[name] = value
    return data


def _keys_by_name(study: Study, path: str, kind: type[Part]) -> dict[str, dict[str, str]]:
    referring = {name: spec for name, spec in kind.specs().items() if spec.refers_to}
    return {name: {shown: key for key, shown in _names(study, path, spec).items()} for name, spec in referring.items()}


def with_cells(study: Study, place: Place, row: Row) -> Study:
    """Apply a form for the single values of one part."""
    merged = _merged(place.value, row, place.kind, _keys_by_name(study, place.path, place.kind))
    before = place.value.given()
    changed = {name: value for name, value in merged.items() if value != before.get(name)}
    return edit(study, {f"{place.path}.{name}".lstrip("."): value for name, value in changed.items()})


def with_rows(study: Study, place: Place, rows: Sequence[Row]) -> Study:
    """Replace a table. A keyed row keeps its key, and all that hangs from it, whatever it is renamed to."""
    flags = {name for name, spec in place.kind.specs().items() if spec.kind in ("flag", "choice")}
    rows = [row for row in rows if any(not _is_empty(cell) for name, cell in row.items() if name not in flags)]
    keys = _keys_by_name(study, place.path, place.kind)
    if not place.is_keyed:
        listed = [_merged(None, row, place.kind, keys) for row in rows]
        moved = making_room(study, place, listed)
        edited = edit(study, {place.path: listed or _emptied(place), **moved})
        edited = with_marks(edited, {path: STARTER for path, value in moved.items() if value is not None})
        return _following_rows(edited, place, locate(edited, place.path).value)
    # A new dam never takes the key of a removed one that a scenario still names.
    named = {
        path.split(".")[1] for each in study.scenarios.values() for path in each.changes if path.startswith("dams.")
    }
    keyed = _assign_keys(rows, place.value, named if place.path == "dams" else set())
    for name, known in keys.items():
        if place.kind.specs()[name].refers_to == place.path:
            known.update({row["name"]: key for key, row in keyed.items() if row.get("name") not in (None, *known)})
    table = {key: _merged(place.value.get(key), row, place.kind, keys) for key, row in keyed.items()}
    changes: dict[str, Any] = {place.path: table or None}
    if place.path == "dams":
        changes |= _without_removed_dams(study, table)
    return edit(study, changes)


def _following_rows(study: Study, before: Place, rows: tuple[Part, ...]) -> Study:
    """Scenarios, uncertain inputs and pins name a row by its number, and must follow it when rows come and go."""

    def followed(path: str) -> str:
        number, _, field = path.removeprefix(f"{before.path}.").partition(".")
        if not path.startswith(f"{before.path}.") or number not in before.steps():
            return path
        row = before.child(number).value
        moved_to = (
            rows.index(row) + 1 if row in rows else number if len(rows) == len(before.value) else f"removed-{number}"
        )
        return f"{before.path}.{moved_to}.{field}"

    changes: dict[str, Any] = {
        f"uncertainty.{n}.path": followed(row.path) for n, row in enumerate(study.uncertainty, 1)
    }
    for key, scenario in study.scenarios.items():
        if scenario.changes:
            changes[f"scenarios.{key}.changes"] = {followed(path): value for path, value in scenario.changes.items()}
    return with_values(study, changes | ({"pinned": list(map(followed, study.pinned))} if study.pinned else {}))


def _emptied(place: Place) -> list[Row] | None:
    """A table whose default has rows must be written out as empty."""
    return [] if place.spec.assumed else None


def _assign_keys(rows: Sequence[Row], before: Mapping[str, Any], reserved: set[str]) -> dict[str, Row]:
    keyed: dict[str, Row] = {}
    taken = {*before, *reserved}
    for number, row in enumerate(rows, 1):
        key = row.get(KEY_COLUMN)
        if key not in before or key in keyed:
            if _is_empty(row.get("name")):
                raise StudyError(f"Row {number} needs a name.")
            key = new_key(row["name"], taken)
            taken.add(key)
        keyed[str(key)] = row
    return keyed


def new_key(name: str, taken: Collection[str]) -> str:
    stem = re.sub(r"[^\w-]+", "_", name.lower())[:40].strip("_") or "item"
    key, number = stem, 1
    while key in taken:
        number += 1
        key = f"{stem}_{number}"
    return key


def _without_removed_dams(study: Study, table: dict[str, Row]) -> dict[str, Any]:
    """Join the river across dams that were removed, and drop the rows that name them."""
    for row in table.values():
        if (below := row.get("downstream") or "") in study.dams and below not in table:
            row["downstream"] = next((key for key in study.below(below) if key in table), None)
        if "induced_overrides" in row:
            row["induced_overrides"] = [link for link in row["induced_overrides"] if link.dam in table]
    return {
        f"basin_events.{key}.failures": [row for row in event.failures if row.dam in table]
        for key, event in study.basin_events.items()
        if any(row.dam not in table for row in event.failures)
    }


def variable_rows(study: Study, place: Place) -> list[Row]:
    """A row for each input of a part that may be random."""
    variables = [child for child in place.children() if child.spec.kind == "variable"]
    rows = cells(study, place.path, [child.value for child in variables], Variable)
    return [
        {KEY_COLUMN: child.key, "input": Column(child.key, child.spec, None, None, False).heading, **row}
        | ({} if child.is_given or child.value is None else {"mean": notation.exact(child.value.mean)})
        for child, row in zip(variables, rows, strict=True)
    ]


def with_variables(study: Study, place: Place, rows: Sequence[Row]) -> Study:
    changes = {}
    for row, before in zip(rows, variable_rows(study, place), strict=True):
        data = {name: row[name] for name in Variable.specs() if not _is_empty(row[name])}
        if data != {name: before[name] for name in Variable.specs() if not _is_empty(before[name])}:
            # Becoming fixed drops the spread; a spread typed on a fixed row is refused by the variable's own check.
            if data.get("distribution", "fixed") == "fixed" and before["distribution"] not in (None, "fixed"):
                data = {"mean": data["mean"]} if "mean" in data else {}
            changes[f"{place.path}.{before[KEY_COLUMN]}"] = data if data.keys() - {"distribution"} else None
    return edit(study, changes)


def with_new_section(study: Study, dam: str) -> Study:
    path = f"dams.{dam}.structures.{new_key('gravity section', study.dams[dam].structures)}"
    return add_starter(edit(study, {path: {"name": "Gravity section"}}), f"{path}.section")


def with_uncertain_input(study: Study, path: str, error_factor: str) -> Study:
    others = [row for row in study.uncertainty if row.path != path]
    return edit(study, {"uncertainty": [*others, {"path": path, "error_factor": error_factor}]})
