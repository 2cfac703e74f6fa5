"""A table as HTML, for the pages and for the HTML report."""

from html import escape

from ..analyses.result import Table

_NO_BREAK = "\u00a0"
CSS = """
.result-table { overflow: auto; }
.result-table table { border-collapse: collapse; width: 100%; font-size: 0.9rem; }
.result-table th, .result-table td { padding: 0.3rem 0.6rem; text-align: left; vertical-align: top;
  border-bottom: 1px solid rgba(133, 137, 143, 0.3); }
.result-table th { font-weight: 600; vertical-align: bottom; }
.result-table .number { text-align: right; font-variant-numeric: tabular-nums; }
.result-table td.number { white-space: nowrap; }
"""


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
    return f'<div class="result-table"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>'
