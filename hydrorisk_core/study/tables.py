"""A table of the study as rows of text that a person can edit, and the way back."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .. import notation
from . import sheets
from .describing.stating import stated
from .fields import Spec
from .model import Study
from .part import Part, StudyError, distinct_names
from .paths import Place, locate, with_values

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
        return sheets.heading(self.spec)


def columns(study: Study, path: str, kind: type[Part]) -> list[Column]:
    """The single values of a part, or of each row of a table."""
    found = []
    for name, spec in kind.specs().items():
        if spec.kind not in ("part", "table", "variable", "keys", "paths") and name != "format":
            options = tuple(row_names(study, path, spec).values()) if spec.refers_to else kind.type_of(name)
            field = kind.model_fields[name]
            found.append(
                Column(name, spec, options, None if field.is_required() else field.default, field.is_required())
            )
    return found


def row_names(study: Study, path: str, spec: Spec) -> dict[str, str]:
    """What each row that a value may refer to is called."""
    return distinct_names(locate(study, spec.referred_table(path)).value)


def cells(study: Study, path: str, parts: Iterable[Part | None], kind: type[Part]) -> list[Row]:
    """Numbers become text that reads back exactly, and a number left at its default stays empty."""
    shown = columns(study, path, kind)
    names = {column.name: row_names(study, path, column.spec) for column in shown if column.spec.refers_to}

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
        return cells(study, place.path, place.value or (), place.kind)
    parts = place.value or {}
    rows = cells(study, place.path, parts.values(), place.kind)
    return [{KEY_COLUMN: key, **row} for key, row in zip(parts, rows, strict=True)]


def is_empty(cell: Any) -> bool:
    return cell is None or cell != cell or (isinstance(cell, str) and not cell.strip())


def _merged(before: Part | None, row: Row, kind: type[Part], keys: Mapping[str, Mapping[str, str]]) -> Row:
    """The part's fields with the cells put in. `keys` turns the names in a column back into keys."""
    data = before.given() if before else {}
    for name, cell in row.items():
        if name not in kind.specs():
            continue
        value = None if is_empty(cell) else keys.get(name, {}).get(cell, cell)
        # A default that is a guess is confirmed by a new row, but not by applying a table that merely showed it.
        is_default = name not in data and value == kind.model_fields[name].default
        was_shown_as_default = is_default and (before is not None or not kind.specs()[name].assumed)
        if kind.specs()[name].is_numeric or not was_shown_as_default:
            data[name] = value
    return data


def _keys_by_name(study: Study, path: str, kind: type[Part]) -> dict[str, dict[str, str]]:
    referring = {name: spec for name, spec in kind.specs().items() if spec.refers_to}
    return {
        name: {shown: key for key, shown in row_names(study, path, spec).items()} for name, spec in referring.items()
    }


def listed_rows(study: Study, place: Place, rows: Sequence[Row]) -> list[Row] | None:
    """The rows of a table without keys as the study takes them."""
    keys = _keys_by_name(study, place.path, place.kind)
    return [_merged(None, row, place.kind, keys) for row in filled_rows(place, rows)] or _emptied(place)


def filled_rows(place: Place, rows: Sequence[Row]) -> list[Row]:
    flags = {name for name, spec in place.kind.specs().items() if spec.kind in ("flag", "choice")}
    return [row for row in rows if any(not is_empty(cell) for name, cell in row.items() if name not in flags)]


def with_rows(study: Study, place: Place, rows: Sequence[Row]) -> Study:
    """Replace a table. A keyed row keeps its key, and all that hangs from it, whatever it is renamed to."""
    if not place.is_keyed:
        return following_rows(stated(study, {place.path: listed_rows(study, place, rows)}), place)
    rows, keys = filled_rows(place, rows), _keys_by_name(study, place.path, place.kind)
    keyed = _assign_keys(rows, place.value, dam_keys_in_use(study) if place.path == "dams" else set())
    for name, known in keys.items():
        if place.kind.specs()[name].refers_to == place.path:
            known.update({row["name"]: key for key, row in keyed.items() if row.get("name") not in (None, *known)})
    table = {key: _merged(place.value.get(key), row, place.kind, keys) for key, row in keyed.items()}
    changes: dict[str, Any] = {place.path: table or None}
    if place.path == "dams":
        changes |= _without_removed_dams(study, table)
    return stated(study, changes)


def dam_keys_in_use(study: Study) -> set[str]:
    """A new dam never takes the key of a removed one that a scenario still names."""
    paths = (path for scenario in study.scenarios.values() for path in scenario.changes)
    return {*study.dams, *(path.split(".")[1] for path in paths if path.startswith("dams."))}


def following_rows(study: Study, before: Place) -> Study:
    """Scenarios, uncertain inputs and pins name a row by its number, and must follow it when rows come and go."""
    rows = locate(study, before.path).value

    def followed(path: str) -> str:
        number, _, field = path.removeprefix(f"{before.path}.").partition(".")
        if not path.startswith(f"{before.path}.") or number not in before.steps():
            return path
        row = before.child(number).value
        if row in rows:
            number = str(rows.index(row) + 1)
        elif len(rows) != len(before.value):
            number = f"removed-{number}"
        return f"{before.path}.{number}.{field}"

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
            if is_empty(row.get("name")):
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


def distinct_name(study: Study, table: str, name: str) -> str:
    if not (name := name.strip()):
        raise StudyError("It needs a name.")
    if name.casefold() in {(row.name or key).casefold() for key, row in locate(study, table).value.items()}:
        raise StudyError(f"There is a “{name}” already. Give this one a name of its own.")
    return name
