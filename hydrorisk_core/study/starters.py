"""Placeholders that let a part or a row be added before it is known."""

from typing import Any

from .describing.datum import following_the_real_levels
from .describing.proposal import Proposal
from .model import STARTER, Study
from .origins import with_marks
from .part import StudyError
from .paths import locate, with_values
from .placeholders import with_narrow_marks


def add_starter(study: Study, path: str, values: dict[str, Any] | None = None) -> Study:
    """Add a missing part, or with `values` a row. It takes the dam's own datum."""
    values = dict(locate(study, path).spec.starter if values is None else values)
    if path.endswith(".reservoir"):
        values = _above_the_sills(study, path, values)
    added = with_marks(with_values(study, {path: values}), {path: STARTER})
    return on_the_dams_datum(with_narrow_marks(added), path)


def _above_the_sills(study: Study, path: str, values: dict[str, Any]) -> dict[str, Any]:
    """A reservoir is valid only with its surcharge pool above every sill."""
    spillway = study.dams[path.split(".")[1]].spillway
    sills = [row.sill_level for row in spillway.outlets.values()] if spillway else []
    rise = max((sill - values["normal_level"] for sill in sills if sill is not None), default=0)
    levels = {name: values[name] + rise for name in ("normal_level", "surcharge_level", "crest_level")}
    return values | levels | {"storage": [row | {"level": row["level"] + rise} for row in values["storage"]]}


def on_the_dams_datum(study: Study, path: str) -> Study:
    if not path.startswith("dams."):
        return study
    try:
        return with_values(study, following_the_real_levels(Proposal(study, {}), ".".join(path.split(".")[:2])))
    except StudyError:
        return study
