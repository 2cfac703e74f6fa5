"""Applying and saving scenarios."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from .crest import on_one_crest
from .following import followed
from .model import Dam, Study
from .origins import edit
from .part import StudyError, suggestion
from .paths import exists, locate, with_values
from .tables import distinct_name, new_key


@dataclass(frozen=True)
class Changes:
    values: dict[str, Any]
    skipped: list[str]
    """A sentence for each change whose input is gone."""


def scenario_key(study: Study, name: str) -> str:
    """A scenario may be called by its key or by its name."""
    keys = {scenario.name: key for key, scenario in study.scenarios.items()} | {key: key for key in study.scenarios}
    if name not in keys:
        raise StudyError(f'The study has no scenario "{name}".{suggestion(name, study.scenarios)}')
    return keys[name]


def changes_of(study: Study, keys: Iterable[str]) -> Changes:
    """The changes of some scenarios together. Two that set one input differently cannot be combined."""
    values: dict[str, Any] = {}
    parts: list[dict[str, Any]] = []
    skipped = []
    for key in keys:
        scenario = study.scenarios[key]
        parts.append({})
        for path, given in scenario.changes.items():
            value = None if given == "" else given
            if not exists(study, path):
                dam = [*path.split("."), ""][1]
                gone = f'the dam "{dam}"' if path.startswith("dams.") and dam not in study.dams else "that input"
                skipped.append(
                    f"“{scenario.name or key}” changes {path}, but {gone} is no longer in the study. Its other "
                    "changes apply."
                )
            elif values.setdefault(path, value) != value:
                raise StudyError(f"{path} is set differently by two of the scenarios.")
            else:
                parts[-1][path] = value
    return Changes(on_one_crest(study, parts), skipped)


def what_if(study: Study, values: Mapping[str, Any]) -> Study:
    """The study with some paths overridden. Taking a response away does not take its threat away with it."""
    changed = followed(study, edit(study, values), values.keys())
    reopened = {
        f"dams.{key}.ledger.not_assessed": [*dam.ledger.not_assessed, *({"name": name} for name in lost)]
        for key, dam in (changed.dams.items() if None in values.values() else ())
        if key in study.dams and (lost := list(_lost_responses(study.dams[key], dam)))
    }
    return with_values(changed, reopened)


def _lost_responses(before: Dam, after: Dam) -> Iterator[str]:
    if before.fault_tree and not after.fault_tree:
        yield before.fault_tree.name_of(before.fault_tree.top)
    for key, structure in before.structures.items():
        name, left = structure.name or key, after.structures.get(key)
        if left is None:
            yield name
            continue
        if structure.section and not left.section:
            yield f"{name}: stability"
        for each, mode in structure.modes.items():
            if each not in left.modes:
                yield f"{name}: {mode.name or each}"
            elif any(step.branch_of or step.otherwise for step in mode.steps.values()):
                # With a step of a tree that forks, a whole path to failure can go.
                gone = (step.name or key for key, step in mode.steps.items() if key not in left.modes[each].steps)
                yield from (f"{name}: {mode.name or each}: {step}" for step in gone)


def with_scenarios(study: Study, keys: Iterable[str]) -> Study:
    return what_if(study, changes_of(study, keys).values)


def with_new_scenario(baseline: Study, name: str, values: Mapping[str, Any], **details: str) -> Study:
    name = distinct_name(baseline, "scenarios", name)
    changes = {path: "" if value is None else value for path, value in values.items()}
    scenario = {
        "name": name,
        "changes": changes,
        **{field: text for field, text in details.items() if text.strip()},
    }
    return edit(baseline, {f"scenarios.{new_key(name, baseline.scenarios)}": scenario})


def described(study: Study, changed: Study, path: str) -> tuple[str, str, str]:
    """An input's name, and its value in each study."""
    before = locate(study, path)
    return before.full_label, before.written, locate(changed, path).written if exists(changed, path) else "removed"
