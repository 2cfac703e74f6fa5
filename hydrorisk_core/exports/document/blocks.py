"""The parts that a report is made of."""

from dataclasses import dataclass, replace

from ...analyses.result import Chart, Result, Step, Table
from ...caching import cached_property
from ...charts.printing import PrintStyle, for_print
from ...charts.style import Plot
from .. import table_layout

PRINTED_ROWS = 300


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = "body"
    """body, lead (kept with what follows), warning, note, code, or a verdict: within, above or unknown."""


@dataclass
class TableBlock:
    table: Table
    caveat: str
    number: int = 0

    def printed_rows(self) -> list[list[str]]:
        rows = replace(self.table, build=lambda: self.table.rows[:PRINTED_ROWS]).written_rows()
        return [list(map(table_layout.unbroken, row)) for row in rows]

    @property
    def note(self) -> str:
        """For a printed table, which may be cut short."""
        left = len(self.table.rows) - PRINTED_ROWS
        return f"{self.table.note} {f'The workbook has {left:,} more rows.' if left > 0 else ''}".strip()


@dataclass(eq=False)
class ChartBlock:
    chart: Chart
    result: Result
    number: int = 0

    @property
    def note(self) -> str:
        return f"{self.chart.printed_note} {self.result.caveat}".strip()

    @cached_property
    def printed(self) -> Plot:
        """Without a title, since the document gives it a caption."""
        return for_print(self.chart.plot, "", "", PrintStyle())


Block = Heading | Paragraph | TableBlock | ChartBlock | Step
