"""A gravity section drawn to scale, with its water, uplift, crack and resultant."""

from collections.abc import Callable, Sequence

import numpy as np

from .. import notation
from ..methods.gravity_body import Block, Void
from ..methods.outline import Outline, Point
from ..methods.stability import Section
from . import style
from .style import Plot

_HEIGHT = 440
_WATER = 4.0
"""How far the water is drawn on either side, in heights of the dam."""
_UPLIFT_SCALE = 0.25
"""Metres drawn below the base for each metre of head."""


def section_drawing(
    outline: Outline,
    base_level: float,
    solved: Section,
    headwater: float,
    tailwater: float,
    uplift: Sequence[Point],
    voids: Sequence[Void],
    joints: Sequence[float],
    block: Block,
) -> Plot:
    """Water depths are above the base; `solved` and `uplift` are those of the joint that `block` stands on."""
    width, height = outline.base_width, outline.height

    def shape(name: str, points: Sequence[Point], colour: str, fill: float = 0.0, **line: object) -> Plot:
        return {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "x": [float(x) for x, _ in points],
            "y": [base_level + float(y) for _, y in points],
            "line": {"color": colour, "width": 1.2, **line},
            "hoverinfo": "name",
            **({"fill": "toself", "fillcolor": style.faded(colour, fill)} if fill else {}),
        }

    def water(name: str, depth: float, side: int, far: float) -> Plot:
        face = (outline.upstream, outline.downstream)[side]
        wet = [*(point for point in face if point[1] < depth), (outline.edges_at(depth)[side], depth)]
        return shape(
            f"{name}, {notation.number(base_level + depth, 5)} m", [*wet, (far, depth), (far, 0)], style.SKY, 0.35
        )

    traces = [water("Pool", headwater, 0, -_WATER * height)]
    if tailwater > 0:
        traces.append(water("Tailwater", tailwater, 1, width + _WATER * height))
    traces.append(shape("Concrete", [*outline.corners, outline.corners[0]], style.GREY, 0.45) | {"showlegend": False})
    for void in voids:
        traces.append(shape("Gallery", [*void.corners, void.corners[0]], style.GREY, 0.9) | {"showlegend": False})
    for index, joint in enumerate(joints):
        ends = [(x, joint) for x in outline.edges_at(joint)]
        traces.append(shape("Joints", ends, style.GREY, dash="dot") | {"showlegend": index == 0})
    return _framed([*traces, *_on_the_joint(shape, block, solved, uplift, height)], width, height)


def _on_the_joint(
    draw: Callable[..., Plot], block: Block, solved: Section, uplift: Sequence[Point], height: float
) -> list[Plot]:
    def shape(name: str, points: Sequence[Point], *look: object, **line: object) -> Plot:
        return draw(name, [(x + block.offset, y + block.height) for x, y in points], *look, **line)

    traces, width = [], solved.base_width
    diagram = [(0, 0), *((x, -_UPLIFT_SCALE * head) for x, head in uplift), (width, 0)]
    traces.append(shape(f"Uplift, {notation.number(solved.uplift)} kN/m (head at 1:4)", diagram, style.GREEN, 0.25))
    crack = float(solved.crack_length)
    if crack > 1e-9:
        start = 0.0 if solved.resultant_from_toe < width / 2 else width - crack
        name = f"Crack, {notation.number(crack, 3)} m" if solved.equilibrium else "No equilibrium"
        traces.append(shape(name, [(start, 0), (start + crack, 0)], style.RED, width=6))
    if solved.equilibrium:
        foot, size = width - solved.resultant_from_toe, np.hypot(solved.shear_force, solved.normal_force)
        tail = (foot - 0.4 * height * solved.shear_force / size, 0.4 * height * solved.normal_force / size)
        name = f"Resultant, {notation.number(solved.resultant_from_toe, 3)} m from the toe"
        head = {"symbol": "arrow", "angleref": "previous", "size": [0, 15], "color": style.ORANGE}
        traces.append(shape(name, [tail, (foot, 0)], style.ORANGE, width=3) | {"mode": "lines+markers", "marker": head})
    return traces


def _framed(traces: list[Plot], width: float, height: float) -> Plot:
    """As large as the frame allows. The water runs out to its edges, however wide it is."""
    levels = [level for trace in traces for level in trace["y"]]
    margin = 0.02 * height
    across = style.linear_axis(
        "Distance from the heel (m)", showgrid=False, range=[-0.15 * height, width + 0.1 * height]
    )
    up = style.linear_axis("Level (m)", showgrid=False, range=[min(levels) - margin, max(levels) + margin])
    return style.plot(traces, across, up | {"scaleanchor": "x", "exponentformat": "none"}, _HEIGHT)
