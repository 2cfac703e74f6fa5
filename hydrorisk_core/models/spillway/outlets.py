"""A spillway's outlets, as the exact and the published methods each see them."""

from dataclasses import dataclass

import numpy as np

from ...caching import cached
from ...methods import spillway as method
from ...methods._checks import Array
from ...methods.capacity import Capacity, OutletGroup, Situations, available_capacity
from ...methods.events import any_of, at_least_once
from ...study.spillway import Outlets, Spillway

DAYS_A_YEAR = 365


def mechanical_failure(outlets: Outlets) -> float:
    if outlets.mechanical_failure is not None:
        return outlets.mechanical_failure
    rate = outlets.gate_failure_rate + outlets.hoist_failure_rate + outlets.drive_failure_rate
    return method.mechanical_failure(
        rate, outlets.test_interval / DAYS_A_YEAR, outlets.repair_rate, outlets.repair_time
    )


def has_gate(outlets: Outlets) -> bool:
    if outlets.gate:
        return outlets.gate == "yes"
    return outlets.needs_power or mechanical_failure(outlets) > 0 or outlets.lift_steps > 1 or outlets.flow == "orifice"


@cached(256)
def with_gates_marked(spillway: Spillway, normal_level: float) -> Spillway:
    """An outlet that would drain the normal pool must have a gate."""

    def marked(row: Outlets) -> Outlets:
        is_evident = not row.gate and row.flows_from is not None and row.flows_from < normal_level
        return row.revised(gate="yes") if is_evident else row

    return spillway.revised(outlets={key: marked(row) for key, row in spillway.outlets.items()})


def outlet_group(outlets: Outlets) -> OutletGroup:
    mechanical = mechanical_failure(outlets)
    return OutletGroup(
        count=outlets.count,
        capacity=outlets.capacity,
        failure=any_of([(1 - outlets.common_cause) * mechanical, outlets.blockage, outlets.repair_outage]),
        common_failure=outlets.common_cause * mechanical,
        needs_power=outlets.needs_power,
        steps=outlets.lift_steps,
        step_failure=outlets.step_failure,
        can_jam=has_gate(outlets),
    )


def outlet_groups(spillway: Spillway) -> list[OutletGroup]:
    return [outlet_group(outlets) for outlets in spillway.outlets.values() if outlets.count]


@cached(256)
def capacity_of(spillway: Spillway) -> Capacity:
    return available_capacity(outlet_groups(spillway), Situations.of(spillway.power_loss))


@dataclass(frozen=True)
class IndependentOutlets:
    """The published methods take every outlet as independent, with all its causes of failure in one number."""

    failures: Array
    """Each outlet does not open fully."""
    capacities: Array
    lift_failures: Array
    """Each lift of each gate, in the order of opening."""
    lift_capacities: Array

    @property
    def count(self) -> int:
        return len(self.failures)

    @property
    def are_alike(self) -> bool:
        return bool(np.ptp(self.failures) == 0 and np.ptp(self.capacities) == 0)

    def required(self, discharge: float) -> int:
        """Counted from the smallest outlet up, so that any outlets of that number will do."""
        return method.outlets_required(np.sort(self.capacities), discharge)

    def bound(self, discharge: float) -> float:
        return method.shortfall_bound(self.failures, self.required(discharge))

    def like_outlets(self, discharge: float) -> float:
        return method.homogeneous_failure(self.failures.max(), self.count, self.required(discharge))

    def in_order(self, discharge: float) -> float:
        lifts = method.outlets_required(self.lift_capacities, discharge)
        return 1.0 if lifts > len(self.lift_failures) else method.priority_failure(self.lift_failures[:lifts])


@cached(256)
def independent_outlets(spillway: Spillway) -> IndependentOutlets:
    outlets, lifts = [], []
    for group in outlet_groups(spillway):
        first = method.marginal_failure(group, spillway.power_loss)
        outlets += [(any_of([first, at_least_once(group.step_failure, group.steps - 1)]), group.capacity)] * group.count
        steps = [first] + [group.step_failure] * (group.steps - 1)
        lifts += [(failure, group.capacity / group.steps) for failure in steps] * group.count
    return IndependentOutlets(*np.array(outlets).T, *np.array(lifts).T)
