"""Results as CSV, JSON and terminal text."""

import csv
import io
import math
import re
import textwrap
from typing import Any

from ..analyses.result import DamVerdict, Figure, Result, Table
from ..text_files import inert_cell

_TERMINAL_ROWS, _WIDEST_COLUMN = 40, 50


def plain_cell(cell: Any) -> Any:
    """A Python number or text, or None for a number that no file format agrees on."""
    cell = cell.item() if hasattr(cell, "item") else cell
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell


def file_stem(name: str) -> str:
    """A name that is safe in any folder or archive."""
    return re.sub(r"[^\w-]+", "-", name).strip("-").lower()[:80] or "study"


def data_headings(table: Table) -> list[str]:
    """For cells that are bare numbers, where a share is no percentage."""
    return [f"{column.label} (0 to 1)" if column.kind == "share" else column.heading for column in table.columns]


def table_csv(table: Table, caveat: str = "") -> bytes:
    """Numbers keep every digit. The byte-order mark makes Excel read the file as UTF-8."""
    # A column of its own keeps the table rectangular.
    mark = [caveat] if caveat else []
    headings = [*data_headings(table), "Caveat"] if caveat else data_headings(table)
    file = io.StringIO()
    csv.writer(file).writerows(
        [[inert_cell(plain_cell(cell)) for cell in row] for row in [headings, *([*row, *mark] for row in table.rows)]]
    )
    return file.getvalue().encode("utf-8-sig")


def _figure_data(figure: Figure) -> dict[str, Any]:
    return {
        "label": figure.label,
        "value": plain_cell(figure.value),
        "unit": "a year" if figure.kind == "annual" else figure.unit,
        "limit": figure.limit,
        "interval": figure.interval,
        "is_upper_bound": figure.is_bound,
    }


def _verdict_data(verdict: DamVerdict) -> dict[str, Any]:
    steps = [{"label": label, "probability": probability} for label, probability in verdict.steps]
    return {"standing": verdict.standing, "summary": verdict.sentence, "steps": steps}


def result_data(result: Result) -> dict[str, Any]:
    return {
        "title": result.title,
        "summary": result.summary,
        "standing": result.standing,
        **({"verdict": _verdict_data(result.verdict)} if result.verdict else {}),
        "figures": {figure.key: _figure_data(figure) for figure in result.all_figures},
        "warnings": list(result.warnings),
        "assumed": [place.path for place in result.assumed],
        "tables": {
            table.key: {
                "title": table.title,
                "columns": [column.heading for column in table.columns],
                "rows": [[plain_cell(cell) for cell in row] for row in table.rows],
            }
            for table in result.tables
        },
    }


def table_text(table: Table) -> str:
    """A remark stands below its row. So does any other wide column of a table that is meant for the terminal."""
    headings, rows = [column.heading for column in table.columns], table.written_rows()[:_TERMINAL_ROWS]
    widths = [max(map(len, cells)) for cells in zip(headings, *rows, strict=True)]
    remarks = [i for i, column in enumerate(table.columns) if column.is_remark]
    wide = [i for i, width in enumerate(widths) if i and width > _WIDEST_COLUMN and i not in remarks]

    def line(cells: list[str]) -> str:
        shown = (cell.ljust(widths[i]) for i, cell in enumerate(cells) if i not in (*remarks, *wide))
        return "  " + "  ".join(shown).rstrip()

    lines = [line(headings)]
    for row in rows:
        lines.append(line(row))
        labelled = [f"{headings[i]}: {row[i]}" for i in wide] if table.in_terminal else []
        for words in (*labelled, *(row[i] for i in remarks)):
            lines += textwrap.wrap(words, 100, initial_indent=" " * 6, subsequent_indent=" " * 6)
    if (hidden := len(table.rows) - _TERMINAL_ROWS) > 0:
        lines.append(f"  … and {hidden:,} more rows, which --json gives")
    return "\n".join([table.title, *lines])


def result_text(result: Result) -> str:
    lines = [result.title, "=" * len(result.title), textwrap.fill(result.summary, 100), ""]
    if result.verdict:
        lines += [*(textwrap.fill(paragraph, 100) for paragraph in result.verdict.paragraphs), ""]
    for figure in result.figures:
        interval = f"; 95 % interval {figure.written_interval}" if figure.interval else ""
        remark = f". {result.remarks[figure.key]}" if figure.key in result.remarks else ""
        lines.append(f"  {figure.label}: {figure.written}{interval}{remark}")
    tables = [table for table in result.tables if table is result.tables[0] or table.in_terminal]
    lines += [f"\n{table_text(table)}" for table in tables if table.rows]
    notes = [*(f"Warning: {warning}" for warning in result.warnings), *filter(None, [result.caveat])]
    return "\n".join([*lines, "", *(textwrap.fill(note, 100) for note in notes)])
