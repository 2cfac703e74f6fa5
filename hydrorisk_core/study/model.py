"""The study, its dams, and the river that joins them."""

from collections.abc import Iterator, Mapping
from typing import Literal

import numpy as np

from .. import size_limits
from ..caching import cached_property
from . import fault_tree, floods, reservoir, section, spillway
from . import fields as f
from .breach import Breach, Reach
from .classes import ConsequenceClass, Limits
from .consequences import Consequences, Losses, has_ranges, require_failure_is_worse
from .decisions import USACE_GUIDELINE, RiskLimit, Scenario, Uncertain
from .failure_mode import FailureMode
from .fault_tree import FaultTree
from .floods import Floods
from .guideline import Guideline
from .hazards import Hazards
from .ledger import LedgerNotes
from .part import Part, Problem, distinct_names, suggestion
from .pool_frequency import PoolFrequency
from .reservoir import Reservoir
from .section import GravitySection
from .spillway import Spillway
from .step_gates import check_step_gates

FORMAT = 1
CORRELATIONS = ("flood_correlation", "earthquake_correlation")


class Structure(Part):
    name: str = f.text("Name")
    consequence_class: ConsequenceClass | None = f.choice("Class", None, help="Left empty, it is the dam's.")
    probability: float | None = f.annual(
        "Probability, entered",
        None,
        help="If given, it replaces what the reservoir's floods and the earthquakes give for this structure.",
    )
    modes: Mapping[str, FailureMode] = f.table(
        "Failure modes",
        {},
        50,
        help="Those under the pool need a pool-frequency curve, or floods, a spillway and a reservoir.",
    )
    section: GravitySection | None = f.part("Gravity section", starter=section.STARTER)


class DamProbability(Part):
    dam: str = f.text("Dam", f.REQUIRED, refers_to="dams")
    probability: float = f.probability("Probability that it fails")


class Dam(Part):
    name: str = f.text("Name")
    consequence_class: ConsequenceClass = f.choice(
        "Class", "I", assumed=True, help="I (CC3) has the gravest consequences, and IV (CC1) the least."
    )
    downstream: str | None = f.text("Next dam downstream", None, refers_to="dams")
    prior: float | None = f.annual(
        "Own failure probability",
        None,
        help="From the dam's own causes, without a breach upstream. If given, it replaces the computed one.",
    )
    induced: float | None = f.probability(
        "Induced probability",
        None,
        lowest=1e-4,
        help="That this dam's failure destroys the next one downstream. Left empty, it is computed by routing "
        "the breach, or else taken as 1.",
    )
    induced_overrides: tuple[DamProbability, ...] = f.table(
        "Links for an accident that starts here",
        help="Replaces the link into a dam further down, in the scenario table alone.",
    )
    floods: Floods | None = f.part("Floods", starter=floods.STARTER)
    spillway: Spillway | None = f.part("Spillway", starter=spillway.STARTER)
    reservoir: Reservoir | None = f.part("Reservoir", starter=reservoir.STARTER)
    pool_frequency: PoolFrequency | None = f.part(
        "Entered pool", help="It replaces the routed pool. Gate rates and waves do not move it."
    )
    hazards: Hazards = f.part("Other hazards", Hazards())
    structures: Mapping[str, Structure] = f.table("Structures", {}, 50)
    counts_intervention: bool = f.flag(
        "Intervention counts", True, help="Cleared, every event tree takes intervention to fail."
    )
    fault_tree: FaultTree | None = f.part("Fault tree", starter=fault_tree.STARTER)
    consequences: Consequences = f.part("Consequences", Consequences())
    breach: Breach = f.part("Breach", Breach())
    reach: Reach | None = f.part("Reach to the next dam", starter={"travel_time": 1})
    ledger: LedgerNotes = f.part("Ledger", LedgerNotes())

    @property
    def is_routed(self) -> bool:
        return bool(self.reservoir and self.floods and self.spillway)

    @property
    def parts_for_its_peaks(self) -> list[str]:
        """That it takes to set floods against the spillway. A volume has a peak only by the reservoir's shapes."""
        return ["spillway", "floods", *(["reservoir"] if self.floods and self.floods.duration else [])]

    @property
    def has_a_pool(self) -> bool:
        """How often its pool rises how high is known: it is entered, or routed."""
        return self.is_routed or self.pool_frequency is not None

    @property
    def crest_level(self) -> float | None:
        return next((part.crest_level for part in (self.reservoir, self.pool_frequency) if part), None)

    @property
    def span_of_the_pool(self) -> tuple[float, float]:
        """The lowest that the year's highest pool can be, and the highest that is described."""
        spans = [(self.reservoir.normal_level, self.reservoir.storage[-1].level)] if self.reservoir else []
        if self.pool_frequency:
            spans.append((self.pool_frequency.rows[0].level, self.pool_frequency.rows[-1].level))
        lows, highs = zip(*spans or [(-np.inf, np.inf)], strict=True)
        return min(lows), max(highs)

    @property
    def usual_level(self) -> float | None:
        """With no reservoir described, it is the pool that half the years exceed, or else the curve's first."""
        if self.reservoir:
            return self.reservoir.usual_level
        line = self.pool_frequency.band.median if self.pool_frequency else None
        return float(np.interp(0.0, line.quantiles, line.levels)) if line else None

    @cached_property
    def modes(self) -> dict[str, FailureMode]:
        """Of all its structures, by their paths from the dam."""
        return {
            f"structures.{owner}.modes.{key}": mode
            for owner, part in self.structures.items()
            for key, mode in part.modes.items()
        }

    @property
    def accident_tree(self) -> FaultTree | None:
        """Its fault tree, unless that only gives event trees their steps."""
        return self.fault_tree if self.fault_tree and self.fault_tree.top_is_an_accident else None

    @property
    def has_consequences(self) -> bool:
        return bool(self.consequences.given()) or any(mode.has_consequences for mode in self.modes.values())

    @property
    def tables_of_losses(self) -> tuple[tuple[Losses, ...], ...]:
        stated = self.consequences
        return stated.with_failure, stated.without_failure, *(mode.with_failure for mode in self.modes.values())

    @property
    def has_ranges_of_lives(self) -> bool:
        return any(map(has_ranges, self.tables_of_losses))

    @property
    def is_linked(self) -> bool:
        """Its own probability comes from its pool, which needs something that the pool can destroy."""
        parts = self.structures.values()
        return self.has_a_pool and any(
            part.section or any(m.load == "pool" for m in part.modes.values()) for part in parts
        )

    def check(self) -> None:
        self._check_sills()
        if self.reach and self.breach.attenuation < 1:
            raise Problem("breach.attenuation", "lowers the wave on its way, and so does the reach. Give one of them")
        self._check_the_pool()
        self._check_consequences()
        check_step_gates(self.modes, self.fault_tree)
        has_curve = self.hazards.earthquake and self.hazards.earthquake.hazard
        for key, structure in self.structures.items():
            for name in (name for name, mode in structure.modes.items() if mode.load == "earthquake" and not has_curve):
                raise Problem(f"structures.{key}.modes.{name}.load", "is earthquake, but the dam has no hazard curve")
        self._check_tree_links()

    def _check_sills(self) -> None:
        if not (self.spillway and self.reservoir):
            return
        for key, row in self.spillway.outlets.items():
            if row.sill_level is not None and row.sill_level >= self.reservoir.surcharge_level:
                raise Problem(
                    f"spillway.outlets.{key}.sill_level",
                    f"is {row.sill_level:g}, but must lie below the surcharge pool",
                )

    def _check_tree_links(self) -> None:
        if not self.fault_tree:
            return
        for key, node in self.fault_tree.nodes.items():
            place = f"fault_tree.{'gates' if hasattr(node, 'inputs') else 'events'}.{key}"
            link = getattr(node, "link", None)
            if node.structure and node.structure not in self.structures:
                raise Problem(f"{place}.structure", f'is "{node.structure}", but the dam has no such structure')
            if link in ("spillway", "combinations") and not (self.spillway and self.floods):
                raise Problem(f"{place}.link", f"is {link}, but the dam lacks floods or a spillway")
            if link == "reservoir" and not self.is_linked:
                raise Problem(
                    f"{place}.link", "is reservoir, but the dam lacks a reservoir, floods, a spillway or a failure mode"
                )
            if link == "reservoir" and getattr(node, "probability", None) is not None:
                raise Problem(f"{place}.probability", "cannot override a structure's result. Enter it on the structure")
            if link == "stability" and not self.structures[node.structure or ""].section:
                raise Problem(f"{place}.link", "is stability, but the structure has no gravity section")

    def _check_the_pool(self) -> None:
        if self.reservoir and self.pool_frequency and self.pool_frequency.crest_level is not None:
            raise Problem("pool_frequency.crest_level", "is given, and so is the reservoir's crest. Keep one of them")

    def _check_consequences(self) -> None:
        without = self.consequences.without_failure
        if without and not self.has_a_pool:
            raise Problem(
                "consequences.without_failure", "needs a pool-frequency curve, or floods, a spillway and a reservoir"
            )
        for path, mode in self.modes.items():
            if mode.load == "pool":
                require_failure_is_worse(
                    mode.with_failure, mode.lives, without, f"{path}.with_failure", f"{path}.lives"
                )
        for number, row in enumerate(self.consequences.people_at_risk, 1):
            if row.warning_time is None and row.distance is not None and not (self.reach and self.reach.length):
                raise Problem(
                    f"consequences.people_at_risk.{number}.distance",
                    "gives a warning time only with a reach that has a length. Describe that, or enter the time",
                )


class BasinEvent(Part):
    """One flood or earthquake that strikes several dams. Such events exclude each other."""

    name: str = f.text("Name")
    probability: float = f.annual("Event probability")
    failures: tuple[DamProbability, ...] = f.table(
        "Dams that it strikes", help="In that year this replaces the dam's own probability. Other dams keep theirs."
    )


class Origin(Part):
    origin: Literal["published", "assumed", "entered"] = f.choice("Origin")
    note: str = f.text("Note")


STARTER = Origin(origin="assumed", note="A starter value, not yet replaced.")
"""A placeholder. It gives way to any real entry, and while it stands its dam has no verdict."""
OFFERED = Origin(origin="assumed", note="An invented value, offered as a start. It is not this dam's.")
COPIED = Origin(origin="assumed", note="Copied from another dam.")
ACCEPTED = Origin(origin="assumed", note="A starter value, accepted as an assumption.")
TIED = Origin(origin="assumed", note="An invented value that follows the reservoir's levels.")
RATED = Origin(origin="entered", note="Read from its rating at the surcharge pool, which it follows.")


class Study(Part):
    format: int = f.integer("Format", f.REQUIRED, FORMAT, FORMAT)
    title: str = f.text("Title", "Untitled study")
    description: str = f.text("Description")
    verdict_method: Literal["exact", "published"] = f.choice(
        "Method behind the verdict",
        "exact",
        help="For each dam's own probability. Failures are always carried downstream exactly.",
    )
    published_total: Literal["union", "sum"] = f.choice(
        "Published cascade total",
        "union",
        help="The paper's eq. 8 takes the union of the dams' probabilities, but its printed figures take their sum.",
    )
    flood_correlation: float = f.share(
        "Correlation of the dams' floods",
        0.9,
        assumed=True,
        help="At 1 every dam has its rare flood in the same year, and at 0 they have nothing in common. Left empty, "
        "it is 0.9, and a dam is within its limit only if it also is at 0 and at 1.",
    )
    earthquake_correlation: float = f.share(
        "Correlation of the dams' earthquakes",
        0.9,
        assumed=True,
        help="At 1 every dam is shaken hardest by the same earthquake. Left empty, it is 0.9, and a dam is within its "
        "limit only if it also is at 0 and at 1.",
    )
    guideline: Guideline = f.part("Guideline", Guideline())
    limits: Limits = f.part("Class limits", Limits())
    dams: Mapping[str, Dam] = f.table("Dams", {}, size_limits.DAMS)
    basin_events: Mapping[str, BasinEvent] = f.table("Basin-wide events", {}, 50)
    scenarios: Mapping[str, Scenario] = f.table("Scenarios and measures", {}, 200)
    uncertainty: tuple[Uncertain, ...] = f.table("Uncertain inputs", most=200)
    risk_limits: tuple[RiskLimit, ...] = f.table("Limit lines", (USACE_GUIDELINE,), 10, assumed=True)
    pinned: tuple[str, ...] = f.keys("Sliders pinned for presenting", ())
    currency: str = f.text("Currency", "million EUR", help="The unit of every cost.")
    discount_rate: float = f.share("Discount rate", 0.04, maximum=0.5, slider=(0, 0.15), assumed=True)
    origins: Mapping[str, Origin] = f.table(
        "Origins", {}, help="Keyed by path. A mark covers everything below its path; the longest path wins."
    )

    @property
    def has_further_tests(self) -> bool:
        """Some verdict rests on more than the dam's own probability of failure."""
        structures = (part for dam in self.dams.values() for part in dam.structures.values())
        return bool(self.guideline.life_limits) or any(part.consequence_class for part in structures)

    def name_of(self, dam: str) -> str:
        return self.dams[dam].name or dam

    def distinct_names(self) -> dict[str, str]:
        return distinct_names(self.dams)

    def class_of(self, dam: str, structure: str | None = None) -> str:
        own = self.dams[dam].structures[structure].consequence_class if structure else None
        return own or self.dams[dam].consequence_class

    def goes_by_its_class(self, dam: str, structure: str | None = None) -> bool:
        """A structure with a class of its own keeps that limit under any guideline."""
        has_its_own = structure and self.dams[dam].structures[structure].consequence_class
        return bool(has_its_own) or not self.guideline.in_force.failure

    def limit_of(self, dam: str, structure: str | None = None) -> float:
        if self.goes_by_its_class(dam, structure):
            return self.limits.of(self.class_of(dam, structure))
        return self.guideline.in_force.failure or 0.0

    @property
    def river_lines(self) -> tuple[RiskLimit, ...]:
        """The preset line gives way to a guideline that judges lives."""
        return () if self.guideline.life_limits and "risk_limits" not in self.model_fields_set else self.risk_limits

    def below(self, dam: str) -> Iterator[str]:
        """The dams downstream, nearest first."""
        following = self.dams[dam].downstream
        while following is not None:
            yield following
            following = self.dams[following].downstream

    def above(self, dam: str) -> list[str]:
        """The dams upstream, nearest first."""
        found = list(self.feeders[dam])
        for key in found:
            found.extend(self.feeders[key])
        return found

    @cached_property
    def feeders(self) -> dict[str, list[str]]:
        """The dams directly upstream of each."""
        feeders: dict[str, list[str]] = {key: [] for key in self.dams}
        for key, dam in self.dams.items():
            if dam.downstream is not None:
                feeders[dam.downstream].append(key)
        return feeders

    def check(self) -> None:
        for key, dam in self.dams.items():
            if dam.downstream is not None:
                self._require_dam(f"dams.{key}.downstream", dam.downstream)
        self._refuse_loops()
        for key, dam in self.dams.items():
            self._check_listed(f"dams.{key}.induced_overrides", dam.induced_overrides)
            for row, override in enumerate(dam.induced_overrides, 1):
                if override.dam not in self.below(key):
                    raise Problem(
                        f"dams.{key}.induced_overrides.{row}.dam", f"is not downstream of {self.name_of(key)}"
                    )
        for key, event in self.basin_events.items():
            self._check_listed(f"basin_events.{key}.failures", event.failures)
        if (total := sum(event.probability for event in self.basin_events.values())) > 1:
            raise Problem("basin_events", f"exclude each other, but their probabilities add up to {total:g}")

    def _require_dam(self, place: str, key: str) -> None:
        if key not in self.dams:
            raise Problem(place, f'is "{key}", but there is no such dam.{suggestion(key, self.dams)}')

    def _check_listed(self, place: str, rows: tuple[DamProbability, ...]) -> None:
        seen = set()
        for number, row in enumerate(rows, 1):
            self._require_dam(f"{place}.{number}.dam", row.dam)
            if row.dam in seen:
                raise Problem(f"{place}.{number}.dam", f'lists "{row.dam}" a second time')
            seen.add(row.dam)

    def _refuse_loops(self) -> None:
        reaches_the_mouth: set[str] = set()
        for start in self.dams:
            course: dict[str, None] = {}
            key: str | None = start
            while key is not None and key not in reaches_the_mouth:
                if key in course:
                    loop = [*list(course)[list(course).index(key) :], key]
                    raise Problem(
                        f"dams.{loop[-2]}.downstream",
                        f"makes a loop in the river: {' → '.join(map(self.name_of, loop))}",
                    )
                course[key] = None
                key = self.dams[key].downstream
            reaches_the_mouth.update(course)
