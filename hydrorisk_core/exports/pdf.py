"""The report as a PDF. Typst gets it as data, so no text of the user's is ever read as markup."""

import json
import tempfile
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from .. import __version__
from ..locations import ASSETS
from ..study import files
from . import table_layout
from .images import fonts
from .outline import PAPERS, Block, NumberedChart, NumberedTable, Outline


def _data(block: Block) -> dict[str, Any]:
    if isinstance(block, NumberedChart):
        return {"kind": "Chart", "title": block.chart.title, "file": f"{block.number}.svg", "note": block.note}
    if isinstance(block, NumberedTable):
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
            "whole": len(rows) <= table_layout.KEPT_WHOLE,
            "note": block.note,
        }
    return {"kind": type(block).__name__, **asdict(block)}


def pdf(outline: Outline, svgs: Mapping[int, bytes]) -> bytes:
    import typst

    data = {
        "title": outline.study.title,
        "description": outline.study.description,
        "caveat": outline.caveat,
        "version": __version__,
        "paper": PAPERS[outline.options.paper],
        "summary": list(map(_data, outline.summary)),
        "body": list(map(_data, outline.body)),
    }
    contents = {
        "report.typ": (ASSETS / "report.typ").read_bytes(),
        "logo.svg": (ASSETS / "logo.svg").read_bytes(),
        "report.json": table_layout.unbroken(json.dumps(data, ensure_ascii=False)).encode(),
        "study.toml": files.dumps(outline.study).encode(),
        **{f"{number}.svg": svg for number, svg in svgs.items()},
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, content in contents.items():
            (Path(folder) / name).write_bytes(content)
        written = typst.compile(Path(folder) / "report.typ", font_paths=fonts())
    assert isinstance(written, bytes)
    return written
