"""A whole study from its TOML file, or from an Excel workbook in the layout of `study/sheets.py`."""

import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from .. import size_limits
from ..study import files, sheets
from ..study.crest import require_curves_moved
from ..study.describing.screen_names import in_screen_names
from ..study.fields import Spec
from ..study.model import FORMAT, Study
from ..study.part import StudyError, suggestion
from ..study.paths import is_within
from ..study.sheets import ANY_ROW, SheetLayout
from ..study.tables import new_key
from ..text_files import read_bytes
from .grid import Row, Stored, Uncalculated, quoted
from .workbook import Sheet, is_workbook, read_sheets

_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_IGNORED = "#"
"""A sheet or a column whose name begins with this is the user's own."""
Data = dict[str, Any]


def load_study(path: str | Path) -> Study:
    return read_study(read_bytes(Path(path)), Path(path).name)


def read_study(content: bytes, name: str) -> Study:
    try:
        found = read_sheets(content) if len(content) <= size_limits.FILE_BYTES and is_workbook(content) else None
        if found is not None:
            return _Reading(found).study()
    except ValueError as error:
        raise StudyError("\n".join(f"{name}: {line}" for line in str(error).split("\n"))) from None
    return files.loads(content, name)


def plain_text(cell: str) -> str:
    """A text that a cell could not hold as it is, such as one with spaces around it, stands in JSON's quotes."""
    if len(cell) > 1 and cell[0] == cell[-1] == '"':
        with suppress(ValueError):
            return str(json.loads(cell))
    return str(cell)


def key_list(cell: str) -> list[str]:
    if cell.startswith("["):
        with suppress(ValueError):
            return list(json.loads(cell))
    return [key.strip() for key in cell.split(",")]


def change_value(cell: str) -> Any:
    if isinstance(cell, Stored):
        return Spec("number", "").read(str(cell))
    return _FLAGS[cell.casefold()] if cell.casefold() in ("true", "false") else plain_text(cell)


def _folded(words: str) -> str:
    return " ".join(words.split()).casefold()


def _key_of(rows: Data, word: str) -> str | None:
    """A row may be called by its key or by its name."""
    if word in rows:
        return word
    named = [key for key, row in rows.items() if _folded(word) in (_folded(row.get("name", "")), _folded(key))]
    if len(named) > 1:
        raise ValueError(f"{quoted(word)} is the name of several rows. Write the key of one")
    return named[0] if named else None


class _Reading:
    def __init__(self, found: dict[str, Sheet]) -> None:
        self.sheets = {_folded(title): sheet for title, sheet in found.items()}
        self.data: Data = {"format": FORMAT}
        self.places: dict[str, str] = {}
        """Where each row lies, by the path that it has in the study."""
        self.references: list[tuple[Data, str, list[str]]] = []
        """Each value that names another row, with the steps to that row's table."""
        titles = [
            sheets.CONTENTS,
            sheets.LEFT_EMPTY,
            sheets.LEVELS_AS_SAVED,
            *(layout.title for layout in sheets.layouts()),
        ]
        if not self.sheets.keys() & {"study", "dams"}:
            raise ValueError("has no sheet “Study” or “Dams”, so it is no study's workbook. Start from the template.")
        for title in found:
            if _folded(title) not in map(_folded, titles) and not title.startswith(_IGNORED):
                raise ValueError(
                    f"the sheet “{title}” is not one of a study's.{suggestion(title, titles)} To keep a sheet of your "
                    f"own, begin its name with {_IGNORED}."
                )

    def study(self) -> Study:
        for layout in sheets.layouts():
            if sheet := self.sheets.get(_folded(layout.title)):
                self._read(layout, sheet)
        self._add_what_is_left_empty()
        for row, name, steps in self.references:
            self._resolve(row, name, steps)
        try:
            study = files.from_data(self.data)
        except StudyError as error:
            raise StudyError("\n".join(map(self._located, str(error).split("\n")))) from None
        self._check_the_crests(study)
        return study

    def _check_the_crests(self, study: Study) -> None:
        sheet = self.sheets.get(_folded(sheets.LEVELS_AS_SAVED))
        try:
            rows = sheet.rows[1:] if sheet else ()
            require_curves_moved(study, {row.cell(0): Spec("number", "").read(str(row.cell(1))) for row in rows})
        except ValueError as error:
            raise ValueError(
                f"by the sheet “{sheets.LEVELS_AS_SAVED}”, {error} Delete that sheet if all is as you mean it."
            ) from None

    def _located(self, problem: str) -> str:
        path = problem.partition(" ")[0]
        holder = max((each for each in self.places if each and is_within(path, each)), key=len, default=None)
        told = in_screen_names(files.empty_study(), problem)
        for key, name in self._names_along(path):
            told = told.replace(f"{key} ›", f"{name} ›", 1)
        return f"{self.places[holder]}: {told}" if holder else told

    def _names_along(self, path: str) -> Iterator[tuple[str, str]]:
        """There is no valid study to take them from."""
        held: Any = self.data
        for step in path.split("."):
            if not isinstance(held := held.get(step), dict):
                return
            if isinstance(name := held.get("name"), str) and name:
                yield step, name

    def _read(self, layout: SheetLayout, sheet: Sheet) -> None:
        head, *rows = sheet.rows
        columns = _columns(layout, head, rows)
        for row in rows:
            where = f"sheet “{layout.title}”, row {row.line}"
            if not (cells := {name: row.cell(at) for name, at in columns.items() if row.cell(at)}):
                continue
            try:
                if row.line in sheet.hidden_lines:
                    raise ValueError("it is hidden. Show it if it counts, and else delete it")
                for name in (name for name, cell in cells.items() if isinstance(cell, Uncalculated)):
                    raise ValueError(f"“{name}” is a formula without a result. Recalculate the workbook and save it")
                self.places[self._take(layout, cells)] = where
            except ValueError as error:
                raise ValueError(f"{where}: {str(error).rstrip('.')}.".replace("?.", "?")) from None

    def _owner(self, layout: SheetLayout, cells: dict[str, str]) -> tuple[Data, list[str]]:
        """What holds the last step of the route, and the steps to it."""
        held, steps, headings = self.data, list[str](), iter(layout.owner_headings)
        for step in layout.route if layout.shape == "variables" else layout.route[:-1]:
            if step == ANY_ROW:
                if (heading := next(headings)) not in cells:
                    raise ValueError(f"“{heading}” is empty, but every row needs it")
                word = plain_text(cells[heading])
                if (step := _key_of(held, word) or "") not in held:
                    names = [row.get("name") or key for key, row in held.items()]
                    raise ValueError(
                        f"“{heading}” is {quoted(word)}, which its own sheet lacks.{suggestion(word, names)}"
                    )
            held = held.setdefault(step, {})
            steps.append(step)
        return held, steps

    def _take(self, layout: SheetLayout, cells: dict[str, str]) -> str:
        """Puts one row into the data, and returns its path."""
        held, steps = self._owner(layout, cells)
        row, own = self._fields(layout, cells, steps), plain_text(cells.get([*layout.own_headings, ""][0], ""))
        if not layout.route:
            if "" in self.places:
                raise ValueError("a study has one such row")
            self.data |= row
            return ""
        name = layout.route[-1]
        if layout.shape == "rows":
            held.setdefault(name, []).append(row)
            return ".".join([*steps, name, str(len(held[name]))])
        value: Any = row
        if layout.shape == "variables":
            name = _variable_called(layout, own)
        elif layout.shape != "part":
            held, steps = held.setdefault(name, {}), [*steps, name]
            if not own and not (layout.own_headings == [sheets.KEY] and row.get("name")):
                raise ValueError(f"it needs a {'name' if layout.own_headings == [sheets.KEY] else 'path'}")
            if not own and _key_of(held, row["name"]):
                raise ValueError(f"{quoted(row['name'])} is in an earlier row too")
            name = own or new_key(row["name"], held)
            value = change_value(cells.get(sheets.VALUE, "")) if layout.shape == "changes" else row
        if name in held:
            raise ValueError(f"it repeats {self.places['.'.join([*steps, name])]}")
        held[name] = value
        return ".".join([*steps, name])

    def _fields(self, layout: SheetLayout, cells: dict[str, str], steps: list[str]) -> Data:
        row: Data = {}
        for name, spec in layout.fields.items():
            if (cell := cells.get(sheets.heading(spec))) is None:
                continue
            options = layout.row_kind.type_of(name) if spec.kind == "choice" else ()
            row[name] = _value(spec, cell, options)
            if spec.refers_to:
                self.references.append((row, name, spec.referred_table(".".join(steps)).split(".")))
            elif name == "inputs":
                self.references.append((row, name, steps))
        return row

    def _resolve(self, row: Data, name: str, steps: list[str]) -> None:
        """A name that leads nowhere stays, for the study's own checks to refuse."""
        held = self.data
        for step in steps:
            held = held.get(step, {})
        if name == "inputs":
            nodes = held.get("gates", {}) | held.get("events", {})
            row[name] = [_key_of(nodes, str(word)) or word for word in row[name]]
        elif row[name]:
            row[name] = _key_of(held, row[name]) or row[name]

    def _add_what_is_left_empty(self) -> None:
        sheet = self.sheets.get(_folded(sheets.LEFT_EMPTY))
        for row in sheet.rows[1:] if sheet else ():
            *steps, last = row.cell(0).split(".")
            if (layout := _layout_at([*steps, last])) is None:
                raise ValueError(
                    f"sheet “{sheets.LEFT_EMPTY}”, row {row.line}: {quoted(row.cell(0))} is no part or table."
                )
            held: Data | None = self.data
            for step, general in zip(steps, layout.route, strict=False):
                # An owner that has been deleted from its sheet is not brought back.
                held = None if held is None else held.get(step) if general == ANY_ROW else held.setdefault(step, {})
            if held is not None:
                held.setdefault(last, [] if layout.shape == "rows" and len(layout.route) == len(steps) + 1 else {})


def _layout_at(steps: list[str]) -> SheetLayout | None:
    """The first sheet at or below a path."""
    for layout in sheets.layouts():
        pairs = list(zip(steps, layout.route, strict=False))
        if (
            len(pairs) == len(steps)
            and pairs[-1][1] != ANY_ROW
            and all(known in (step, ANY_ROW) for step, known in pairs)
        ):
            return layout
    return None


def _columns(layout: SheetLayout, head: Row, rows: list[Row]) -> dict[str, int]:
    known, found = {_folded(name): name for name in layout.headings}, dict[str, int]()
    for at in range(max(row.width for row in (head, *rows))):
        written, where = head.cell(at), f"sheet “{layout.title}”, column {at + 1}"
        if written.startswith(_IGNORED) or not (written or any(row.cell(at) for row in rows)):
            continue
        if (name := known.get(_folded(written))) is None:
            raise ValueError(
                f"{where}: the heading {quoted(written)} is not one of the template's, whose units hold."
                f"{suggestion(written, layout.headings)} A column of your own needs {_IGNORED} before its heading."
            )
        if found.setdefault(name, at) != at:
            raise ValueError(f"{where}: “{name}” is there twice.")
    return found


def _variable_called(layout: SheetLayout, word: str) -> str:
    for name, heading in layout.variables.items():
        if _folded(word) in (name, _folded(heading), _folded(layout.kind.specs()[name].label)):
            return name
    raise ValueError(f"“{sheets.INPUT}” is {quoted(word)}.{suggestion(word, layout.variables.values())}")


def _value(spec: Spec, cell: str, options: tuple[str, ...]) -> Any:
    if spec.kind == "flag":
        if cell.casefold() not in _FLAGS:
            raise ValueError(f"“{spec.label}” is {quoted(cell)}, but must be yes or no")
        return _FLAGS[cell.casefold()]
    if spec.kind == "keys":
        return key_list(cell)
    if spec.kind == "choice":
        return next((option for option in options if option.casefold() == cell.casefold()), str(cell))
    if spec.is_numeric:
        try:
            return spec.read(str(cell))
        except ValueError as error:
            raise ValueError(f"“{spec.label}” {error}") from None
    return plain_text(cell)
