"""What a checker needs, and a reader does not: formulas, the papers' figures, the inputs, and the way to repeat it."""

import hashlib
import shlex
from collections.abc import Iterator
from dataclasses import replace
from string import ascii_uppercase

from ... import __version__
from ...analyses.verdict.guideline import guideline_note
from ...decisions.assessment import CHAPTERS
from ...study import files
from .blocks import Block, Heading, Paragraph, TableBlock
from .chapters import is_of_the_papers
from .inputs import InputTables, input_groups
from .material import Material
from .sources import SOURCES


def appendices(material: Material, suffix: str) -> Iterator[Block]:
    parts: dict[str, list[Block]] = {
        "How each figure was computed": list(_formulas(material)),
        "The papers' figures beside the exact ones": list(_published(material)),
        "Inputs": list(_inputs(material)),
        "Sources": [Paragraph(source) for source in (*SOURCES, guideline_note(material.study))],
        "Repeating this report": list(repetition(material, suffix)),
    }
    filled = [(title, blocks) for title, blocks in parts.items() if blocks]
    for letter, (title, blocks) in zip(ascii_uppercase, filled, strict=False):
        yield Heading(f"Appendix {letter}. {title}")
        yield from blocks


def _formulas(material: Material) -> Iterator[Block]:
    first_in: dict[str, str] = {}
    for result in (result for key in material.keys if (result := material.result(key)).steps):
        yield Heading(result.title, 2)
        for step in result.steps:
            if (title := first_in.setdefault(step.formula, result.title)) == result.title:
                yield step
            else:
                yield replace(step, formula="", source=f"The formula stands under “{title}”.")


def _published(material: Material) -> Iterator[Block]:
    for result in map(material.result, material.keys):
        tables = (replace(table, title=result.title) for table in result.tables if is_of_the_papers(table))
        yield from material.tables(tables, result)


def _inputs(material: Material) -> Iterator[Block]:
    tables = InputTables(material.study)
    yield Paragraph("Each input is published, assumed or entered. One that is not listed is absent, or 0.", "lead")
    for heading, paths in input_groups(material.study):
        yield Heading(heading, 2)
        yield from (TableBlock(table, material.caveat) for table in tables.of(heading, paths))


def _command(material: Material, suffix: str) -> str:
    options = material.options
    command = ["hydrorisk", "report", "study.toml", "-o", f"report{suffix}", "--paper", options.paper]
    command += ["--date", options.date.isoformat()]
    if options.is_brief:
        command.append("--brief")
    if set(options.chapters) != set(CHAPTERS):
        command += ["--chapters", ",".join(options.chapters)]
    if options.scenarios is not None:
        command += ["--scenarios", ",".join(options.scenarios)]
    if options.earlier:
        command += ["--compare", "earlier.toml"]
    return shlex.join(command)


def repetition(material: Material, suffix: str) -> Iterator[Block]:
    study = material.study
    seeds = [
        f"{part.section.seed} for {study.name_of(key)}, {part.name or name}"
        for key, dam in study.dams.items()
        for name, part in dam.structures.items()
        if part.section
    ]
    yield Paragraph(
        f"It was made by HydroRisk {__version__}. The same study and version give the same numbers. Seeds: "
        f"{'; '.join([*seeds, '0 for the bootstrap and for uncertainty samples'])}. The study's SHA-256 hash, as "
        "HydroRisk writes it out without comments, is:",
        "lead",
    )
    yield Paragraph(hashlib.sha256(files.dumps(study).encode()).hexdigest(), "code")
    yield Paragraph(
        "The PDF carries the study as an attachment, and the ZIP as a file. With it saved as study.toml, run:", "lead"
    )
    yield Paragraph(_command(material, suffix), "code")
