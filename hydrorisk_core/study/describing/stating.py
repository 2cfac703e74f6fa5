"""Stating values: placeholders make room for them, and go when they are superseded. A real value is never moved."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from ..model import RATED, Origin, Study
from ..origins import edit, with_marks
from ..paths import exists, locate, mark_over
from ..placeholders import with_narrow_marks
from .datum import following_the_real_levels
from .proposal import Proposal

EXTENDED = Origin(origin="assumed", note="As entered, with a last row that carries its slope on above the crest.")
_ABOVE_THE_CREST = 3.0
_FURTHEST_EXTENSION = 0.25
"""As a share of the table's height. A crest further above it is likelier on another datum, or a slip."""
_SUPERSEDES = {
    "record": ("table", "moments", "log_moments"),
    "log_moments": ("table", "moments"),
    "moments": ("table",),
    "table": ("moments",),
    "hydrograph": ("rise_time",),
    "rating": ("sill_level",),
    "fragility": ("median", "spread"),
}
_OF_MOMENTS = re.compile(r"\.floods\.(log_)?moments\.")
_HAS_LEVELS = ("reservoir", "spillway", "structures")


def stated(study: Study, values: Mapping[str, Any]) -> Study:
    study = with_narrow_marks(study)
    values = {**values, **dict(_superseded(Proposal(study, values)))}
    steps = [path.split(".") for path in values]
    keys = {each[1] for each in steps if each[0] == "dams" and len(each) > 2 and each[2] in _HAS_LEVELS}
    marks: dict[str, Origin] = {}
    for dam in (f"dams.{key}" for key in keys & study.dams.keys()):
        extension = dict(_storage_to_the_crest(Proposal(study, values), f"{dam}.reservoir"))
        values |= extension
        moved = following_the_real_levels(Proposal(study, values), dam)
        values |= moved
        marks |= dict.fromkeys(extension, EXTENDED)
        marks |= {path: mark for path in moved if (mark := mark_over(study.origins, path))}
        marks |= {path: RATED for path in moved if path.endswith(".capacity")}
    edited = edit(study, values)
    changed = {path: mark for path, mark in marks.items() if mark_over(edited.origins, path) != mark}
    return with_marks(edited, {path: mark for path, mark in changed.items() if exists(edited, path)})


def _superseded(proposal: Proposal) -> Iterator[tuple[str, None]]:
    for path in (path for path, value in proposal.values.items() if value not in (None, [])):
        owner, _, name = (path.rpartition(".")[0] if _OF_MOMENTS.search(path) else path).rpartition(".")
        for rival in (f"{owner}.{each}" for each in _SUPERSEDES.get(name, ())):
            if proposal.is_made_up(rival):
                yield rival, None
                if owner.endswith(".floods") and proposal.value(f"{owner}.source") == locate(proposal.study, rival).key:
                    yield f"{owner}.source", None


def _storage_to_the_crest(proposal: Proposal, reservoir: str) -> Iterator[tuple[str, Any]]:
    """Surveys often end at the highest pool. A valley widens upward, so the last slope understates the storage."""
    table = f"{reservoir}.storage"
    levels, storages = (proposal.real_column(table, name) for name in ("level", "storage"))
    known = (proposal.real_number(f"{reservoir}.{name}") for name in ("normal_level", "surcharge_level", "crest_level"))
    highest = max((level for level in known if level is not None), default=None)
    if not (levels and storages) or highest is None or levels[-1] <= levels[-2]:
        return
    if 0 <= highest - levels[-1] <= _FURTHEST_EXTENSION * (levels[-1] - levels[0]):
        top, slope = highest + _ABOVE_THE_CREST, (storages[-1] - storages[-2]) / (levels[-1] - levels[-2])
        last = {"level": round(top, 3), "storage": float(f"{storages[-1] + slope * (top - levels[-1]):.9g}")}
        yield table, [*proposal.value(table), last]
