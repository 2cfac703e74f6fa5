"""Made-up values that let a part be added, or one of its tables replaced, before the rest of it is known."""

from collections.abc import Mapping, Sequence
from typing import Any

from .model import STARTER, Study
from .origins import with_marks
from .part import build
from .paths import Place, locate, with_values

_LEVELS = {"normal_level": 0.75, "surcharge_level": 0.8, "crest_level": 0.85}
_FACES = ("upstream_face", "downstream_face")


def add_starter(study: Study, path: str) -> Study:
    """Add a missing part, on the dam's own datum. Its values are marked assumed until they are replaced."""
    place, dam = locate(study, path), study.dams[path.split(".")[1]]
    values = dict(place.spec.starter)
    if place.key == "section" and dam.reservoir:
        values["base_level"] = dam.reservoir.crest_level - values["upstream_face"][-1][1]
        values["pool_level"] = values["pool_level"] | {"mean": dam.reservoir.normal_level}
    if place.key == "reservoir":
        sills = [row.sill_level for row in dam.spillway.outlets.values()] if dam.spillway else []
        rise = max((sill - values["normal_level"] for sill in sills if sill is not None), default=0)
        values |= {name: values[name] + rise for name in _LEVELS}
        values["storage"] = [row | {"level": row["level"] + rise} for row in values["storage"]]
    return with_marks(with_values(study, {path: values}), {path: STARTER})


def making_room(study: Study, table: Place, rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """What must move for a table's new rows to be valid, since neither could be changed before the other."""
    if table.key not in ("storage", *_FACES) or len(rows) < 2:
        return {}
    owner = locate(study, table.path.rpartition(".")[0])
    first, last = (build(table.kind, rows[row], f"{table.path}.{row % len(rows) + 1}") for row in (0, -1))
    if table.key == "storage":
        if all(first.level <= getattr(owner.value, name) < last.level for name in _LEVELS):
            return {}
        levels = {name: round(first.level + share * (last.level - first.level), 2) for name, share in _LEVELS.items()}
        return {f"{owner.path}.{name}": value for name, value in {**levels, "start_level": None}.items()}
    other = owner.child(_FACES[table.key == _FACES[0]])
    *lower, top = other.value
    if last.y == top.y:
        return {}
    return {other.path: [*([corner.x, round(corner.y * last.y / top.y, 3)] for corner in lower), [top.x, last.y]]}
