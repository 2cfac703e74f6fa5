"""A what-if: some inputs overridden on top of a study, which stays as it is stated."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..caching import cached_property
from . import scenarios
from .changes import change_of, marked_as_a_what_if, what_if_caption
from .model import Study
from .origins import carrier
from .part import StudyError
from .paths import differences, exists, is_within, locate, value_at


@dataclass(frozen=True)
class WhatIf:
    study: Study
    values: Mapping[str, Any] = field(default_factory=dict)
    name: str = ""
    """Of the scenarios that it shows, until a slider is moved."""

    def __bool__(self) -> bool:
        return bool(self.values)

    @cached_property
    def shown(self) -> Study:
        """Always worked out from the study, so that the way by which the sliders came here leaves no trace."""
        return scenarios.what_if(self.study, self.values) if self.values else self.study

    @cached_property
    def changes(self) -> list[str]:
        return [change_of(self.study, self.shown, path) for path in self.values]

    @property
    def caption(self) -> str:
        return what_if_caption(self.name, self.changes) if self else ""

    @cached_property
    def as_a_study(self) -> Study:
        return marked_as_a_what_if(self.shown, self.name, self.changes)

    @classmethod
    def of_scenarios(cls, study: Study, keys: Iterable[str]) -> "WhatIf":
        keys = list(keys)
        name = " + ".join(study.scenarios[key].name or key for key in keys)
        return cls(study, scenarios.changes_of(study, keys).values, name).checked()

    def slid(self, values: Mapping[str, Any]) -> "WhatIf":
        """An earlier override follows the new one as the study's own value would, a curve its crest for instance."""
        moved = scenarios.what_if(self.shown, values)
        now = {path: value_at(moved, path) for path in (*self.values, *values)}
        for path in [path for path in now if now[path] == value_at(self.study, path)]:
            others = {each: value for each, value in now.items() if each != path}
            if (without := self._valid(self.study, others)) is not None and value_at(without.shown, path) == now[path]:
                now = others
        return self if now == self.values else WhatIf(self.study, now).checked()

    def carried_to(self, study: Study) -> "WhatIf":
        """On an edited study. What the edit has stated, removed or made impossible is no longer overridden."""
        if not self or study == self.study:
            return WhatIf(study, self.values, self.name)
        pairs = differences(locate(self.study), locate(study))
        edited = [carrier(self.study, before.path) for before, _ in pairs if before]
        kept = {
            path: value
            for path, value in self.values.items()
            if exists(study, path) and not any(is_within(path, each) for each in edited)
        }
        if (whole := self._valid(study, kept)) is not None:
            is_still_the_scenario = kept == self.values and study.scenarios == self.study.scenarios
            return WhatIf(study, whole.values, self.name if is_still_the_scenario else "")
        carried = WhatIf(study)
        for path, value in kept.items():
            carried = self._valid(study, {**carried.values, path: value}) or carried
        return carried

    def checked(self) -> "WhatIf":
        _ = self.shown
        return self

    @staticmethod
    def _valid(study: Study, values: Mapping[str, Any]) -> "WhatIf | None":
        try:
            return WhatIf(study, values).checked()
        except StudyError:
            return None
