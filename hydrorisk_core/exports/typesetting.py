"""What Typst does beside the report: it turns a chart into a PDF or into pixels."""

import re
from functools import cache
from typing import Any

from ..charts import printing


@cache
def fonts() -> Any:
    """Looking through the system's fonts takes longer than a chart."""
    import typst

    return typst.Fonts()


def _converted(svg: bytes, **options: Any) -> bytes:
    import typst

    source = (
        b'#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes(sys.inputs.svg), format: "svg", width: SIZE)'
    )
    width = re.search(rb'width="([\d.]+)"', svg)
    assert width
    points = f"{float(width[1]) * 72 / printing.PIXELS_PER_INCH}pt".encode()
    found = typst.compile(
        source.replace(b"SIZE", points), font_paths=fonts(), sys_inputs={"svg": svg.decode()}, **options
    )
    assert isinstance(found, bytes)
    return found


def svg_to_pdf(svg: bytes) -> bytes:
    return _converted(svg, format="pdf")


def svg_to_png(svg: bytes) -> bytes:
    return _converted(svg, format="png", ppi=printing.DPI)
