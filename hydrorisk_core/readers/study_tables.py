"""A user's own tables, put into the study."""

import csv
import io
from collections.abc import Iterable
from typing import Any

from .. import notation
from ..study import tables
from ..study.model import Origin, Study
from ..study.origins import edit, with_marks
from ..study.paths import Place, exists, locate
from ..text_files import inert_cell
from .tabular import Field, ReadTable, read_table

_KINDS = {"number": "number", "integer": "number", "probability": "probability", "flag": "flag"}
_CLASSES = {"1": "I", "2": "II", "3": "III", "4": "IV", "cc3": "I", "cc2-1": "II", "cc2-2": "III", "cc1": "IV"}
_LATIN = str.maketrans("ісхсв", "icxcv")
_ENTERED = Origin(origin="entered")


def fields_of(study: Study, place: Place) -> list[Field]:
    return [
        Field(
            column.name,
            column.spec.label,
            "year" if column.name == "year" else _KINDS.get(column.spec.kind, "text"),
            column.spec.unit,
            required=column.is_required or (place.is_keyed and column.name == "name"),
        )
        for column in tables.columns(study, place.path, place.kind)
    ]


def read_for(study: Study, place: Place, content: bytes | str, name: str, **answers: Any) -> ReadTable:
    return read_table(content, name, fields_of(study, place), **answers)


def template(study: Study, place: Place) -> bytes:
    """The table's headings, with its present rows as an example."""
    columns, file = tables.columns(study, place.path, place.kind), io.StringIO()
    rows = [
        [row[c.name] if c.spec.is_numeric else inert_cell(row[c.name]) for c in columns]
        for row in tables.table_rows(study, place)
    ]
    csv.writer(file).writerows([[column.heading for column in columns], *rows])
    return file.getvalue().encode("utf-8-sig")


def with_table(study: Study, path: str, read: ReadTable) -> Study:
    """The file's rows replace the table's. A row of the same name keeps whatever the file does not give."""
    place = locate(study, path)
    keys = {(row.name or key).casefold(): key for key, row in place.value.items()} if place.is_keyed else {}
    names = [row["name"] for row in read.rows if row.get("name")]
    options = {
        column.name: {
            option.casefold(): option
            for option in (*(column.options or ()), *(names if column.spec.refers_to == path else ()))
        }
        for column in tables.columns(study, path, place.kind)
    }

    def cell(field: str, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        word = value.casefold().translate(_LATIN) if field == "consequence_class" else value.casefold()
        return (_CLASSES.get(word) if field == "consequence_class" else None) or options[field].get(word, value)

    rows = [{field: cell(field, row[field]) for field in read.headers} for row in read.rows]
    for row in rows if place.is_keyed else ():
        row[tables.KEY_COLUMN] = keys.get((row.get("name") or "").casefold())
    filled = tables.with_rows(study, place, rows)
    if not place.is_keyed:
        return with_marks(filled, {path: _ENTERED})
    given = [f"{path}.{key}.{field}" for key in locate(filled, path).value for field in read.headers]
    marked = any(mark.origin != "entered" for mark in filled.origins.values())
    return with_marks(
        filled, {each: _ENTERED for each in given if marked and exists(filled, each) and locate(filled, each).is_given}
    )


def with_record(study: Study, dam: str, years: Iterable[int], discharges: Iterable[float]) -> Study:
    path = f"dams.{dam}.floods"
    record = [
        {"year": int(year), "discharge": float(f"{flow:.9g}")} for year, flow in zip(years, discharges, strict=True)
    ]
    has_a_rival = (floods := study.dams[dam].floods) and (floods.table or floods.moments)
    values: dict[str, Any] = {f"{path}.record": record, f"{path}.source": "record" if has_a_rival else None}
    try:
        filled = edit(study, values)
    except ValueError as error:
        if "Cs" not in str(error):
            raise
        raise ValueError(
            f"{error} Set Cs / Cv for the region, or choose another distribution, and try again."
        ) from None
    return with_marks(filled, {f"{path}.record": _ENTERED})


def losses(place: Place, read: ReadTable) -> list[str]:
    """What taking the file would lose: named rows that it lacks, with all their parts, and columns that it has."""
    kept = {(row.get("name") or "").casefold() for row in read.rows}
    gone = (
        [row.name or key for key, row in place.value.items() if (row.name or key).casefold() not in kept]
        if place.is_keyed
        else []
    )
    told = (
        f"The file has no row for {notation.listing(gone)}, which will be removed with all that belongs to it. "
        "To rename a row instead, change its name in the table above first."
    )
    return [told] * bool(gone) + [note for note in read.notes if note.startswith("Columns not used")]
