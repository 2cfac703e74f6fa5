"""Tables and steps as HTML, for the pages and for the HTML report."""

from html import escape

from ..analyses.result import Step, Table
from ..locations import ASSETS

_NO_BREAK = "\u00a0"
_LONG = 25
"""A page scrolls a table of more rows within its own frame."""
CSS = (ASSETS / "results.css").read_text(encoding="utf-8")


def table_html(table: Table) -> str:
    classes = ["" if column.kind == "text" else ' class="number"' for column in table.columns]

    def row(tag: str, cells: list[str]) -> str:
        return (
            "<tr>"
            + "".join(f"<{tag}{kind}>{escape(cell)}</{tag}>" for kind, cell in zip(classes, cells, strict=True))
            + "</tr>"
        )

    head = row("th", [f"{c.label} ({c.unit.replace(' ', _NO_BREAK)})" if c.unit else c.label for c in table.columns])
    body = "".join(row("td", cells) for cells in table.written_rows())
    frame = "result-table long" if len(table.rows) > _LONG else "result-table"
    return f'<div class="{frame}"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>'


def working_html(step: Step) -> str:
    numbers, source = escape(step.numbers), escape(step.source)
    return f'<div class="step"><div class="numbers">{numbers}</div><div class="note">{source}</div></div>'
