"""The whole report in order: the brief, the chapters and the appendices."""

from collections.abc import Callable
from dataclasses import dataclass

from ...progress import Progress, stage, unwatched
from ...study import files
from ...study.model import Study
from .appendices import appendices, repetition
from .blocks import Block, ChartBlock, Heading, TableBlock
from .brief import brief
from .chapters import body
from .material import Material, ReportOptions

ROLES = ("Prepared by", "Checked by", "Approved by")


@dataclass(frozen=True)
class Outline:
    material: Material
    blocks: list[Block]

    @property
    def study(self) -> Study:
        return self.material.study

    @property
    def options(self) -> ReportOptions:
        return self.material.options

    @property
    def caveat(self) -> str:
        return self.material.caveat

    @property
    def tables(self) -> list[TableBlock]:
        return [block for block in self.blocks if isinstance(block, TableBlock)]

    @property
    def charts(self) -> list[ChartBlock]:
        return [block for block in self.blocks if isinstance(block, ChartBlock)]

    @property
    def contents(self) -> list[tuple[int, Heading]]:
        """The chapters, each with its place among the blocks. A brief alone needs no list of them."""
        found = [(at, block) for at, block in enumerate(self.blocks) if isinstance(block, Heading) and block.level == 1]
        return [] if self.options.is_brief else found

    @property
    def studies(self) -> dict[str, str]:
        """As TOML, by the names under which the command that repeats the report wants them."""
        named = {"study.toml": self.study, "earlier.toml": self.options.earlier}
        return {name: files.dumps(study) for name, study in named.items() if study}


def outline_of(
    study: Study,
    options: ReportOptions,
    suffix: str,
    progress: Progress = unwatched,
    draw: Callable[[ChartBlock], None] = lambda chart: None,
) -> Outline:
    if not study.dams:
        raise ValueError("The study has no dams, so there is nothing to report.")
    material, end_of_the_brief = Material(study, options, draw), 1.0 if options.is_brief else 0.7
    # A tree that is too hard is refused now, and not at each of the brief's many trials.
    for key in (key for key in material.keys if key.startswith("fault_tree.")):
        material.check(key)
    blocks = list(brief(material, stage(progress, 0, end_of_the_brief)))
    if options.is_brief:
        blocks += [Heading("Repeating this brief", 2), *repetition(material, suffix)]
    else:
        blocks += [*body(material, stage(progress, end_of_the_brief, 1)), *appendices(material, suffix)]
    outline = Outline(material, blocks)
    for number, table in enumerate(outline.tables, 1):
        table.number = number
    for number, chart in enumerate(outline.charts, 1):
        chart.number = number
    return outline
