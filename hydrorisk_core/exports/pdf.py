"""The report as a PDF. Typst gets it as data, so no text of the user's is ever read as markup."""

import json
import tempfile
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from .. import __version__
from ..analyses.result import VERDICTS, Step
from ..locations import ASSETS
from . import table_layout
from .document.blocks import Block, ChartBlock, TableBlock
from .document.material import PAPERS
from .document.outline import ROLES, Outline
from .mathematics import Piece, paragraphs
from .typesetting import fonts

_TALL = 380
"""In pixels: about four tenths of a page."""


def _piece(piece: Piece) -> dict[str, Any]:
    return {"tree": piece.tree, "alone": piece.stands_alone} if piece.is_mathematics else {"words": piece.source}


def _data(block: Block) -> dict[str, Any]:
    if isinstance(block, Step):
        return asdict(block) | {
            "kind": "Step",
            "formula": [list(map(_piece, each)) for each in paragraphs(block.formula)],
        }
    if isinstance(block, ChartBlock):
        chart = {"title": block.chart.title, "file": f"{block.number}.svg", "note": block.note}
        return {"kind": "Chart", "tall": block.printed["layout"]["height"] > _TALL, **chart}
    if isinstance(block, TableBlock):
        columns, rows = block.table.columns, block.printed_rows()
        heads = [
            {"text": table_layout.heading(column), "width": width, "number": column.kind != "text"}
            for column, width in zip(columns, table_layout.widths(columns, rows), strict=True)
        ]
        return {
            "kind": "Table",
            "title": block.table.title,
            "columns": heads,
            "rows": rows,
            "points": table_layout.points(columns, rows),
            "whole": table_layout.is_kept_whole(columns, rows),
            "note": block.note,
        }
    return {"kind": type(block).__name__, **asdict(block)}


def pdf(outline: Outline, svgs: Mapping[int, bytes]) -> bytes:
    import typst

    studies = outline.studies
    data = {
        "title": outline.study.title,
        "description": outline.study.description,
        "caveat": outline.caveat,
        "version": __version__,
        "paper": PAPERS[outline.options.paper],
        "date": {name: getattr(outline.options.date, name) for name in ("year", "month", "day")},
        "written_date": outline.options.written_date,
        "attached": list(studies),
        "roles": ROLES,
        "above": VERDICTS["above"],
        "has_contents": bool(outline.contents),
        "blocks": list(map(_data, outline.blocks)),
    }
    contents = {
        "report.typ": (ASSETS / "report.typ").read_bytes(),
        "logo.svg": (ASSETS / "logo.svg").read_bytes(),
        "report.json": table_layout.unbroken(json.dumps(data, ensure_ascii=False)).encode(),
        **{name: text.encode() for name, text in studies.items()},
        **{f"{number}.svg": svg for number, svg in svgs.items()},
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, content in contents.items():
            (Path(folder) / name).write_bytes(content)
        written = typst.compile(Path(folder) / "report.typ", font_paths=fonts())
    assert isinstance(written, bytes)
    return written
