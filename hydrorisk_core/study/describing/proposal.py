"""A study with some changes laid over it, which can be read before it is valid."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..fields import Spec
from ..model import RATED, STARTER, TIED, Study
from ..part import Part
from ..paths import exists, is_within, locate, mark_over, value_at

_ANY_NUMBER = Spec("number", "")


@dataclass(frozen=True)
class Proposal:
    study: Study
    values: Mapping[str, Any]

    def touches(self, path: str) -> bool:
        return any(is_within(path, stated) or is_within(stated, path) for stated in self.values)

    def is_made_up(self, path: str) -> bool:
        """It is a placeholder or is tied to the pool or to a rating, and no change replaces it."""
        is_marked = mark_over(self.study.origins, path) in (STARTER, TIED, RATED)
        return is_marked and exists(self.study, path) and locate(self.study, path).is_given and not self.touches(path)

    def value(self, path: str) -> Any:
        for stated, found in self.values.items():
            if is_within(path, stated):
                for step in filter(None, path.removeprefix(stated).split(".")):
                    found = _step_into(found, step)
                return found
        return value_at(self.study, path)

    def number(self, path: str) -> float | None:
        """None for whatever is missing or no number, which the study's own checks will name."""
        try:
            return _ANY_NUMBER.read(self.value(path))
        except ValueError:
            return None

    def real_number(self, path: str) -> float | None:
        return None if self.is_made_up(path) else self.number(path)

    def real_column(self, table: str, name: str) -> list[float]:
        """Empty unless the table is real, and the column holds two numbers or more and nothing else."""
        rows = [] if self.is_made_up(table) else self.value(table) or []
        cells = [self.number(f"{table}.{row}.{name}") for row in range(1, len(rows) + 1)]
        numbers = [cell for cell in cells if cell is not None]
        return numbers if len(numbers) == len(cells) > 1 else []


def _step_into(container: Any, step: str) -> Any:
    if isinstance(container, Part):
        return getattr(container, step, None)
    if isinstance(container, Mapping):
        return container.get(step)
    is_a_row = isinstance(container, Sequence) and step.isdecimal() and 0 < int(step) <= len(container)
    return container[int(step) - 1] if is_a_row else None
