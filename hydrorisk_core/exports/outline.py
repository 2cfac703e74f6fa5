"""The report as one outline of results, which every format writes out in its own way."""

import hashlib
import shlex
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, chain

from .. import __version__, notation
from ..analyses.result import VERDICTS, Chart, Column, Result, Step, Table
from ..analyses.verdict.guideline import guideline_note
from ..charts.printing import PrintStyle, for_print
from ..charts.style import Plot
from ..decisions.assessment import CHAPTERS, chapters
from ..progress import Progress, tracked, unwatched
from ..study import files
from ..study.model import Study
from . import table_layout
from .inputs import InputTables, input_groups
from .sources import SOURCES

PAPERS = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}
"""Width and height in mm."""
PRINTED_ROWS = 300
_SUMMARY_DAMS, _SUMMARY_WARNINGS = 8, 4
_SUMMARY_LINES = 34
"""What the shorter paper leaves for the summary's rows and paragraphs, so that it stays one page."""


@dataclass(frozen=True)
class ReportOptions:
    chapters: tuple[str, ...] = tuple(CHAPTERS)
    scenarios: tuple[str, ...] | None = None
    """None for all."""
    paper: str = "a4"


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = "body"
    """body, lead (kept with what follows), answer, warning, note or code."""


@dataclass(frozen=True)
class NumberedTable:
    number: int
    table: Table
    caveat: str

    def printed_rows(self) -> list[list[str]]:
        rows = replace(self.table, build=lambda: self.table.rows[:PRINTED_ROWS]).written_rows()
        return [list(map(table_layout.unbroken, row)) for row in rows]

    @property
    def note(self) -> str:
        """For a printed table, which may be cut short."""
        left = len(self.table.rows) - PRINTED_ROWS
        return f"{self.table.note} {f'The workbook has {left:,} more rows.' if left > 0 else ''}".strip()


@dataclass(frozen=True)
class NumberedChart:
    number: int
    chart: Chart
    result: Result

    @property
    def note(self) -> str:
        return f"{self.chart.printed_note} {self.result.caveat}".strip()

    def printed(self) -> Plot:
        """Without a title, since the document gives it a caption."""
        return for_print(self.chart.plot, "", "", PrintStyle())


Block = Heading | Paragraph | NumberedTable | NumberedChart | Step


@dataclass
class Outline:
    study: Study
    options: ReportOptions
    results: dict[str, Result] = field(default_factory=dict)
    summary: list[Block] = field(default_factory=list)
    body: list[Block] = field(default_factory=list)
    _counts: dict[str, int] = field(default_factory=lambda: {"table": 0, "chart": 0})

    @property
    def blocks(self) -> list[Block]:
        return [*self.summary, *self.body]

    @property
    def tables(self) -> list[NumberedTable]:
        return [block for block in self.blocks if isinstance(block, NumberedTable)]

    @property
    def charts(self) -> list[NumberedChart]:
        return [block for block in self.blocks if isinstance(block, NumberedChart)]

    @property
    def caveat(self) -> str:
        """The mark on the report as a whole, which may rest on more than its verdict does."""
        count = len({place.path for result in self.results.values() for place in result.assumed})
        return f"The report rests on {count:,} assumed input{'s' * (count != 1)}." if count else ""

    def numbered(self, item: Table | Chart, result: Result) -> Block:
        if isinstance(item, Table):
            return self.numbered_table(item, result.caveat)
        self._counts["chart"] += 1
        return NumberedChart(self._counts["chart"], item, result)

    def numbered_table(self, table: Table, caveat: str) -> NumberedTable:
        self._counts["table"] += 1
        return NumberedTable(self._counts["table"], table, caveat)


def outline_of(
    study: Study,
    options: ReportOptions,
    suffix: str,
    progress: Progress = unwatched,
    draw: Callable[[NumberedChart], None] | None = None,
) -> Outline:
    """`draw` is handed each chart as soon as it is known, so that it can be drawn while the rest is worked out."""
    if not study.dams:
        raise ValueError("The study has no dams, so there is nothing to report.")
    outline, available = Outline(study, options), chapters(study, options.scenarios, with_sensitivity=True)
    overview = outline.results["overview"] = available["overview"]()
    # The summary is written last, but its tables come first.
    leading = [outline.numbered_table(table, overview.caveat) for table in _summary_tables(overview)]
    for key in tracked([key for key in available if key.partition(".")[0] in options.chapters], progress):
        outline.results[key] = available[key]()
        for block in _chapter(outline, outline.results[key]):
            outline.body.append(block)
            if draw and isinstance(block, NumberedChart):
                draw(block)
    outline.summary = list(_summary(outline, overview, leading))
    outline.body += [
        *_inputs(outline),
        Heading("Sources"),
        *(Paragraph(source, "note") for source in (*SOURCES, guideline_note(study))),
    ]
    outline.body += _repetition(outline, suffix)
    return outline


def _figures_table(result: Result) -> Table:
    figures = result.figures
    # A part of a verdict is not set against the limit by itself.
    rows = [
        (
            each.label,
            each.written,
            each.written_interval or None,
            None if result.verdict else each.limit,
            result.remarks.get(each.key),
        )
        for each in figures
    ]
    columns = [
        Column("Figure"),
        Column("Value"),
        Column("95 % interval"),
        Column("Limit", "probability", "a year"),
        Column("Verdict"),
    ]
    used = [index for index in range(len(columns)) if any(row[index] is not None for row in rows)]
    return Table(
        "figures", "Headline figures", [columns[i] for i in used], lambda: [[row[i] for i in used] for row in rows]
    )


def _summary_tables(overview: Result) -> list[Table]:
    verdicts, causes = overview.table("verdicts"), overview.table("causes")
    ranks = [VERDICTS[standing] for standing in ("above", "unknown", "within")]
    worst = sorted(verdicts.rows, key=lambda row: (ranks.index(row[7]), -row[8] / row[6]))[:_SUMMARY_DAMS]
    kept = (0, 1, 2, 8, 9, 5, 6, 7)
    more = f" The {len(worst)} dams nearest their limits are shown." * (len(worst) < len(verdicts.rows))
    brief = Table(
        "verdicts",
        "The verdict",
        [verdicts.columns[i] for i in kept],
        lambda: [[row[i] for i in kept] for row in worst],
        verdicts.note + more,
    )
    limits = {row[0]: row[6] for row in verdicts.rows}
    drivers = sorted(causes.rows, key=lambda row: -row[3] / limits[row[0]])[:5]
    return [
        brief,
        Table("drivers", "The main drivers, by how much of a limit each takes up", causes.columns, lambda: drivers),
    ]


def _summary(outline: Outline, overview: Result, tables: list[NumberedTable]) -> Iterator[Block]:
    findings = [outline.results[key].summary for key in ("measures", "risk", "sensitivity") if key in outline.results]
    yield Heading("Summary", new_page=True)
    yield Paragraph(overview.summary, "answer")
    yield from tables
    yield from map(Paragraph, findings)
    yield Heading("Caveats", 2)
    if outline.caveat:
        limits = ", class limits included" * any(place.path.startswith("limits") for place in overview.assumed)
        verdict = f"The verdict itself rests on {len(overview.assumed) or 'none'}{limits}."
        yield Paragraph(f"{outline.caveat} {verdict} The chapter on inputs marks each.", "warning")
    rows = [" ".join(row) for table in tables for row in table.printed_rows()]
    room = _SUMMARY_LINES - sum(map(_lines, [overview.summary, *findings])) - sum(1 + len(row) // 110 for row in rows)
    warnings = _main_warnings(outline)
    used = accumulate(_lines(warning) + 0.5 for warning in warnings)
    shown = [warning for warning, lines in zip(warnings, used, strict=True) if lines <= room or warning == warnings[0]]
    yield from (Paragraph(warning, "warning") for warning in shown)
    others = sum(len(result.warnings) for result in outline.results.values()) - len(shown)
    yield Paragraph(
        "Only the causes that the study lists are counted. Waves are routed to the next dam, and make no flood map."
        + f" The chapters give {others} more warning{'s' * (others > 1)}." * bool(others)
    )


def _lines(paragraph: str) -> int:
    """With the space that follows it."""
    return len(paragraph) // 100 + 2


def _main_warnings(outline: Outline) -> list[str]:
    """The verdict's warnings, then the chapters'."""
    found: dict[str, str] = {}
    for key, result in outline.results.items():
        for warning in result.warnings:
            found.setdefault(warning, warning if key == "overview" else f"{result.title}. {warning}")
    return list(found.values())[:_SUMMARY_WARNINGS]


def _chapter(outline: Outline, result: Result) -> Iterator[Block]:
    yield Heading(result.title, new_page=result is outline.results["overview"])
    yield Paragraph(f"{result.summary} {result.caveat}".strip(), "body" if result.verdict else "answer")
    if verdict := result.verdict:
        yield Paragraph(verdict.sentence, "answer")
        yield from map(Paragraph, verdict.paragraphs[1:])
    yield outline.numbered(_figures_table(result), result)
    yield from (Paragraph(warning, "warning") for warning in result.warnings)
    drawn = [(block.chart.title, block.chart.plot) for block in outline.charts]
    charts = [[page for page in chart.pages() if (page.title, page.plot) not in drawn] for chart in result.charts]
    items: Sequence[Table | Chart] = [
        *chain(*charts[:1]),
        *(table for table in result.tables if table.rows),
        *chain(*charts[1:]),
    ]
    yield from (outline.numbered(item, result) for item in items)
    if result.steps:
        yield Heading("How this was computed", 2)
        yield from result.steps


def _inputs(outline: Outline) -> Iterator[Block]:
    tables = InputTables(outline.study)
    yield Heading("Inputs")
    yield Paragraph("Each input is published, assumed or entered. One that is not listed is absent, or 0.", "lead")
    for heading, paths in input_groups(outline.study):
        yield Heading(heading, 2)
        yield from (outline.numbered_table(table, outline.caveat) for table in tables.of(heading, paths))


def study_hash(study: Study) -> str:
    return hashlib.sha256(files.dumps(study).encode()).hexdigest()


def _repetition(outline: Outline, suffix: str) -> Iterator[Block]:
    study, options = outline.study, outline.options
    seeds = [
        f"{part.section.seed} for {study.name_of(key)}, {part.name or name}"
        for key, dam in study.dams.items()
        for name, part in dam.structures.items()
        if part.section
    ]
    command = ["hydrorisk", "report", "study.toml", "-o", f"report{suffix}", "--paper", options.paper]
    if set(options.chapters) != set(CHAPTERS):
        command += ["--chapters", ",".join(options.chapters)]
    if options.scenarios is not None:
        command += ["--scenarios", ",".join(options.scenarios)]
    yield Heading("Repeating this report", new_page=True)
    yield Paragraph(f"It was made by HydroRisk {__version__}. The same study and version give the same numbers.")
    yield Paragraph(f"Seeds: {'; '.join([*seeds, '0 for the bootstrap and for uncertainty samples'])}.")
    yield Paragraph(
        f"The study has {notation.number(len(study.dams))} dam{'s' * (len(study.dams) > 1)}. Its SHA-256 hash, as "
        "HydroRisk writes it out without comments, is:"
    )
    yield Paragraph(study_hash(study), "code")
    yield Paragraph(
        "The PDF carries the study as an attachment, and the ZIP as a file. With it saved as study.toml, run:"
    )
    yield Paragraph(shlex.join(command), "code")
