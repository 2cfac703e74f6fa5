"""Two studies side by side: which inputs changed, which verdicts, and which change did most."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from .. import notation
from ..analyses import result as r
from ..analyses.result import Chart, Column, Figure, Result, Table
from ..charts.rankings import dots
from ..models.verdict.verdicts import Verdicts, settled_verdicts
from ..progress import Progress, stage, tracked, unwatched
from ..study.comparing import Change, by_part, changes_between
from ..study.inputs_that_reach import river_paths
from ..study.model import Study
from ..study.paths import Place, with_values

P = notation.probability
TITLE = "Changes since the earlier study"
_MOST_WEIGHED, _MOST_CHARTED, _LONGEST_VALUE = 40, 12, 120
_PART_OF_A_DAM = 3
"""Steps along a path."""
_NOTICEABLE = 0.005
_MEASURES = {"counted": "its probability", "upper": "the most that it can be", "limit": "its limit"}


@dataclass(frozen=True)
class Effect:
    """Of one change, on the dam that it moves most, with every other change made."""

    change: Change
    weight: float = 0.0
    """How far it moves the dam, in limits."""
    dam: str | None = None
    without: float | None = None
    now: float | None = None
    remark: str = ""
    stands_alone: bool = True


def _standing_of(verdicts: Verdicts, dam: str) -> dict[str, float]:
    account = verdicts.of(dam).whole.account
    return {"counted": account.bounds.probability, "upper": account.bounds.upper, "limit": account.limit}


def _effect_on(dam: str, change: Change, without: Verdicts, now: Verdicts) -> Effect:
    old, new = _standing_of(without, dam), _standing_of(now, dam)
    moved = next((name for name in _MEASURES if not math.isclose(old[name], new[name], rel_tol=_NOTICEABLE)), None)
    clears = [verdicts.sums_are_within(dam) for verdicts in (without, now)]
    if not moved and clears[0] == clears[1]:
        return Effect(change)
    weight = abs(new["counted"] / new["limit"] - old["counted"] / old["limit"])
    remark = (
        f"It moves {_MEASURES[moved]}, from {P(old[moved])} to {P(new[moved])}." if moved and moved != "counted" else ""
    )
    if clears[0] != clears[1]:
        # What turns a verdict outweighs whatever only moves a figure by less than the limit.
        weight += 1
        remark += f" Without it, the dam would {'pass' if clears[0] else 'not pass'} as stated."
    return Effect(change, max(weight, 1e-12), now.study.name_of(dam), old["counted"], new["counted"], remark.strip())


def _effect(later: Study, change: Change, now: Verdicts) -> Effect:
    if change.path.startswith("uncertainty"):
        return Effect(change, remark="It moves only the means.")
    try:
        without = Verdicts(with_values(later, change.taken_back), with_mean=False)
        effects = [_effect_on(dam, change, without, now) for dam in later.dams if dam in without.study.dams]
    except ValueError:
        return Effect(change, remark="It cannot be taken back by itself.", stands_alone=False)
    return max(effects, key=lambda effect: effect.weight, default=Effect(change))


def _effects(earlier: Study, later: Study, changes: list[Change], progress: Progress) -> list[Effect]:
    """The largest first. Changes that only go together, and very many, are weighed by the part that holds them."""
    now = Verdicts(later, with_mean=False)
    for depth in (_PART_OF_A_DAM, 2, 1):
        if len(changes) > _MOST_WEIGHED:
            changes = by_part(earlier, later, changes, depth)
    effects = [_effect(later, change, now) for change in tracked(changes, progress)]
    stuck = [each.change for each in effects if not each.stands_alone]
    parts = [each for each in by_part(earlier, later, stuck, _PART_OF_A_DAM) if each not in stuck]
    return sorted([*effects, *(_effect(later, part, now) for part in parts)], key=lambda effect: -effect.weight)


def _written(place: Place | None, other: Place | None) -> str:
    if place is None or place.value is None:
        return "none"
    words = place.written_exactly
    if place.spec.kind == "table" and other and other.value and not place.is_keyed:
        own = len(set(place.value) - set(other.value))
        words += f", {own:,} of them not in the other" if own else ""
    words += "" if place.is_given else " (not given)"
    return words if len(words) <= _LONGEST_VALUE else f"{words[:_LONGEST_VALUE]}…"


def _verdict_rows(before: Verdicts, after: Verdicts) -> Iterator[tuple[Any, ...]]:
    def cells(verdicts: Verdicts, dam: str) -> tuple[Any, ...]:
        if dam not in verdicts.study.dams:
            return None, None, None, "Not in the study"
        whole = verdicts.of(dam).whole
        mean = whole.mean.probability if whole.mean else None
        return whole.account.bounds.probability, mean, whole.account.limit, r.VERDICTS[verdicts.of(dam).standing]

    for dam in dict.fromkeys([*after.study.dams, *before.study.dams]):
        yield (after if dam in after.study.dams else before).study.name_of(dam), *cells(before, dam), *cells(after, dam)


def _summary(changes: list[Change], turned: list[str], effects: list[Effect]) -> str:
    if not changes:
        return "The two studies have the same inputs." + f" Yet {notation.listing(turned)}." * bool(turned)
    told = f"{len(changes):,} input{'s have' if len(changes) > 1 else ' has'} changed since the earlier study. "
    told += f"{'; '.join(turned[:_MOST_CHARTED])}." if turned else "No verdict has changed."
    if (first := effects[0]).weight and first.without is not None and first.now is not None:
        moved = (
            first.remark
            if P(first.without) == P(first.now)
            else (f"It takes {first.dam} from {P(first.without)} to {P(first.now)} a year.")
        )
        told += f" The change that did most is “{first.change.label}”. {moved}"
    return told


def compare_studies(earlier: Study, later: Study, progress: Progress = unwatched) -> Result:
    if not earlier.dams.keys() & later.dams.keys():
        raise ValueError("The two studies have no dam in common. Dams are matched by their keys.")
    before, after = (
        settled_verdicts(earlier, stage(progress, 0, 0.4)),
        settled_verdicts(later, stage(progress, 0.4, 0.8)),
    )
    changes, rows = changes_between(earlier, later), list(_verdict_rows(before, after))
    effects = _effects(earlier, later, changes, stage(progress, 0.8, 1))
    turned = [f"{name} goes from “{old}” to “{new}”" for name, _, _, _, old, _, _, _, new in rows if old != new]
    shared = sorted(
        earlier.dams.keys() & later.dams.keys(), key=lambda dam: -after.river.failure_of(dam) / later.limit_of(dam)
    )
    charted = [dam for dam in later.dams if dam in shared[:_MOST_CHARTED]]
    series = {
        name: [each.river.failure_of(dam) for dam in charted] for name, each in (("Earlier", before), ("Now", after))
    }
    plot = partial(
        dots,
        list(map(later.name_of, charted)),
        series,
        "Probability of failure (a year)",
        list(map(later.limit_of, charted)),
        is_a_change=True,
    )
    return Result(
        later,
        TITLE,
        _summary(changes, turned, effects),
        [
            Figure("inputs_changed", "Inputs that changed", len(changes), "number"),
            Figure("verdicts_changed", "Verdicts that changed", len(turned), "number"),
        ],
        river_paths(later),
        after.standing,
        tables=[_verdicts_table(rows, earlier), _effects_table(effects), _inputs_table(changes)],
        charts=[
            Chart("earlier_and_now", "Each dam, earlier and now", plot, "The limits are those of the later study.")
        ],
    )


def _verdicts_table(rows: list[tuple[Any, ...]], earlier: Study) -> Table:
    columns = [Column("Dam")]
    for when in ("earlier", "now"):
        columns += [*(r.annual(f"{label} {when}") for label in ("Failure", "Mean", "Limit")), Column(f"Verdict {when}")]
    note = (
        f"The earlier study is “{earlier.title}”. Both are assessed by this version of HydroRisk, so its figures may "
        "differ from those in its own report."
    )
    return Table("verdicts", "The verdicts, earlier and now", columns, lambda: rows, note)


def _effects_table(effects: list[Effect]) -> Table:
    rows = [
        (each.change.label, each.dam, each.without, each.now, each.remark)
        for each in effects
        if each.weight or each.remark
    ]
    columns = [
        Column("Change"),
        Column("Dam that it moves most"),
        r.annual("Without it"),
        r.annual("With it"),
        Column("Remark", is_remark=True),
    ]
    note = (
        "Each change is taken back by itself, and ranked by how far it moves a dam against its limit. The effects do "
        "not add up. Changes that move no dam's probability or verdict are left out."
    )
    return Table("effects", "Which change did most", columns, lambda: rows, note, in_terminal=True)


def _inputs_table(changes: list[Change]) -> Table:
    rows = [(each.label, _written(each.before, each.after), _written(each.after, each.before)) for each in changes]
    columns = [Column("Input"), Column("Earlier"), Column("Now")]
    return Table("inputs_changed", "The inputs that changed", columns, lambda: rows, in_terminal=True)
