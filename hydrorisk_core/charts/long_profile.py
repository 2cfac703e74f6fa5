"""The river from the side, as a film: pools against their crests, breaches, and waves on their way.

It is not to scale. Every dam has the same height and the same freeboard, so that a pool's last metres can be seen.
The dams stand one unit apart, and heights are in dams.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..methods._checks import Array
from . import style
from .style import Plot

POINTS_A_REACH = 24
_USUAL, _CREST, _HIGHEST = 0.6, 1.0, 1.35
_BED = np.array([-1.0, -0.45, 0.0]), np.array([1.2, 0.8, 0.0])
"""From the dam above to this one."""
_DROP = _BED[1][0]
_FIRST, _LAST = -0.72, 0.4
"""Where the drawing starts above the first dam, and ends below the last."""
_DAM = np.array([-0.045, -0.012, 0.012, 0.045]), np.array([0.0, 1.0, 1.0, 0.0])
_STUMP = 0.2
_DEEPEST = 0.4
_POOL_COLOUR = "#9fd2f1"
_FRAME_MILLISECONDS = 110


@dataclass(frozen=True)
class ProfileDam:
    name: str
    levels: tuple[float, float, float] | None
    """Its floor, usual pool and crest."""
    below: str
    """What is said of the reach below it."""


@dataclass(frozen=True)
class DamNow:
    pool: float | None
    breach: float
    """How far it has opened, from 0 to 1."""
    words: Sequence[str]
    reach: Array
    """The flow at `POINTS_A_REACH` places below it, as shares of the storm's largest."""


@dataclass(frozen=True)
class Moment:
    label: str
    dams: Sequence[DamNow]


def _height(dam: ProfileDam, now: DamNow) -> float:
    if dam.levels is None or now.pool is None:
        return _USUAL * (1 - now.breach)
    floor, usual, crest = dam.levels
    if now.pool <= crest:
        return float(np.interp(now.pool, [floor, min(usual, crest), crest], [0, _USUAL, _CREST]))
    return _CREST + (_HIGHEST - _CREST) * float(np.tanh((now.pool - crest) / max(crest - usual, 1.0)))


def _line(x: ArrayLike, y: ArrayLike, **look: object) -> Plot:
    points = {"x": np.round(np.asarray(x), 3).tolist(), "y": np.round(np.asarray(y), 3).tolist()}
    return {"type": "scatter", "mode": "lines", "hoverinfo": "skip", **points, **look}


def _area(x: ArrayLike, y: ArrayLike, colour: str, opacity: float = 1.0) -> Plot:
    return _line(x, y, fill="toself", fillcolor=style.faded(colour, opacity), line={"color": colour, "width": 1})


def _reach(place: int, flows: Array, is_last: bool) -> Plot:
    along = np.linspace(0, _LAST if is_last else 1 + _BED[0][1], POINTS_A_REACH)
    # The river runs on into the next pool, which is drawn over it.
    along, flows = (along, flows) if is_last else (np.append(along, 1.0), np.append(flows, 0.0))
    ground = np.interp(along - 1, *_BED) - (place + 1) * _DROP
    water = ground + 0.02 + _DEEPEST * np.clip(flows, 0, 1) ** 0.8
    return _area(place + np.append(along, along[::-1]), np.append(ground, water[::-1]), style.BLUE, 0.8)


def _pool(place: int, height: float) -> Plot:
    shore = max(float(np.interp(height, _BED[1][::-1], _BED[0][::-1])), -1.0 if place else _FIRST)
    x = np.array([0.0, max(shore, _BED[0][1]), shore])
    y = [*np.interp(x, *_BED), height, height]
    return _area(place + np.append(x, [shore, 0.0]), np.array(y) - place * _DROP, _POOL_COLOUR)


def _moving(dams: Sequence[ProfileDam], moment: Moment) -> list[Plot]:
    traces, words = [], []
    for place, (dam, now) in enumerate(zip(dams, moment.dams, strict=True)):
        left = _DAM[1] * (1 - (1 - _STUMP) * now.breach) - place * _DROP
        traces += [
            _pool(place, _height(dam, now)),
            _reach(place, now.reach, is_last=place == len(dams) - 1),
            _area(place + _DAM[0], left, style.RED if now.breach else style.GREY),
        ]
        words.append("<br>".join([f"<b>{style.text(dam.name, 22, 1)}</b>", *map(style.text, now.words)]))
    places = np.arange(len(dams))
    labels = _line(places + 0.02, _HIGHEST - places * _DROP, text=words, textposition="top center")
    return [*traces, labels | {"mode": "text"}]


def _ground(count: int) -> Plot:
    corners = [_FIRST, *(place + x for place in range(count) for x in _BED[0][1:]), count - 1 + _LAST]
    x = np.array(corners)
    y = np.interp(x - np.ceil(x), *_BED) - np.ceil(x) * _DROP
    return _area(np.append(x, x[[-1, 0]]), np.append(y, [y[-1] - 0.1] * 2), style.EARTH, 0.2)


def _marks(dams: Sequence[ProfileDam]) -> tuple[list[Plot], list[Plot]]:
    """Each dam's outline as it was built and the level of its crest, and the words beside them."""
    traces, notes = [], list[Plot]()
    dots, note = {"color": style.GREY, "width": 1.2, "dash": "dot"}, {"showarrow": False, "font": {"size": 11}}
    for place, dam in enumerate(dams):
        floor = -place * _DROP
        traces.append(_line(place + _DAM[0], floor + _DAM[1], line=dots | {"dash": "solid"}))
        traces.append(_line([place + _FIRST, place + 0.05], [floor + _CREST] * 2, line=dots))
        if dam.levels:
            words = f"crest {dam.levels[2]:g} m"
            notes.append({"x": place + 0.05, "y": floor + _CREST, "text": words, "xanchor": "left", **note})
        if place < len(dams) - 1:
            words = style.text(dam.below, 24)
            notes.append({"x": place + 0.2, "y": floor - 0.35, "text": words, "yanchor": "top", **note})
    return traces, notes


def long_profile(dams: Sequence[ProfileDam], summary: Moment, film: Sequence[Moment]) -> Plot:
    """It opens on the summary, which is also what a print shows."""
    count, moving, (marks, notes) = len(dams), _moving(dams, summary), _marks(dams)
    x, y = (_FIRST, count - 1 + _LAST + 0.05), (-(count - 1) * _DROP - 0.45, _HIGHEST + 0.15 + 0.24 * count)
    traces = [_ground(count), *moving, *marks]
    plot = style.drawing(traces, x, y, 400, annotations=notes, showlegend=False, dragmode=False)
    moments, numbers = [*film, summary], list(range(1, 1 + len(moving)))
    frames = [{"name": str(n), "traces": numbers, "data": _moving(dams, each)} for n, each in enumerate(moments)]
    return style.with_a_film(plot, frames, [each.label for each in moments], _FRAME_MILLISECONDS)
