"""A study's inputs as tables, with names in place of the keys by which its parts refer to each other."""

from collections.abc import Iterator
from typing import Any

from ...analyses.result import Column, Table
from ...study.fields import Spec
from ...study.model import Origin, Study
from ...study.origins import marked_inputs
from ...study.part import distinct_names
from ...study.paths import Place, locate

_MOST_DAMS_APART = 20
_NOT_INPUTS = ("dams", "origins", "format", "pinned", "scenarios", "uncertainty")
_GATE_INPUTS = ("gates", "events")


def input_groups(study: Study) -> list[tuple[str, list[str]]]:
    """Headings, each with the paths that are listed under it."""
    dams = [(name, [f"dams.{key}"]) for key, name in study.distinct_names().items()]
    return [
        *(dams if len(dams) <= _MOST_DAMS_APART else [("The dams", ["dams"])]),
        ("The study as a whole", [name for name in study.specs() if name not in _NOT_INPUTS]),
    ]


class InputTables:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._known: dict[str, dict[str, str]] = {}

    def of(self, heading: str, paths: list[str]) -> Iterator[Table]:
        """The single values, and then each input that is a table itself."""
        marked = list(marked_inputs(self._study, paths))
        rows = [
            (place.full_label.removeprefix(f"{heading} › "), self._written(place), mark.origin, mark.note)
            for place, mark in marked
        ]
        columns = [Column(label) for label in ("Input", "Value", "Origin", "Note")]
        yield Table("inputs", f"Inputs: {heading}", columns, lambda: rows)
        yield from (self._rows_table(place, mark) for place, mark in marked if place.spec.kind == "table")

    def _names(self, path: str) -> dict[str, str]:
        if path not in self._known:
            self._known[path] = distinct_names(locate(self._study, path).value or {})
        return self._known[path]

    def _named(self, value: Any, spec: Spec, holder: str) -> Any:
        return self._names(spec.referred_table(holder)).get(value, value) if spec.refers_to else value

    def _cell(self, value: Any, spec: Spec, holder: str) -> Any:
        return spec.write(value) if spec.kind == "flag" else self._named(value, spec, holder)

    def _written(self, place: Place) -> str:
        if place.spec.kind == "table":
            return f"{len(place.value):,} row{'s' * (len(place.value) != 1)}, below"
        if place.spec.kind == "keys":
            gates, events = (
                self._names(f"dams.{place.path.split('.')[1]}.fault_tree.{table}") for table in _GATE_INPUTS
            )
            return "; ".join(gates.get(key) or events.get(key, key) for key in place.value)
        return str(self._named(place.written, place.spec, place.path))

    def _rows_table(self, place: Place, mark: Origin) -> Table:
        specs = place.kind.specs()
        kinds = {"probability": "probability", "number": "number"}
        columns = [
            Column(spec.label, "level" if spec.unit == "m" else kinds.get(spec.kind, "text"), spec.unit)
            for spec in specs.values()
        ]
        rows = [
            [self._cell(getattr(row, name), spec, place.path) for name, spec in specs.items()] for row in place.value
        ]
        return Table(place.path, place.full_label, columns, lambda: rows, f"{mark.origin.capitalize()}. {mark.note}")
