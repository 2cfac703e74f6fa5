"""The one kind of result that pages, the terminal and reports render. Tables, charts and steps are built on demand."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from .. import notation
from ..caching import cached_property
from ..charts.printing import PrintStyle, for_print, page_lengths
from ..charts.style import Plot
from ..study.model import Origin, Study
from ..study.origins import marked_inputs
from ..study.paths import Place

_MOST_FOLD = 1000
_JUST_ABOVE = 1.05
"""Up to this ratio, two digits would read as "1 times the limit"."""


@dataclass(frozen=True)
class Subject:
    """What a result is about: an analysis, and the dam and structure that it looks at."""

    analysis: str
    dam: str | None = None
    structure: str | None = None

    @property
    def key(self) -> str:
        return ".".join(filter(None, [self.analysis, self.dam, self.structure]))


@dataclass(frozen=True)
class Figure:
    key: str
    label: str
    value: float
    kind: str = "annual"
    """annual, probability or number."""
    help: str = ""
    unit: str = ""
    limit: float | None = None
    interval: tuple[float, float] | None = None
    """95 % confidence."""
    is_bound: bool = False
    """No failure was seen, so the value is only an upper bound."""

    @property
    def short(self) -> str:
        written = notation.number(self.value, 3) if self.kind == "number" else notation.probability(self.value)
        return f"below {written}" if self.is_bound else written

    @property
    def suffix(self) -> str:
        if self.kind == "number":
            return self.unit
        return f"{'a year' if self.kind == 'annual' else ''}{notation.one_in(self.value)}".strip()

    @property
    def written(self) -> str:
        return f"{self.short} {self.suffix}".strip()

    @property
    def axis_title(self) -> str:
        unit = "a year" if self.kind == "annual" else self.unit
        return f"{self.label} ({unit})" if unit else self.label

    @property
    def written_interval(self) -> str:
        return " to ".join(map(notation.probability, self.interval or ()))

    def change_from(self, before: "Figure") -> str | None:
        if not abs(self.value - before.value) > 1e-9 * abs(before.value):
            return None
        ratio, size = self.value / before.value if before.value > 0 else 0, ""
        if 0.5 < ratio < 2:
            size = f" {notation.percent(abs(ratio - 1))},"
        elif ratio > 0:
            fold = max(ratio, 1 / ratio)
            size = f" {notation.number(fold, 2)}-fold," if fold < _MOST_FOLD else f" over {_MOST_FOLD:,}-fold,"
        return f"{'▲' if self.value > before.value else '▼'}{size} was {before.short}"


def rounded(value: float, digits: int) -> float:
    """To so many significant digits."""
    return float(f"{value:.{digits}g}")


def written_level(level: float) -> str:
    """To the centimetre."""
    return notation.number(round(level, 2), 7)


_WRITERS: dict[str, Callable[[Any], str]] = {
    "probability": notation.probability,
    "number": notation.number,
    "level": written_level,
    "share": notation.percent,
    "period": lambda years: notation.return_period(1 / years),
}


@dataclass(frozen=True)
class Column:
    label: str
    kind: str = "text"
    """text, probability, number, level, share (0 to 1) or period (years)."""
    unit: str = ""
    is_remark: bool = False
    """Sentences that the terminal must not leave out, and prints below each row."""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def write(self, value: Any) -> str:
        if value is None or value != value:
            return "–"
        return value if isinstance(value, str) else _WRITERS.get(self.kind, str)(value)


def annual(label: str) -> Column:
    return Column(label, "probability", "a year")


RETURN_PERIOD = Column("Return period", "period", "years")


def period(probability: float) -> float | None:
    return 1 / float(probability) if probability > 1e-300 else None


def share(part: float, whole: float) -> float | None:
    return part / whole if whole > 0 else None


Rows = Sequence[Sequence[Any]]
SCENARIO_TABLES = "Scenario tables"


@dataclass(frozen=True)
class Table:
    key: str
    title: str
    columns: Sequence[Column]
    build: Callable[[], Rows]
    note: str = ""
    group: str = SCENARIO_TABLES
    """The tab that it goes under."""
    in_terminal: bool = False
    """The terminal prints a result's first table, and those with this mark."""

    @cached_property
    def rows(self) -> Rows:
        return self.build()

    def with_columns(self, labels: Sequence[str]) -> "Table":
        """Those with these labels, in this order."""
        kept = [[column.label for column in self.columns].index(label) for label in labels]
        columns = [self.columns[index] for index in kept]
        return replace(self, columns=columns, build=lambda: [[row[index] for index in kept] for row in self.rows])

    def written_rows(self) -> list[list[str]]:
        return [[column.write(cell) for column, cell in zip(self.columns, row, strict=True)] for row in self.rows]


def comparison(build: Callable[[], Rows], note: str = "") -> Table:
    """Rows of a figure's name, its published and its exact value, and the reason for the difference."""
    columns = [Column("Figure"), annual("Published method"), annual("Exact"), Column("Why they differ")]
    return Table("comparison", "Published beside exact", columns, build, note, "Published and exact")


@dataclass(frozen=True)
class Chart:
    key: str
    title: str
    build: Callable[[], Plot]
    note: str = ""
    group: str = "More charts"
    """The tab that it goes under. With none, its page gives it a place."""
    give_lead: Callable[[], str] = str
    """What its page says above it, and a print must say in its note."""

    @property
    def printed_note(self) -> str:
        return f"{self.give_lead()} {self.note}".strip()

    @cached_property
    def plot(self) -> Plot:
        return self.build()

    def pages(self) -> list["Chart"]:
        """A drawing taller than a page, cut between its rows."""
        parts = page_lengths(self.plot)
        titles = [
            f"{self.title} (part {n} of {len(parts)})" if len(parts) > 1 else self.title
            for n in range(1, len(parts) + 1)
        ]
        return [replace(self, title=title, build=part.copy) for title, part in zip(titles, parts, strict=True)]


@dataclass(frozen=True)
class Step:
    title: str
    formula: str
    """Words, with LaTeX between $ signs, or between $$ for a line of its own. No user's text goes here."""
    numbers: str
    source: str = ""


@dataclass(frozen=True)
class DamVerdict:
    """The one verdict of the dam that a result is about."""

    standing: str
    sentence: str
    steps: Sequence[tuple[str, float]]
    """Annual probabilities, from the result's own figure to the dam's."""
    failed_checks: str
    is_waiting: bool

    @property
    def written_steps(self) -> str:
        return " → ".join(f"{label}: {notation.probability(value)}" for label, value in self.steps) + " a year."

    @property
    def paragraphs(self) -> list[str]:
        return [each for each in (self.sentence, self.written_steps, self.failed_checks) if each]


@dataclass(frozen=True)
class Result:
    """Whatever needs a verdict is given as a function, since a verdict can wait for the mean and a sweep needs none."""

    study: Study
    title: str
    sentence: str | Callable[[], str]
    figures: Sequence[Figure]
    """The headline figures. The first is the answer."""
    reads: Sequence[str]
    """The paths at or below which lie all the inputs that can reach the result."""
    judgement: str | Callable[[], str] = "unknown"
    """Against the limit: within, above or unknown."""
    more_figures: Sequence[Figure] = ()
    caution: Callable[[], Sequence[str]] = tuple
    """Gives the warnings, which a sweep has no use for."""
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()
    """The first is the main chart."""
    explain: Callable[[], Sequence[Step]] = tuple
    give_verdict: Callable[[], DamVerdict] | None = None
    give_remarks: Callable[[], Mapping[str, str]] = dict
    """A few words on headline figures, by key."""

    @cached_property
    def summary(self) -> str:
        return self.sentence if isinstance(self.sentence, str) else self.sentence()

    @cached_property
    def standing(self) -> str:
        return self.judgement if isinstance(self.judgement, str) else self.judgement()

    @cached_property
    def verdict(self) -> DamVerdict | None:
        return self.give_verdict() if self.give_verdict else None

    @cached_property
    def remarks(self) -> Mapping[str, str]:
        return self.give_remarks()

    @property
    def all_figures(self) -> list[Figure]:
        return list({figure.key: figure for figure in [*self.figures, *self.more_figures]}.values())

    def figure(self, key: str) -> Figure:
        for figure in self.all_figures:
            if figure.key == key:
                return figure
        raise ValueError(f'{self.title} has no figure "{key}".')

    def chart(self, key: str) -> Chart | None:
        return next((chart for chart in self.charts if chart.key == key), None)

    def table(self, key: str) -> Table:
        return next(table for table in self.tables if table.key == key)

    @cached_property
    def warnings(self) -> Sequence[str]:
        return self.caution()

    @cached_property
    def steps(self) -> Sequence[Step]:
        return self.explain()

    @cached_property
    def inputs(self) -> list[tuple[Place, Origin]]:
        return list(marked_inputs(self.study, self.reads))

    @cached_property
    def assumed(self) -> list[Place]:
        return [place for place, mark in self.inputs if mark.origin == "assumed"]

    @property
    def caveat(self) -> str:
        """The mark that goes on the page and on every export."""
        count = len(self.assumed)
        return f"Rests on {count:,} assumed input{'s' * (count != 1)}." if count else ""

    def for_print(self, chart: Chart, look: PrintStyle, what_if: str = "") -> Plot:
        """The chart standing alone, so with the study's name and the mark on assumed inputs."""
        footer = f"{chart.printed_note} {self.study.title.rstrip('.')}. {self.title}. {self.caveat} {what_if}".strip()
        return for_print(chart.plot, f"What-if: {chart.title}" if what_if else chart.title, footer, look)

    def inputs_table(self) -> Table:
        def rows() -> Rows:
            return [(place.full_label, place.written, mark.origin, mark.note) for place, mark in self.inputs]

        return Table(
            "inputs", "Inputs and their origin", [Column(c) for c in ("Input", "Value", "Origin", "Note")], rows
        )


VERDICTS = {"within": "Within the limit", "above": "Above the limit", "unknown": "No verdict"}
WAITING = "Waiting for the mean"
NO_VERDICT_IN_THE_CHART = "A dam that lies inside its limit here can still miss it, by its mean or by a further test."


def verdict_word(standing: str, is_waiting: bool = False) -> str:
    return WAITING if is_waiting else VERDICTS[standing]


def standing(value: float, limit: float) -> str:
    return "within" if value <= limit else "above"


def against_limit(value: float, limit: float) -> str:
    """Such as "2.4 times the limit of 5.00 × 10⁻⁵"."""
    written = notation.probability(limit)
    if value <= limit:
        return f"within the limit of {written}"
    if value > _JUST_ABOVE * limit:
        return f"{notation.number(value / limit, 2)} times the limit of {written}"
    return f"just above the limit of {written}"
