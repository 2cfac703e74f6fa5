"""A user's own tables, put into the study."""

import csv
import io
import re
from dataclasses import replace
from typing import Any

from .. import notation
from ..study import tables
from ..study.crest import crest_path
from ..study.describing import new_parts
from ..study.describing.stating import stated
from ..study.model import STARTER, Study
from ..study.origins import ENTERED, with_marks
from ..study.part import StudyError
from ..study.paths import Place, exists, locate, mark_over
from ..study.pool_duration import MONTHS
from ..text_files import inert_cell
from . import dates, durations, pool_levels, units
from .answers import Answers
from .event_tree import step_fields, step_rows, with_steps
from .headers import Field
from .layout import NOT_TAKEN
from .peaks.record import PeakRecord
from .tabular import ReadTable, glance, read_table
from .values import is_empty

_KINDS = {"number": "number", "integer": "number", "probability": "probability", "flag": "flag"}
_CLASSES = {"1": "I", "2": "II", "3": "III", "4": "IV", "cc3": "I", "cc2-1": "II", "cc2-2": "III", "cc1": "IV"}
_LATIN = str.maketrans("ісхсв", "icxcv")
_RISING = {"storage": "level", "rating": "level", "hydrograph": "time", "fragility": "load"}
_RISING |= {"tailwater_table": "pool_level", "upstream_face": "y", "downstream_face": "y"}
_RISING |= {"levels": "load", "curve": "level", "with_failure": "level", "without_failure": "level"}
_OF_THE_POOL = ("pool_duration", "rating", "fragility", "levels", "steps", "curve", "with_failure", "without_failure")
_FLOWS = {"hydrograph": "inflow", "rating": "outflow"}
_FORMER_LABELS = {"repair_time": ("Time to repair",)}
"""A template that was saved with such a heading still reads."""
_ALIASES: dict[tuple[str, str], tuple[str, ...]] = {
    ("historic", "discharge"): ("lower", "low", "lowest"),
    ("historic", "highest"): ("upper", "high"),
    ("thresholds", "first_year"): ("start", "from", "start year"),
    ("thresholds", "last_year"): ("end", "to", "end year"),
    ("fits", "mean"): ("mean_log", "mean of log", "mu", "µ"),
    ("fits", "deviation"): ("sd_log", "sd", "standard deviation", "std dev", "std dev of log", "sigma", "σ"),
    ("fits", "skew"): ("skew_log", "skew of log", "skewness", "gamma", "γ"),
    ("flood_seasons", "weight"): ("frequency", "count", "number of floods", "кількість"),
}
_ALIASES |= {("pool_duration", month): dates.names_of_a_month(n) for n, month in enumerate(MONTHS, 1)}
_ALIASES["pool_duration", "level"] = ("annual", "all year", "whole year")
_ALIASES["pool_duration", "highest"] = ("annual maximum", "annual max")
_VOLUME = Field("storage", "Volume", "number", "10⁶ m³")
_OTHER_MEASURE = re.compile(r"SA\(\d[\d.]*\)|SA\dP\d+|PGV")


def fields_of(study: Study, place: Place) -> list[Field]:
    if place.key == "steps":
        return step_fields(_load_field(study, place, Field("load", "Level", "number", required=False)))
    owner = locate(study, place.path.rpartition(".")[0]).value
    fields = []
    for column in tables.columns(study, place.path, place.kind):
        field = Field(
            column.name,
            column.spec.label,
            "year" if column.name == "year" and place.key != "historic" else _KINDS.get(column.spec.kind, "text"),
            column.spec.unit,
            required=column.is_required or (place.is_keyed and column.name == "name"),
            rises=_RISING.get(place.key) == column.name,
            flow=_FLOWS.get(place.key, ""),
            aliases=_FORMER_LABELS.get(column.name, ()) + _ALIASES.get((place.key, column.name), ()),
            is_one_of_several=place.key == "rating" and owner.count > owner.rating_of,
        )
        if column.name == "load" and place.key in ("fragility", "levels"):
            field = _load_field(study, place, field)
        elif field.unit == "m" and column.name != "y" and (field.rises or place.key == "pool_duration"):
            field = _on_the_dams_datum(field, study, place)
        fields.append(field)
    return fields


def _load_field(study: Study, place: Place, field: Field) -> Field:
    """In the unit of its failure mode's load."""
    mode = locate(study, ".".join(place.path.split(".")[:6])).value
    if mode.load == "earthquake":
        return replace(field, unit="g", label="Acceleration" if place.key == "steps" else field.label)
    field = replace(field, unit="m")
    if mode.measured_from == "datum":
        return _on_the_dams_datum(field, study, place)
    return replace(field, label="Depth over the crest", aliases=("level", "depth")) if place.key == "steps" else field


def _on_the_dams_datum(field: Field, study: Study, place: Place) -> Field:
    key = place.path.split(".")[1]
    dam = study.dams[key]
    if mark_over(study.origins, crest_path(study, key)) == STARTER:
        return field
    if not dam.reservoir:
        highest = dam.pool_frequency.rows[-1].level if dam.pool_frequency and place.key != "curve" else None
        return replace(field, level=highest if dam.crest_level is None else dam.crest_level)
    floor = dam.reservoir.storage[0].level if place.key in _OF_THE_POOL else None
    return replace(field, level=dam.reservoir.crest_level, floor=floor)


def fields_in(study: Study, place: Place, content: bytes | str, answers: Answers) -> list[Field]:
    """Those that this file is read by. They are the table's own, unless its rows are worked out from the file."""
    fields = fields_of(study, place)
    if place.key == "pool_duration" and pool_levels.is_a_series(content, answers):
        return [pool_levels.DATE, replace(fields[1], required=True)]
    if place.key == "table" and (hours := critical_duration(study, place.path)) and "column:discharge" not in answers:
        volume = replace(_VOLUME, aliases=durations.volume_headings(hours))
        if (top := glance(content, (*fields, replace(volume, required=False)), answers)) and any(
            field.name == volume.name for field in top.meanings.values()
        ):
            return [fields[0], volume]
    return fields


def critical_duration(study: Study, path: str) -> float | None:
    floods = study.dams[path.split(".")[1]].floods
    return floods.duration if floods else None


def read_for(study: Study, place: Place, content: bytes | str, name: str, answers: Answers | None = None) -> ReadTable:
    fields = fields_in(study, place, content, answers := answers or {})
    if pool_levels.DATE in fields:
        return pool_levels.read_series(content, name, fields[1], answers)
    if place.key == "pool_duration":
        return pool_levels.read_curves(content, name, fields, answers)
    table = read_table(content, name, fields, answers)
    if place.key == "table" and (hours := critical_duration(study, place.path)):
        durations.require_the_duration(content, name, hours)
        return _as_mean_inflows(table, hours) if _VOLUME.name in table.headers else table
    if place.key != "hazard":
        return table
    if measure := _OTHER_MEASURE.search(name):
        raise ValueError(f"{name}: its name says that it is of {measure[0]}. Give the hazard curve of PGA.")
    return _as_a_hazard_curve(table)


def _as_mean_inflows(table: ReadTable, hours: float) -> ReadTable:
    seconds = units.convert(hours, "hours", "seconds")
    volumes = (row[_VOLUME.name] for row in table.rows)
    flows = [None if each is None else units.convert(each / seconds, _VOLUME.unit, "m³") for each in volumes]
    return replace(
        table,
        rows=[{"aep": row["aep"], "discharge": flow} for row, flow in zip(table.rows, flows, strict=True)],
        headers={"aep": table.headers["aep"], "discharge": table.headers[_VOLUME.name]},
        notes=(*table.notes, f"Each volume is turned into the mean inflow over {hours:g} hours."),
    )


def _as_a_hazard_curve(table: ReadTable) -> ReadTable:
    """Programs write 1 and 0 beyond the ends of a curve, and repeat a probability where it levels off."""
    points = [(row["aep"], row["acceleration"]) for row in table.rows]
    if any(None in point for point in points):
        return table
    strongest = dict(sorted(points))
    kept = [i for i, (aep, g) in enumerate(points) if 0 < aep < 1 and g > 0 and strongest[aep] == g]
    left_out = notation.listing(f"{points[i][1]:g} g" for i in sorted({*range(len(points))} - {*kept}))
    return (
        table.keeping(kept, f"Left out for a probability of 0 or 1, or a repeated one: {left_out}.")
        if left_out
        else table
    )


def template(study: Study, place: Place) -> bytes:
    """The table's headings, with its present rows as an example."""
    if place.key == "steps":
        fields, rows = fields_of(study, place), step_rows(place.value)
        columns = [
            (each.name, f"{each.label} ({each.unit})" if each.unit else each.label, each.kind != "text")
            for each in fields
        ]
    else:
        rows = tables.table_rows(study, place)
        columns = [
            (each.name, each.heading, each.spec.is_numeric) for each in tables.columns(study, place.path, place.kind)
        ]
    cells = [
        [row.get(name) if is_plain else inert_cell(row.get(name)) for name, _, is_plain in columns] for row in rows
    ]
    csv.writer(file := io.StringIO()).writerows([[heading for _, heading, _ in columns], *cells])
    return file.getvalue().encode("utf-8-sig")


def with_table(study: Study, path: str, read: ReadTable) -> Study:
    """The file's rows replace the table's. A row of the same name keeps whatever the file does not give."""
    if (place := locate(study, path)).key == "steps":
        return with_steps(study, path, read)
    rows = _rows_for(study, path, read)
    try:
        filled = tables.with_rows(study, place, rows)
    except StudyError as error:
        raise StudyError(_by_line(str(error), path, read)) from None
    if not place.is_keyed:
        is_as_read = len(locate(filled, path).value) <= len(rows)
        return with_marks(filled, {path: ENTERED}) if is_as_read else filled
    given = [f"{path}.{key}.{field}" for key in locate(filled, path).value for field in read.headers]
    marked = any(mark.origin != "entered" for mark in filled.origins.values())
    return with_marks(
        filled, {each: ENTERED for each in given if marked and exists(filled, each) and locate(filled, each).is_given}
    )


def with_shape(
    study: Study, table: str, name: str, content: bytes | str, file: str, answers: Answers
) -> tuple[Study, ReadTable]:
    """One more shape of flood, or a new course for the one of this name."""
    if not (key := _keys_by_folded_name(locate(study, table)).get(name.casefold())):
        study = new_parts.with_row(study, table, name)
        key = new_parts.last_key(study, table)
    read = read_for(study, place := locate(study, f"{table}.{key}.hydrograph"), content, file, answers)
    return with_table(study, place.path, read), read


def as_entry(study: Study, path: str, read: ReadTable) -> list[tables.Row]:
    """As if the rows had been typed."""
    return [
        {name: notation.exact(cell) if type(cell) in (int, float) else cell for name, cell in row.items()}
        for row in _rows_for(study, path, read)
    ]


def _keys_by_folded_name(table: Place) -> dict[str, str]:
    return {(row.name or key).casefold(): key for key, row in table.value.items()}


def _rows_for(study: Study, path: str, read: ReadTable) -> list[tables.Row]:
    place = locate(study, path)
    keys = _keys_by_folded_name(place) if place.is_keyed else {}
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
        if field != "name" and is_empty(value) and value.casefold() not in options[field]:
            return None
        if field == "month" and (month := int(value) if value.isdecimal() else dates.month_named(value)):
            return MONTHS[month - 1] if month <= len(MONTHS) else value
        if field == "consequence_class":
            word = value.casefold().translate(_LATIN)
            return _CLASSES.get(word) or options[field].get(word, value)
        return options[field].get(value.casefold(), value)

    rows = [{field: cell(field, row[field]) for field in read.headers} for row in read.rows]
    for row in rows if place.is_keyed else ():
        row[tables.KEY_COLUMN] = keys.get((row.get("name") or "").casefold())
    return rows


def _by_line(message: str, path: str, read: ReadTable) -> str:
    """The study names a row by its number or its key, and the user needs the file's line."""
    keys = {tables.new_key(row.get("name") or "", ()): line for row, line in zip(read.rows, read.lines, strict=False)}
    lines = keys | {str(number): line for number, line in enumerate(read.lines, 1)}
    problems = []
    for problem in message.split("\n"):
        row = re.match(rf"{re.escape(path)}\.([\w-]+)", problem)
        where = f"line {lines[row[1]]}: " if row and row[1] in lines else ""
        problems.append(f"{read.name}: {where}{problem}")
    return "\n".join(problems)


def with_record(study: Study, dam: str, peaks: PeakRecord) -> Study:
    path = f"dams.{dam}.floods"

    def row(year: int, flow: float) -> dict[str, Any]:
        return {"year": year, "discharge": float(f"{peaks.converted(flow):.9g}")}

    gauged = zip(peaks.years, peaks.discharges, peaks.codes or [""] * len(peaks.years), strict=True)
    record = [row(year, flow) | {"codes": codes or None} for year, flow, codes in gauged]
    rivals = (locate(study, f"{path}.{name}") for name in ("table", "moments", "log_moments"))
    has_a_rival = any(rival.value and mark_over(study.origins, rival.path) != STARTER for rival in rivals)
    values: dict[str, Any] = {f"{path}.record": record, f"{path}.source": "record" if has_a_rival else None}
    values[f"{path}.are_daily_means"] = peaks.are_daily_means or None
    if peaks.historic:
        # Those that the engineer has entered may have an interval, which the file lacks.
        earlier = {flood.year: flood.given() for flood in locate(study, f"{path}.historic").value or ()}
        floods = {year: row(year, flow) for year, flow in peaks.historic} | earlier
        values[f"{path}.historic"] = [floods[year] for year in sorted(floods)]
    try:
        filled = stated(study, values)
    except ValueError as error:
        if "Cs" not in str(error):
            raise
        raise ValueError(
            f"{error} Set Cs / Cv for the region, or choose another distribution, and try again."
        ) from None
    return with_marks(filled, {f"{path}.record": ENTERED})


def losses(place: Place, read: ReadTable) -> list[str]:
    """What taking the file would lose: named rows that it lacks, with all their parts, and columns that it has."""
    warnings = []
    if place.key == "historic":
        years = sorted({flood.year for flood in place.value or ()} - {row["year"] for row in read.rows})
        if years:
            listed = notation.listing(map(str, years))
            warnings.append(f"The file has no row for the floods of {listed}, which will be removed.")
    if place.is_keyed:
        kept = {(row.get("name") or "").casefold() for row in read.rows}
        names = [row.name or key for key, row in place.value.items()]
        if gone := [name for name in names if name.casefold() not in kept]:
            warnings.append(
                f"The file has no row for {notation.listing(gone)}, which will be removed with all that belongs to it. "
                "To rename a row instead, change its name in the table above first."
            )
    return warnings + [note for note in read.notes if note.startswith(NOT_TAKEN)]


def added_rows(study: Study, path: str, read: ReadTable) -> list[str]:
    """A storage table that ends just short of the crest is carried on."""
    try:
        rows = locate(with_table(study, path, read), path).value if path.endswith(".reservoir.storage") else []
    except ValueError:
        return []
    told = "The table does not reach above the crest, so its last slope is carried on to {:g} m. It is marked assumed."
    return [told.format(rows[-1].level)] if len(rows) > len(read.rows) else []
