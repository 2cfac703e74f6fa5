"""How a whole study lies in a workbook: a sheet for each kind of part or table, drawn from the declarations."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from .fields import Spec
from .model import Study
from .part import Part
from .variable import Variable

CONTENTS, LEFT_EMPTY, LEVELS_AS_SAVED = "Contents", "Left empty", "Levels as saved"
KEY, INPUT, PATH, VALUE = "Key", "Input", "Path", "Value"
ANY_ROW = "*"
_OWNERS = {
    "dams": "Dam",
    "outlets": "Outlets",
    "shapes": "Shape",
    "structures": "Structure",
    "modes": "Failure mode",
    "steps": "Step",
    "zones": "Zone",
    "events": "Event",
    "basin_events": "Event",
    "scenarios": "Scenario",
}
_TITLES = {
    "Links for an accident that starts here": "Links by origin",
    "Upstream dam outside the study": "Dam outside the study",
}
USUAL = (
    *("Study", "Dams", "Design floods", "Annual peaks", "Outlets", "Reservoir", "Level and storage", "Structures"),
    *("Failure modes", "Gravity section", "Gravity section inputs", "Upstream face", "Downstream face"),
    *("Hazard curve", "Consequences"),
)
"""The sheets that most studies need, which come first."""


@dataclass(frozen=True)
class SheetLayout:
    title: str
    route: tuple[str, ...]
    """The steps from the study to what the sheet holds, with ANY_ROW for the key of each owner."""
    shape: str
    """part, keyed, rows, variables (of the part at the route) or changes."""
    kind: type[Part]
    help: str = ""

    @property
    def row_kind(self) -> type[Part]:
        return Variable if self.shape == "variables" else self.kind

    @property
    def fields(self) -> dict[str, Spec]:
        """The single values in a row."""
        specs = {} if self.shape == "changes" else self.row_kind.specs()
        return {name: spec for name, spec in specs.items() if spec.kind not in ("part", "table", "variable", "paths")}

    @property
    def owner_headings(self) -> list[str]:
        owners = [_OWNERS[self.route[at - 1]] for at, step in enumerate(self.route) if step == ANY_ROW]
        taken = set(map(heading, self.fields.values()))
        return [f"{owner} that it belongs to" if owner in taken else owner for owner in owners]

    @property
    def own_headings(self) -> list[str]:
        """What tells the rows of one owner apart."""
        if self.route == ("origins",):
            return [PATH]
        return {"keyed": [KEY], "variables": [INPUT], "changes": [PATH, VALUE]}.get(self.shape, [])

    @property
    def headings(self) -> list[str]:
        return [*self.owner_headings, *self.own_headings, *map(heading, self.fields.values())]

    @property
    def variables(self) -> dict[str, str]:
        """The headings of a part's random inputs, by name."""
        return {name: heading(spec) for name, spec in self.kind.specs().items() if spec.kind == "variable"}


def heading(spec: Spec) -> str:
    return f"{spec.label} ({spec.unit})" if spec.unit else spec.label


def _below(kind: type[Part], route: tuple[str, ...], title: str) -> Iterator[SheetLayout]:
    if (variables := SheetLayout(f"{title} inputs", route, "variables", kind)).variables:
        yield variables
    for name, spec in kind.specs().items():
        label, inner = _TITLES.get(spec.label, spec.label), kind.type_of(name)
        if spec.kind == "paths":
            yield SheetLayout(label, (*route, name), "changes", kind, spec.help)
        elif spec.kind in ("part", "table"):
            shape = "part" if spec.kind == "part" else "keyed" if kind.is_keyed(name) else "rows"
            if (layout := SheetLayout(label, (*route, name), shape, inner, spec.help)).fields:
                yield layout
            yield from _below(inner, (*route, name, ANY_ROW) if shape == "keyed" else (*route, name), label)


@cache
def layouts() -> tuple[SheetLayout, ...]:
    """Each owner's sheet comes before those of what it owns."""
    return SheetLayout("Study", (), "part", Study), *_below(Study, (), "Study")
