"""How two studies differ, in the names that the screen shows."""

from itertools import islice

from .. import size_limits
from .model import Study
from .origins import edit
from .paths import Place, differences, exists, locate

_MOST_COUNTED = 100
_MOST_LISTED = 20
_LONGEST_VALUE = 60


def _written(place: Place) -> str:
    """With every digit, since a change can be too small to show otherwise."""
    if place.value is None:
        return "none"
    words = place.written_exactly
    return words if len(words) <= _LONGEST_VALUE else f"{words[:_LONGEST_VALUE]}…"


def change_of(before: Study, after: Study, path: str) -> str:
    old = locate(before, path)
    new = _written(locate(after, path)) if exists(after, path) else "none"
    return f"{old.full_label}: {_written(old)} → {new}"


def edit_between(before: Study, after: Study) -> str:
    """Such as "adding Dam A", to follow the word "Undid"."""
    found = list(islice(differences(locate(before), locate(after)), _MOST_COUNTED))
    if not found:
        return "a change in the origin of inputs"
    # What was added or removed says more than the links and placeholders that followed it.
    old, new = min(found, key=lambda pair: None not in pair)
    or_more = "+" if len(found) == _MOST_COUNTED else ""
    others = "one other change" if len(found) == 2 else f"{len(found) - 1}{or_more} changes"
    more = f", and {others} with it" if len(found) > 1 else ""
    if old is None or new is None:
        place = old or new
        assert place
        return f"{'removing' if old else 'adding'} {place.full_label}{more}"
    return f"the change of {change_of(before, after, old.path)}{more}"


def _what_if_called(name: str) -> str:
    return f"What-if “{name}”" if name else "What-if"


def what_if_caption(name: str, changes: list[str]) -> str:
    listed = "; ".join(changes[:_MOST_LISTED])
    left = len(changes) - _MOST_LISTED
    more = f"; and {left} more" if left > 0 else ""
    return f"{_what_if_called(name)}, not the study. {listed}{more}."


def marked_as_a_what_if(shown: Study, name: str, changes: list[str]) -> Study:
    """Its title and description say what it is, wherever it is reported or opened again."""
    title = f"{_what_if_called(name)}: {shown.title}"
    description = f"{what_if_caption(name, changes)} Every figure here includes these changes.\n\n{shown.description}"
    return edit(shown, {"title": title[: size_limits.TEXT], "description": description.strip()[: size_limits.TEXT]})
