"""Whole studies from Python: what the terminal does, for a script or a notebook. docs/scripts.md describes it."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from . import notation
from .analyses.result import Chart, Figure, Result, Table
from .charts.printing import PrintStyle
from .decisions.assessment import chapters
from .exports import html_table
from .exports.text import data_headings, plain_cell, result_text
from .readers.study_workbook import load_study
from .study import files
from .study.model import Study
from .study.part import suggestion
from .study.paths import locate
from .study.scenarios import what_if

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

_Value = TypeVar("_Value")
_NOTEBOOK_STYLE = "".join(rule for rule in html_table.CSS.splitlines() if rule.startswith(".result-table"))


def load(path: str | Path) -> Study:
    return load_study(path)


def example(name: str = files.DEFAULT_EXAMPLE) -> Study:
    return files.example(name)


def change(study: Study, values: Mapping[str, Any]) -> Study:
    """A copy with some inputs overridden, as by `hydrorisk run --set`. None removes a value."""
    _require_a_study(study)
    for path in values:
        locate(study, path)
    return what_if(
        study, {path: value.tolist() if hasattr(value, "tolist") else value for path, value in values.items()}
    )


def assess(study: Study) -> Mapping[str, "StudyResult"]:
    """By the keys of `hydrorisk run --json`. Each is computed when it is first asked for."""
    _require_a_study(study)
    return _OnDemand("result", {key: partial(_view_of, compute) for key, compute in chapters(study).items()})


def _require_a_study(study: object) -> None:
    if not isinstance(study, Study):
        raise ValueError(f"{str(study)[:60]!r} is not a study. Open one with load or example.")


def _view_of(compute: Callable[[], Result]) -> "StudyResult":
    return StudyResult(compute())


class _Missing(KeyError, ValueError):
    """A mapping must raise KeyError, and all invalid input raises ValueError."""

    __str__ = ValueError.__str__


class _OnDemand(Mapping[str, _Value]):
    def __init__(self, kind: str, makers: Mapping[str, Callable[[], _Value]]) -> None:
        self._kind, self._makers = kind, {key: cache(make) for key, make in makers.items()}

    def __getitem__(self, key: str) -> _Value:
        if key not in self._makers:
            hint = suggestion(str(key), self._makers) or f" The keys are {notation.listing(self._makers, 12)}."
            raise _Missing(f'There is no {self._kind} "{key}".{hint}')
        return self._makers[key]()

    def __contains__(self, key: object) -> bool:
        return key in self._makers

    def __iter__(self) -> Iterator[str]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)

    def __repr__(self) -> str:
        return f"<{self._kind}s: {', '.join(self._makers)}>"


class StudyResult:
    def __init__(self, result: Result) -> None:
        self._result, self.title = result, result.title
        self.figures: Mapping[str, Figure] = {figure.key: figure for figure in result.all_figures}
        self.tables = _OnDemand("table", {table.key: partial(self._frame, table) for table in result.tables})
        self.charts = _OnDemand("chart", {chart.key: partial(self._plot, chart) for chart in result.charts})

    @property
    def standing(self) -> str:
        return self._result.standing

    @property
    def summary(self) -> str:
        return self._result.summary

    @property
    def warnings(self) -> list[str]:
        return list(self._result.warnings)

    @property
    def assumed(self) -> list[str]:
        return [place.path for place in self._result.assumed]

    def figure(self, key: str) -> Figure:
        return self._result.figure(key)

    def table(self, key: str) -> "pd.DataFrame":
        return self.tables[key]

    def chart(self, key: str) -> "go.Figure":
        return self.charts[key]

    def _frame(self, table: Table) -> "pd.DataFrame":
        import pandas as pd

        frame = pd.DataFrame([list(map(plain_cell, row)) for row in table.rows], columns=data_headings(table))
        # In a column, the mark on assumed inputs survives to_csv and to_excel.
        return frame.assign(Caveat=self._result.caveat) if self._result.caveat else frame

    def _plot(self, chart: Chart) -> "go.Figure":
        import plotly.graph_objects as go

        return go.Figure(self._result.for_print(chart, PrintStyle()))

    def __repr__(self) -> str:
        return result_text(self._result)

    def _repr_html_(self) -> str:
        result = self._result
        paragraphs = [result.summary, *(result.verdict.paragraphs if result.verdict else ())]
        figures = [
            ". ".join(filter(None, [f"{each.label}: {each.written}", result.remarks.get(each.key)]))
            for each in result.figures
        ]
        notes = [*(f"Warning: {warning}" for warning in result.warnings), *filter(None, [result.caveat])]
        # A notebook would set text between two dollar signs as mathematics.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><style>{_NOTEBOOK_STYLE}</style>'
            + f"<h4>{escape(result.title)}</h4>"
            + "".join(f"<p>{escape(words)}</p>" for words in paragraphs)
            + f"<ul>{''.join(f'<li>{escape(words)}</li>' for words in figures)}</ul>"
            + "".join(html_table.table_html(table) for table in result.tables[:1])
            + "".join(f"<p><em>{escape(words)}</em></p>" for words in notes)
            + "</div>"
        )
