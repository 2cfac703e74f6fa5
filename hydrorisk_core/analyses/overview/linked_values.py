"""Values that one analysis hands to the next, and the entered ones that override them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ...models.fault_tree import linked_probability
from ...models.ledger.own_causes import computed_ledger, is_assessed
from ...models.pool.breach_wave import grown_peak
from ...models.river import routed_link
from ...models.structures import structure_failures
from ...study.model import Origin, Study
from ...study.origins import edit, origin_of, with_marks
from ...study.paths import locate
from ..result import Column, Rows, Table


@dataclass(frozen=True)
class LinkedValue:
    path: str
    label: str
    computed: float
    entered: float | None
    note: str

    @property
    def in_use(self) -> str:
        return "computed" if self.entered is None else "entered"


def _computed(study: Study, key: str) -> Iterator[tuple[str, str, float | None]]:
    dam = study.dams[key]
    own = computed_ledger(dam, study.verdict_method)
    yield "prior", "own probability (a year)", own.probability if is_assessed(own) else None
    for name, part in dam.structures.items() if dam.is_linked else ():
        if part.section or part.modes:
            yield (
                f"structures.{name}.probability",
                f"{part.name or name} (a year)",
                structure_failures(dam, name).probability,
            )
    for name, event in dam.fault_tree.events.items() if dam.fault_tree else ():
        if event.link not in (None, "reservoir"):
            yield (
                f"fault_tree.events.{name}.probability",
                f"event “{event.name or name}” (a year)",
                linked_probability(dam, event),
            )
    yield "breach.peak", "breach peak (m³/s)", grown_peak(dam)
    yield "induced", "induced probability at the next dam", routed_link(study, key)


def linked_values(study: Study) -> list[LinkedValue]:
    found = []
    for key in study.dams:
        for field, label, computed in _computed(study, key):
            if computed is not None:
                place = locate(study, f"dams.{key}.{field}")
                origin = origin_of(study, place)
                found.append(
                    LinkedValue(
                        place.path,
                        f"{study.name_of(key)}: {label}",
                        computed,
                        place.value,
                        origin.note if origin else "",
                    )
                )
    return found


def linked_table(study: Study) -> Table:
    def rows() -> Rows:
        return [
            (value.label, value.computed, value.entered, value.in_use, value.note) for value in linked_values(study)
        ]

    columns = [
        Column("Value"),
        Column("Computed", "number"),
        Column("Entered", "number"),
        Column("In use"),
        Column("Why it is entered"),
    ]
    return Table("linked", "Linked values, and which is in use", columns, rows, group="Linked values")


def with_overrides(study: Study, overrides: Mapping[str, tuple[str | None, str | None]]) -> Study:
    """Each path's entered value, or None to use the computed one, with the reason."""
    for path, (value, why) in overrides.items():
        if value and not (why or "").strip():
            raise ValueError(f"{path} needs a note of why the entered value is used.")
    edited = edit(study, {path: value or None for path, (value, _) in overrides.items()})
    return with_marks(
        edited, {path: Origin(origin="entered", note=why or "") for path, (value, why) in overrides.items() if value}
    )
