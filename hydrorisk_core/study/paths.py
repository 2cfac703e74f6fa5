"""One path per input, such as dams.upper.spillway.outlets.bays.hoist_failure_rate. Rows of a list count from 1."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from .. import notation
from .crest import crest_path, following_the_crest
from .fields import Spec
from .model import STARTER, Origin, Study
from .part import Part, StudyError, build, suggestion
from .variable import IN_OWN_UNIT, Variable

_CONTAINERS = ("part", "table", "variable")


@dataclass(frozen=True)
class Place:
    """Whatever a path leads to: an input, a part, a table or one of its rows."""

    path: str
    value: Any
    spec: Spec
    kind: Any
    """The class of a part or of a table's rows, or the options of a choice."""
    context: tuple[str, ...] = ()
    """The names of what it belongs to, from the outside in."""
    is_given: bool = True
    is_required: bool = False
    is_keyed: bool = False

    @property
    def key(self) -> str:
        return self.path.rpartition(".")[2]

    @property
    def full_label(self) -> str:
        return " › ".join([*self.context, self.spec.label])

    @property
    def written(self) -> str:
        """The value with its unit."""
        if isinstance(self.value, Variable):
            return self.value.describe()
        if self.value is None:
            return "–"
        if self.spec.kind == "table":
            return "1 row" if len(self.value) == 1 else f"{len(self.value):,} rows"
        if self.spec.kind in _CONTAINERS:
            return "present"
        return self._with_unit(self.spec.write(self.value))

    @property
    def written_exactly(self) -> str:
        if not self.spec.is_numeric or self.value is None:
            return self.written
        return self._with_unit(notation.exact_typeset(self.value))

    def _with_unit(self, text: str) -> str:
        return f"{text} {self.spec.unit.replace('10⁶', 'million')}".strip()

    def steps(self) -> list[str]:
        if isinstance(self.value, Part):
            return list(self.value.specs())
        if self.is_keyed:
            return list(self.value or ())
        return [str(row) for row in range(1, len(self.value) + 1)] if self.spec.kind == "table" and self.value else []

    def children(self) -> list["Place"]:
        return [self.child(step) for step in self.steps() if (self.path, step) != ("", "origins")]

    def child(self, step: str) -> "Place":
        path = f"{self.path}.{step}" if self.path else step
        if self.spec.kind != "table" and self.spec.kind in _CONTAINERS and step in self.kind.specs():
            return self._field(step, path)
        if self.is_keyed and step in (self.value or ()):
            row = self.value[step]
            return Place(path, row, Spec("part", getattr(row, "name", "") or step), self.kind, self.context)
        if (
            self.spec.kind == "table"
            and isinstance(self.value, tuple)
            and step.isascii()
            and step.isdecimal()
            and step[0] != "0"
            and int(step) <= len(self.value)
        ):
            spec = Spec("part", f"{self.spec.label}, row {step}")
            return Place(path, self.value[int(step) - 1], spec, self.kind, self.context)
        raise StudyError(f"{path} is not in the study.{suggestion(step, self.steps())}")

    def _field(self, name: str, path: str) -> "Place":
        spec = self.value.spec_of(name) if isinstance(self.value, Part) else self.kind.specs()[name]
        context = self.context
        if isinstance(self.value, Part) and name in self.value.guesses():
            spec = replace(spec, assumed=True)
        if self.spec.kind == "variable":
            spec = self._parameter(name, spec)
        elif self.path and self.key not in ("hazards", "section"):
            context = (*context, self.spec.label)
        return Place(
            path,
            getattr(self.value, name, None),
            spec,
            self.kind.type_of(name),
            context,
            is_given=self.is_given and self.value is not None and name in self.value.model_fields_set,
            is_required=self.kind.model_fields[name].is_required(),
            is_keyed=spec.kind == "table" and self.kind.is_keyed(name),
        )

    def _parameter(self, name: str, spec: Spec) -> Spec:
        own, fixed = self.spec, getattr(self.value, "distribution", "fixed") == "fixed"
        word = spec.label if name == "cov" else spec.label.lower()
        label = own.label if fixed and name == "mean" else f"{own.label}, {word}"
        if name in ("mean", "mode"):
            return replace(own, kind="number", label=label)
        return replace(spec, label=label, unit=own.unit if name in IN_OWN_UNIT else spec.unit)


def locate(study: Study, path: str = "") -> Place:
    place = Place("", study, Spec("part", "Study"), Study)
    for step in path.split(".") if path else ():
        place = place.child(step)
    return place


def exists(study: Study, path: str) -> bool:
    try:
        locate(study, path)
    except StudyError:
        return False
    return True


def value_at(study: Study, path: str) -> Any:
    """None also for a path that the study lacks."""
    return locate(study, path).value if exists(study, path) else None


def inputs(place: Place, skip: Collection[str] = ()) -> Iterator[Place]:
    """Every single value at or below a place, but for those in the tables named in `skip`."""
    if place.spec.kind not in _CONTAINERS:
        yield place
    for child in () if place.spec.kind == "table" and place.key in skip else place.children():
        yield from inputs(child, skip)


def is_within(path: str, prefix: str) -> bool:
    return not prefix or path == prefix or path.startswith(prefix + ".")


def with_values(study: Study, values: Mapping[str, Any]) -> Study:
    """The study with some paths overridden and checked together. None removes a value, a part or a row.

    A crest that moves takes its overtopping curves along.
    """
    changed = _overridden(study, values)
    return _with_curves_on_the_crest(study, changed, values.keys())


def _with_curves_on_the_crest(before: Study, after: Study, stated: Collection[str]) -> Study:
    following = dict[str, Any]()
    for key in after.dams:
        old, new = before.dams[key].crest_level if key in before.dams else None, after.dams[key].crest_level
        # No curve was measured from a placeholder crest.
        if None not in (old, new) and old != new and mark_over(before.origins, crest_path(before, key)) != STARTER:
            following |= following_the_crest(before, after, key, stated)
    return _overridden(after, following)


def mark_over(marks: Mapping[str, Origin], path: str) -> Origin | None:
    """The mark of origin at a path, or the nearest above it."""
    while path and path not in marks:
        path = path.rpartition(".")[0]
    return marks.get(path)


def _overridden(study: Study, values: Mapping[str, Any]) -> Study:
    changes = [(path.split("."), value) for path, value in values.items()]
    return _rebuild(locate(study), changes) if changes else study


def _rebuild(place: Place, changes: list[tuple[list[str], Any]]) -> Any:
    if isinstance(place.value, tuple):
        content: dict[str, Any] = dict(zip(place.steps(), place.value, strict=True))
    else:
        content = place.value.given() if isinstance(place.value, Part) else dict(place.value or {})
    deeper: dict[str, list[tuple[list[str], Any]]] = {}
    for (step, *rest), value in changes:
        if rest:
            deeper.setdefault(step, []).append((rest, value))
            continue
        if not place.is_keyed or value is None:
            place.child(step)
        content[step] = value
    for step, below in deeper.items():
        if any(steps == [step] for steps, _ in changes):
            raise StudyError(f"{place.path}.{step}".lstrip(".") + " is set both as a whole and in part.")
        child = place.child(step)
        if child.spec.kind not in _CONTAINERS:
            raise StudyError(f"{child.path} is a single value, and has no {below[0][0][0]}.")
        content[step] = _rebuild(child, below)
    content = {step: value for step, value in content.items() if value is not None}
    if place.spec.kind == "table":
        return content if place.is_keyed else list(content.values())
    return build(place.kind, content, place.path)


def differences(before: Place, after: Place) -> Iterator[tuple[Place | None, Place | None]]:
    """The smallest places at which two studies differ. A row that only one of them has is paired with None."""
    if before.value is after.value or (before.value == after.value and before.steps() == after.steps()):
        return
    old, new = before.steps(), after.steps()
    if after.is_keyed:
        kept = [step for step in old if step in after.value]
        comparable = kept == new[: len(kept)]
    else:
        comparable = old == new and bool(old)
    if not comparable:
        yield before, after
        return
    in_old, in_new = set(old), set(new)
    for step in dict.fromkeys(old + new):
        if step in in_old and step in in_new:
            if (before.path, step) != ("", "origins"):
                yield from differences(before.child(step), after.child(step))
        else:
            yield (before.child(step), None) if step in in_old else (None, after.child(step))
