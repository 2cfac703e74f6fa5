"""A user's own tables, put into the study."""

from collections.abc import Iterable

from ..study.model import Origin, Study
from ..study.origins import edit, with_marks


def with_record(study: Study, dam: str, years: Iterable[int], discharges: Iterable[float]) -> Study:
    path = f"dams.{dam}.floods"
    record = [
        {"year": int(year), "discharge": float(f"{flow:.9g}")} for year, flow in zip(years, discharges, strict=True)
    ]
    return with_marks(
        edit(study, {f"{path}.record": record, f"{path}.source": None}), {f"{path}.record": Origin(origin="entered")}
    )
