"""The lines that a dam's description calls for, before anything is computed."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...caching import cached_property
from ...study.crest import answers_overtopping
from ...study.model import Dam
from ..findings import MissingParts, NoPool, NoResponse
from .lines import Line, LineKey, left_open, not_described


@dataclass(frozen=True)
class Scope:
    """What a ledger is kept for: a dam, or one of its structures by itself."""

    dam: Dam
    method: str = "exact"
    structure: str | None = None

    @property
    def structures(self) -> list[str]:
        return [self.structure] if self.structure else list(self.dam.structures)

    @property
    def computed_structures(self) -> list[str]:
        return [key for key in self.structures if self.dam.structures[key].probability is None]

    @property
    def has_combinations(self) -> bool:
        """Its floods are judged by the design combinations, since no curve answers for its pool."""
        return bool(self.dam.floods and self.dam.spillway and not self.dam.is_linked)

    def name_of(self, structure: str) -> str:
        return self.dam.structures[structure].name or structure

    @cached_property
    def answered(self) -> dict[str, set[str]]:
        """The threats that each structure has a failure mode for."""
        return {
            key: {
                "overtopping" if answers_overtopping(self.dam, name, mode) else mode.load
                for name, mode in part.modes.items()
            }
            for key, part in self.dam.structures.items()
        }

    def lacking(self, *parts: str) -> MissingParts:
        return MissingParts(tuple(part for part in parts if getattr(self.dam, part) is None))

    def lacking_to_pass_floods(self) -> MissingParts:
        """A dam that is judged by its pool needs its reservoir too."""
        parts = ("floods", "spillway", "reservoir") if self.dam.is_linked else ("floods", "spillway")
        return self.lacking(*parts)


def _line(key: LineKey, is_described: object) -> Line:
    return Line(key) if is_described else not_described(key)


def described_lines(scope: Scope) -> Iterator[Line]:
    dam, hazards = scope.dam, scope.dam.hazards
    if not dam.is_linked:
        key = LineKey("overtopping")
        if bool(dam.floods) != bool(dam.spillway):
            yield left_open(key, scope.lacking("floods", "spillway"))
        elif dam.pool_frequency and not dam.floods:
            yield left_open(key, NoResponse("overtopping"))
        elif dam.floods or not scope.structures:
            yield _line(key, dam.floods)
    if not scope.structures:
        yield not_described(LineKey("pool"))
        yield _line(LineKey("earthquake"), hazards.earthquake)
    for structure in scope.structures:
        yield from structure_lines(scope, structure)
    earthquake = hazards.earthquake
    harms_outlets = earthquake and (earthquake.jamming_median or earthquake.power_loss_median)
    lacking = scope.lacking_to_pass_floods()
    for key, is_described in (
        (LineKey("outlets"), harms_outlets or (earthquake and scope.has_combinations)),
        (LineKey("weather"), hazards.weather and hazards.weather.acts),
    ):
        yield left_open(key, lacking) if is_described and lacking.parts else _line(key, is_described)
    yield from (Line(LineKey("further", item=key)) for key in hazards.further)
    if hazards.outside_dam:
        yield Line(LineKey("outside_dam"))
    yield _line(LineKey("fault_tree"), dam.accident_tree)


def structure_lines(scope: Scope, structure: str) -> Iterator[Line]:
    dam, part, answered = scope.dam, scope.dam.structures[structure], scope.answered[structure]
    overtopping, pool = LineKey("overtopping", structure), LineKey("pool", structure)
    unrouted = scope.lacking("floods", "spillway", "reservoir")
    if dam.is_linked:
        yield Line(overtopping)
    elif "overtopping" in answered:
        yield left_open(overtopping, unrouted)
    elif not (dam.floods or dam.spillway):
        yield _line(overtopping, part.section and part.section.pool_level.is_random)
    has_gate = dam.fault_tree and any(gate.structure == structure for gate in dam.fault_tree.gates.values())
    if part.probability is not None:
        yield Line(LineKey("entered", structure))
    if "pool" in answered and not dam.is_linked:
        yield left_open(pool, NoPool() if any(mode.steps for mode in part.modes.values()) else unrouted)
    elif not (answered or part.section or has_gate or part.probability is not None):
        yield left_open(pool, NoResponse("pool", (scope.name_of(structure),)))
    elif dam.is_linked or not part.section:
        yield _line(pool, "pool" in answered or part.section)
    if part.section and not dam.is_linked:
        yield Line(LineKey("stability", structure))
    yield _line(LineKey("earthquake", structure), dam.hazards.earthquake or (part.section and part.section.intensity))
