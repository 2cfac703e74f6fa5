"""Some dams of a study, set up for a walk down their river."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import numpy as np

from ...caching import cached_property
from ...methods._checks import Array
from ...study.model import Study
from ...study.placeholders import is_withheld
from ..ledger.lines import LineKey
from ..ledger.rulings import is_ruled_on
from ..ledger.threats import Scope
from ..years import Year
from .conditions import Conditions, Start, shared
from .course import Stage, course
from .loads import Loads
from .own_failures import OwnFailures, own_failures
from .passage import Exposure, exposure
from .walk import Step, Tagging, walk

EXTREMES = (0.0, 1.0)
"""A total is not monotone in a correlation, but these two span what an unknown one can do."""


@dataclass(frozen=True, eq=False)
class Basin:
    study: Study
    keys: tuple[str, ...]
    method: str
    years: list[Year]

    @cached_property
    def stages(self) -> dict[str, Stage]:
        return course(self.study, self.keys)

    @cached_property
    def _withheld(self) -> set[str]:
        return {key for key in self.keys if is_withheld(self.study, key)}

    def own(self, dam: str, structure: str | None = None) -> OwnFailures:
        return own_failures(Scope(self.study.dams[dam], self.method, structure), dam in self._withheld)

    @cached_property
    def _starts(self) -> tuple[Start, ...]:
        dams = {key: self.study.dams[key] for key in self.keys}
        return (
            *(Start("alone", key, dam.breach.concurrent_flood) for key, dam in dams.items()),
            *(
                Start("outside_dam", key, outside.concurrent_flood)
                for key, dam in dams.items()
                if (outside := dam.hazards.outside_dam)
            ),
            *(Start("basin_event", key, None) for key in self.study.basin_events),
        )

    def _correlations(self, name: str, episode: str, with_extremes: bool) -> tuple[float, ...]:
        def takes_part(key: str) -> bool:
            dam = self.study.dams[key]
            has_the_load = (dam.floods or dam.pool_frequency) if episode == "storm" else dam.hazards.earthquake
            return bool(has_the_load) or 0 < self.own(key).total(episode, "upper") < 1

        if sum(map(takes_part, self.keys)) < 2:
            return (0.0,)
        is_assumed = with_extremes and name not in self.study.model_fields_set
        return (getattr(self.study, name), *(EXTREMES if is_assumed else ()))

    def _conditions(self, with_extremes: bool) -> Conditions:
        floods = self._correlations("flood_correlation", "storm", with_extremes)
        earthquakes = self._correlations("earthquake_correlation", "earthquake", with_extremes)
        aeps = tuple(sorted({start.aep for start in self._starts if start.aep}))
        return shared(Conditions(floods, earthquakes, self._starts, aeps))

    @cached_property
    def conditions(self) -> Conditions:
        return self._conditions(with_extremes=False)

    @cached_property
    def all_conditions(self) -> Conditions:
        """With the extremes of each correlation that the study leaves empty."""
        return self._conditions(with_extremes=True)

    def conditions_of(self, side: str) -> Conditions:
        return self.all_conditions if side == "upper" else self.conditions

    def exposure(self, conditions: Conditions, dam: str, structure: str | None = None) -> Exposure:
        forced = [(conditions.number_of("alone", dam), 1.0)]
        for key, event in self.study.basin_events.items():
            number = conditions.number_of("basin_event", key)
            forced += [(number, row.probability) for row in event.failures if row.dam == dam and not structure]
        stage = self.stages[dam]
        loads = Loads(conditions.aeps, stage.usual_aep)
        own = self.own(dam, structure)
        return exposure(Exposure(own, stage.arriving, loads, stage.is_spoken_for, conditions, tuple(forced)))

    def chances_of_starts(self, side: str = "probability") -> Array:
        def chance(start: Start) -> float:
            if start.kind == "basin_event":
                return self.study.basin_events[start.key].probability
            outside = self.study.dams[start.key].hazards.outside_dam
            return (
                outside.probability
                if outside and start.kind == "outside_dam"
                else self.own(start.key).total("alone", side)
            )

        return np.array([chance(start) for start in self._starts])

    def is_ruled_out(self, dam: str, origin: Hashable) -> bool:
        """What is unanswered about a wave from there."""
        rulings = self.study.dams[dam].ledger.ruled_out
        if not (rulings and isinstance(origin, LineKey)):
            return False
        return any(is_ruled_on(origin, ruling) for ruling in rulings)

    def walk(self, tagging: Tagging, side: str = "probability", to_the_mouth: bool = False) -> Iterator[Step]:
        def side_at(dam: str, tag: Hashable) -> str:
            return "at_most" if side == "upper" and not self.is_ruled_out(dam, tag) else side

        exposures = {key: self.exposure(self.conditions_of(side), key) for key in self.keys}
        return walk(self.stages, exposures, tagging, side_at, to_the_mouth)
