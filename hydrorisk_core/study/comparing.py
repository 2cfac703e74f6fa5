"""The changes from an earlier study to a later one, each of which can be taken back by itself."""

from collections.abc import Iterator
from dataclasses import dataclass

from .model import Study
from .paths import Place, differences, exists, is_within, locate


@dataclass(frozen=True)
class Change:
    path: str
    before: Place | None
    after: Place | None
    """None for a row that its study lacks."""

    @property
    def label(self) -> str:
        place = self.after or self.before
        assert place
        return place.full_label + ("" if self.before and self.after else ", added" if self.after else ", removed")

    @property
    def taken_back(self) -> dict[str, object]:
        return {self.path: self.before.value if self.before and self.before.is_given else None}

    @property
    def made(self) -> dict[str, object]:
        return {self.path: self.after.value if self.after and self.after.is_given else None}


def _whole(study: Study, path: str) -> str:
    """A table of rows, or a random input, changes as a whole."""
    steps = path.split(".")
    for end in range(1, len(steps)):
        place = locate(study, ".".join(steps[:end]))
        if place.spec.kind == "variable" or (place.spec.kind == "table" and not place.is_keyed):
            return place.path
    return path


def _at(earlier: Study, later: Study, path: str) -> Change:
    return Change(path, *(locate(study, path) if exists(study, path) else None for study in (earlier, later)))


def _changed_places(before: Place, after: Place) -> Iterator[Place]:
    for old, new in differences(before, after):
        if not (old and new and new.is_keyed):
            yield from filter(None, [new or old])
            continue
        # Rows that have changed places would hide what has changed within them.
        for key in dict.fromkeys([*old.steps(), *new.steps()]):
            pair = [table.child(key) for table in (old, new) if key in table.steps()]
            yield from _changed_places(*pair) if len(pair) == 2 else pair


def changes_between(earlier: Study, later: Study) -> list[Change]:
    """Marks of origin are no change."""
    paths = (place.path for place in _changed_places(locate(earlier), locate(later)))
    wholes = (_whole(later if exists(later, path) else earlier, path) for path in paths)
    return [_at(earlier, later, path) for path in dict.fromkeys(wholes)]


def with_replacements_joined(earlier: Study, later: Study, changes: list[Change]) -> list[Change]:
    """Rows that come into a dam's table while others leave it are one change. Apart, they describe no real dam."""
    added, removed = (
        {change.path.rpartition(".")[0] for change in changes if getattr(change, side) is None}
        for side in ("before", "after")
    )
    tables = (added & removed) - {"dams"}
    paths = (next((table for table in tables if is_within(change.path, table)), change.path) for change in changes)
    return [_at(earlier, later, path) for path in dict.fromkeys(paths)]


def by_part(earlier: Study, later: Study, changes: list[Change], depth: int) -> list[Change]:
    """Gathered into the parts that they lie in, so many steps along their paths."""
    paths = (".".join(change.path.split(".")[:depth]) for change in changes)
    return [_at(earlier, later, path) for path in dict.fromkeys(paths)]
