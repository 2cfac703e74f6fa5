"""The results that a report draws on, and what it has used of them so far."""

import datetime
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial

from ...analyses.result import Chart, Result, Table
from ...charts.style import Plot, is_empty
from ...decisions.assessment import CHAPTERS, chapters
from ...decisions.comparison import compare_studies
from ...study.model import Study
from .blocks import ChartBlock, Paragraph, TableBlock

PAPERS = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}
"""Width and height in mm."""


@dataclass(frozen=True)
class ReportOptions:
    chapters: tuple[str, ...] = tuple(CHAPTERS)
    scenarios: tuple[str, ...] | None = None
    """None for all."""
    paper: str = "a4"
    is_brief: bool = False
    """The brief alone."""
    earlier: Study | None = None
    """To compare the study with."""
    date: datetime.date = field(default_factory=datetime.date.today)
    template: bytes | None = None
    """A Word document or template, whose styles, margins, header and footer are taken over."""

    @property
    def written_date(self) -> str:
        return f"{self.date.day} {self.date:%B %Y}"


class Material:
    def __init__(self, study: Study, options: ReportOptions, draw: Callable[[ChartBlock], None]) -> None:
        """`draw` is handed each chart as soon as it is known, so that it can be drawn while the rest is worked out."""
        self.study, self.options, self._draw = study, options, draw
        self._available = chapters(study, options.scenarios, with_sensitivity=True)
        self.keys = [key for key in self._available if key.partition(".")[0] in options.chapters]
        """Of the results that were asked for."""
        if options.earlier:
            self._available["comparison"] = partial(compare_studies, options.earlier, study)
            self.keys.append("comparison")
        self.results: dict[str, Result] = {}
        self._drawn: list[tuple[str, Plot]] = []
        self._told: set[str] = set()

    def result(self, key: str) -> Result:
        if key not in self.results:
            self.results[key] = self._available[key]()
        return self.results[key]

    def check(self, key: str) -> None:
        """Raises whatever keeps the result from being computed."""
        self._available[key]()

    @property
    def overview(self) -> Result:
        return self.result("overview")

    @property
    def caveat(self) -> str:
        """The mark on the report as a whole, which may rest on more than its verdict does."""
        count = len({place.path for result in self.results.values() for place in result.assumed})
        return f"The report rests on {count:,} assumed input{'s' * (count != 1)}." if count else ""

    def charts(self, charts: Iterable[Chart | None], result: Result) -> Iterator[ChartBlock]:
        """Those that show something, and have not been shown."""
        for page in (page for chart in charts if chart for page in chart.pages()):
            if not is_empty(page.plot) and (page.title, page.plot) not in self._drawn:
                self._drawn.append((page.title, page.plot))
                self._draw(block := ChartBlock(page, result))
                yield block

    def tables(self, tables: Iterable[Table], result: Result) -> Iterator[TableBlock]:
        return (TableBlock(table, result.caveat) for table in tables if table.rows)

    def warnings(self, warnings: Iterable[str], about: str = "") -> Iterator[Paragraph]:
        """Each is given once for whatever it is about."""
        for warning in warnings:
            if (told := f"{about}: {warning}" if about else warning) not in self._told:
                self._told.add(told)
                yield Paragraph(warning, "warning")
