"""Overtopping goes by the depth over the crest, so a curve that is given in elevations moves with the crest."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from .failure_mode import FailureMode
from .model import Dam, Study

NEAR_THE_CREST = 2.0
"""In metres. A mode with no mark answers overtopping if it reaches one half no further than this above the crest."""
_SAYS_OVERTOPPING = re.compile(r"over-? ?top|перелив")
_SAYS_ANOTHER_CAUSE = re.compile(
    r"piping|seepage|(internal|backward|contact) erosion|suffusion|leak|fractur|conduit|суфоз|фільтрац"
    r"|sliding|overturn|stability|uplift|slope failure|foundation failure|зсув|перекидан|стійк"
)
_DENIES_IT = re.compile(r"\b(no|non|not|without|before|below|except|excluding|без)[ -]?(over-? ?top|перелив)")


def half_depth(mode: FailureMode, crest: float) -> float:
    """How far above the crest a mode under the pool reaches one half."""
    return round(mode.half_load - (0.0 if mode.measured_from == "crest" else crest), 9)


def is_near_the_crest(mode: FailureMode, crest: float) -> bool:
    """An event tree never counts as near, since a step's slider would then change what it answers."""
    return not mode.steps and 0 <= half_depth(mode, crest) <= NEAR_THE_CREST


def _words(key: str, mode: FailureMode) -> str:
    return f"{key} {mode.name}".lower().replace("_", " ")


def is_named_overtopping(key: str, mode: FailureMode) -> bool:
    words = _words(key, mode)
    return bool(_SAYS_OVERTOPPING.search(words) and not _DENIES_IT.search(words))


def _sureness(key: str, mode: FailureMode) -> int:
    """That it goes by the crest: a mark counts for more than a name, and a name for more than where its curve lies."""
    return 2 if mode.threat == "overtopping" or mode.measured_from == "crest" else int(is_named_overtopping(key, mode))


def is_stated_overtopping(key: str, mode: FailureMode) -> bool:
    """The study says so, and it is not merely inferred from where the curve lies."""
    return _sureness(key, mode) > 0


def answers_overtopping(dam: Dam, key: str, mode: FailureMode) -> bool:
    if mode.load != "pool":
        return False
    if mode.threat:
        return mode.threat == "overtopping"
    if is_named_overtopping(key, mode):
        return True
    is_near = dam.crest_level is not None and is_near_the_crest(mode, dam.crest_level)
    return bool(is_near or mode.measured_from == "crest") and not _SAYS_ANOTHER_CAUSE.search(_words(key, mode))


def rises_with_the_crest(dam: Dam, structure: str, key: str) -> bool:
    """A curve that may belong to something else follows the crest down but never up, so a parapet cannot cure it."""
    crest, mode = dam.crest_level, dam.structures[structure].modes[key]
    assert crest is not None
    overtopping = [
        (owner, name, each)
        for owner, part in dam.structures.items()
        for name, each in part.modes.items()
        if answers_overtopping(dam, name, each)
    ]
    is_beside_a_surer_one = any(
        owner == structure and _sureness(name, each) > _sureness(key, mode) for owner, name, each in overtopping
    )
    is_of_something_lower = half_depth(mode, crest) < 0 and any(
        half_depth(each, crest) >= 0 for *_, each in overtopping
    )
    return not (is_beside_a_surer_one or is_of_something_lower)


def crest_path(study: Study, dam: str) -> str:
    is_entered = study.dams[dam].pool_frequency and not study.dams[dam].reservoir
    return f"dams.{dam}.{'pool_frequency' if is_entered else 'reservoir'}.crest_level"


def _modes(study: Study, dam: str) -> Iterator[tuple[str, str, FailureMode]]:
    for structure, part in study.dams[dam].structures.items():
        for key, mode in part.modes.items():
            yield f"dams.{dam}.structures.{structure}.modes.{key}", key, mode


def _structure_of(mode_path: str) -> str:
    return mode_path.split(".")[3]


def _elevations(path: str, mode: FailureMode) -> dict[str, float]:
    if mode.measured_from == "crest":
        return {}
    median = {} if mode.median is None else {f"{path}.median": mode.median}
    tables: dict[str, Sequence[Any]] = {f"steps.{key}.levels": step.levels for key, step in mode.steps.items()}
    return median | {
        f"{path}.{table}.{number}.load": row.load
        for table, rows in {"fragility": mode.fragility, **tables}.items()
        for number, row in enumerate(rows, 1)
    }


def _raised(level: Any, rise: float) -> float:
    # Rounding lets a crest that is moved back restore the very same numbers.
    return round(FailureMode.specs()["median"].read(level) + rise, 9)


def following_the_crest(before: Study, after: Study, dam: str, stated: Collection[str]) -> dict[str, Any]:
    """The further changes that a moved crest brings with it. A level among the `stated` paths stays as it is."""
    old, new = before.dams[dam], after.dams[dam]
    assert old.crest_level is not None and new.crest_level is not None
    rise = new.crest_level - old.crest_level
    earlier = {path: mode for path, _, mode in _modes(before, dam)}
    changes: dict[str, Any] = {}
    for path, key, mode in _modes(after, dam):
        if (was := earlier.get(path)) is None or not {path, f"{path}.fragility", f"{path}.steps"}.isdisjoint(stated):
            continue
        if not answers_overtopping(old, key, was if mode.threat == was.threat else mode):
            # A crest that comes near another mode's curve must not capture it.
            if answers_overtopping(new, key, was) and not mode.threat:
                changes[f"{path}.threat"] = "other"
        elif rise > 0 and mode.threat == was.threat and not rises_with_the_crest(old, _structure_of(path), key):
            if not is_stated_overtopping(key, mode):
                changes[f"{path}.threat"] = "other"
        else:
            levels, now = _elevations(path, was), _elevations(path, mode)
            moving = [each for each, level in levels.items() if each not in stated and now.get(each) == level]
            changes |= {each: _raised(levels[each], rise) for each in moving}
            changes |= _uncertain_ranges(after, levels.keys(), rise)
    return changes


def _uncertain_ranges(study: Study, levels: Collection[str], rise: float) -> dict[str, Any]:
    """The ranges of uncertainty that are given in those elevations."""
    return {
        f"uncertainty.{number}.{end}": _raised(getattr(row, end), rise)
        for number, row in enumerate(study.uncertainty, 1)
        for end in ("minimum", "maximum")
        if row.path in levels and getattr(row, end) is not None
    }


def on_one_crest(study: Study, parts: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Sets of changes that were made apart, joined. A curve that one sets rises with a crest that another moves."""
    joined = {path: value for part in parts for path, value in part.items()}
    for path in [path for path in joined if path.endswith(".crest_level") and joined[path] is not None]:
        key = path.split(".")[1]
        if (crest := study.dams[key].crest_level) is None:
            continue
        rise = _raised(joined[path], -crest)
        curves = list(_overtopping_elevations(study, key))
        for part in (part for part in parts if path not in part):
            for level in (level for curve in curves for level in curve if part.get(level) is not None):
                joined[level] = _raised(part[level], rise)
    return joined


def _overtopping_elevations(study: Study, dam: str) -> Iterator[dict[str, float]]:
    for path, key, mode in _modes(study, dam):
        owner = study.dams[dam]
        rises = answers_overtopping(owner, key, mode) and rises_with_the_crest(owner, _structure_of(path), key)
        if rises and (levels := _elevations(path, mode)):
            yield levels


def levels_that_move_together(study: Study) -> dict[str, float]:
    """Each crest with an overtopping curve in elevations, and those elevations."""
    found: dict[str, float] = {}
    for key, dam in study.dams.items():
        if dam.crest_level is not None:
            for levels in _overtopping_elevations(study, key):
                found |= {crest_path(study, key): dam.crest_level, **levels}
    return found


def require_curves_moved(study: Study, earlier: Mapping[str, float]) -> None:
    """`earlier` are the levels that moved together, before a file was edited. A curve left behind can clear a dam."""
    for key, dam in study.dams.items():
        crest, was = dam.crest_level, earlier.get(crest_path(study, key))
        if crest is None or was is None or was == crest:
            continue
        for path, name, mode in _modes(study, key):
            levels = _elevations(path, mode)
            if levels and all(earlier.get(each) == level for each, level in levels.items()):
                raise ValueError(
                    f"the crest of {study.name_of(key)} has gone from {was:g} to {crest:g} m, but the curve of "
                    f"“{mode.name or name}” has stayed where it was. Move its levels by {crest - was:+g} m too."
                )
