"""The report's body: a chapter for each dam, and then those of the river as a whole."""

from collections.abc import Iterator
from dataclasses import replace

from ...analyses.catalogue import TITLES
from ...analyses.result import Column, Result, Table
from ...analyses.verdict.ledger import ledger_tables_of
from ...analyses.verdict.sentences import caution_warnings, verdict_sentence, verdict_warnings
from ...decisions.root_causes import root_cause
from ...models.verdict.verdicts import verdicts_of
from ...progress import Progress, tracked
from .blocks import Block, Heading, Paragraph
from .material import Material

_MOST_DAMS_APART = 20
"""On a longer river, a dam that has only its ledger gets no chapter."""


def body(material: Material, progress: Progress) -> Iterator[Block]:
    study, by_dam = material.study, {key: list[str]() for key in material.study.dams}
    for key in (key for key in material.keys if "." in key):
        by_dam[key.split(".")[1]].append(key)
    has_ledgers = "overview" in material.keys and len(study.dams) <= _MOST_DAMS_APART
    dams = [dam for dam, keys in by_dam.items() if keys or has_ledgers]
    for part in tracked([*dams, *(f".{key}" for key in material.keys if "." not in key)], progress):
        if part in by_dam:
            yield from _dam(material, part, by_dam[part], has_ledgers)
        else:
            yield from _of_the_river(material, part[1:], has_ledgers)


def _dam(material: Material, dam: str, keys: list[str], with_its_ledger: bool) -> Iterator[Block]:
    study = material.study
    verdicts, name = verdicts_of(study), study.distinct_names()[dam]
    yield Heading(name)
    yield Paragraph(verdict_sentence(verdicts, dam), verdicts.of(dam).standing)
    yield from map(Paragraph, filter(None, [root_cause(study, dam)]))
    yield from material.warnings([*verdict_warnings(verdicts, dam), *caution_warnings(verdicts, dam)], name)
    if with_its_ledger:
        yield from material.tables(ledger_tables_of(verdicts, dam), material.overview)
    for key in keys:
        result, (analysis, _, *structure) = material.result(key), key.split(".")
        of_a_structure = [material.study.dams[dam].structures[each].name or each for each in structure]
        yield Heading(": ".join([TITLES[analysis], *of_a_structure]), 2)
        yield Paragraph(f"{result.summary} {result.caveat}".strip(), "lead")
        if result.verdict and len(result.verdict.steps) > 1:
            yield Paragraph(f"To the verdict: {result.verdict.written_steps}", "note")
        yield from _contents(material, result, name)


def _of_the_river(material: Material, key: str, has_ledgers: bool) -> Iterator[Block]:
    result = material.result(key)
    if key == "overview":
        tables = [table for table in result.tables if not (has_ledgers and table.key.startswith("ledger"))]
        result = replace(result, title="The dams side by side", tables=tables, figures=())
    yield Heading(result.title)
    yield Paragraph(f"{result.summary} {result.caveat}".strip(), "lead")
    yield from _contents(material, result)


def is_of_the_papers(table: Table) -> bool:
    return table.key == "comparison"


def _contents(material: Material, result: Result, about: str = "") -> Iterator[Block]:
    yield from material.tables([_figures_table(result)], result)
    yield from material.warnings(result.warnings, about)
    charts = list(material.charts(result.charts, result))
    tables = list(material.tables((table for table in result.tables if not is_of_the_papers(table)), result))
    yield from charts[:1]
    yield from tables
    yield from charts[1:]


def _figures_table(result: Result) -> Table:
    # A part of a verdict is not set against the limit by itself.
    rows = [
        (each.label, each.written, each.written_interval or None, None if result.verdict else each.limit)
        for each in result.figures
    ]
    columns = [Column("Figure"), Column("Value"), Column("95 % interval"), Column("Limit", "probability", "a year")]
    used = [column.label for index, column in enumerate(columns) if any(row[index] is not None for row in rows)]
    return Table("figures", "Headline figures", columns, lambda: rows).with_columns(used)
