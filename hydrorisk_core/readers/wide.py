"""Tables that run across the page, turned to run down it."""

import re
from itertools import pairwise

from . import grid, headers, units
from .answers import Answers
from .frame import Frame
from .grid import NUMERIC, Row, Stored
from .headers import Field
from .selection import chosen_site

_LEVEL = re.compile(r"(?:(poe|rate)-)?(\d*[.,]?\d+(?:e[-+]?\d+)?)", re.IGNORECASE)
_FEWEST_LEVELS = 3


def turned(rows: list[Row], fields: tuple[Field, ...], answers: Answers) -> Frame | None:
    is_a_hazard_curve = {"aep", "acceleration"} == {field.name for field in fields}
    return _headed_at_the_left(rows, fields) or (_curves_by_site(rows, fields, answers) if is_a_hazard_curve else None)


def _frame(header: Row, above: list[Row], body: list[Row], fields: tuple[Field, ...], note: str) -> Frame:
    return Frame(header, above, body, "", headers.match(header.cells, fields), [note])


def _headed_at_the_left(rows: list[Row], fields: tuple[Field, ...]) -> Frame | None:
    long = [
        row for row in rows[: grid.LINES_ABOVE_DATA] if row.width > _FEWEST_LEVELS and NUMERIC.fullmatch(row.cells[1])
    ]
    found = {column.field for column in headers.assign(headers.match([row.cells[0] for row in long], fields))}
    if len(found) < 2 or any(field.required and field not in found for field in fields):
        return None
    width = max(row.width for row in long)
    body = [Row(long[-1].line, [row.cell(position) for row in long]) for position in range(1, width)]
    header, above = Row(long[0].line, [row.cells[0] for row in long]), [row for row in rows if row.line < long[0].line]
    return _frame(header, above, body, fields, "The table runs across, so its rows are read as columns.")


def _levels(row: Row) -> dict[int, re.Match[str]]:
    found = {position: level for position, cell in enumerate(row.cells) if (level := _LEVEL.fullmatch(cell))}
    sizes = [float(level[2].replace(",", ".")) for level in found.values()]
    is_a_ladder = len(sizes) >= _FEWEST_LEVELS and all(a < b for a, b in pairwise(sizes))
    return found if is_a_ladder and max(found) - min(found) + 1 == len(found) else {}


def _curves_by_site(rows: list[Row], fields: tuple[Field, ...], answers: Answers) -> Frame | None:
    """OpenQuake and the USGS's hazard programs head each column with an acceleration in g, and give a site a row."""
    first = next((i for i, row in enumerate(rows[: grid.LINES_ABOVE_DATA]) if _levels(row)), len(rows))
    if first + 1 >= len(rows) or not (levels := _levels(header := rows[first])):
        return None
    labels, prefix = [units.key(cell) for cell in header.cells[: min(levels)]], (levels[min(levels)][1] or "").lower()
    if not prefix and (not labels or any(map(NUMERIC.fullmatch, header.cells[: min(levels)]))):
        return None
    sites: dict[str, Row] = {}
    for row in rows[first + 1 :]:
        name = " ".join(filter(None, row.cells[: min(levels)]))
        sites[name if name and name not in sites else f"line {row.line}"] = row
    lines = {name: row.line for name, row in sites.items()}
    site = sites[chosen_site(lines, answers)] if len(sites) > 1 else rows[first + 1]
    is_rates = prefix == "rate" or (not prefix and labels == ["name", "lon", "lat"])
    headings = ["PGA (g)" if prefix or is_rates else "PGA", "Annual rate" if is_rates else "PoE"]
    body = [
        Row(site.line, [Stored(level[2].replace(",", ".")), site.cell(position)]) for position, level in levels.items()
    ]
    note = f"The accelerations are read from the header on line {header.line}, and their hazard from line {site.line}."
    return _frame(Row(header.line, headings), rows[:first], body, fields, note)
