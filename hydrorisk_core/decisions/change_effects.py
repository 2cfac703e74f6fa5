"""How far each change between two studies moves a dam, tried from both ends."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

from .. import notation
from ..analyses.verdict.guideline import what_is_tested
from ..models.verdict.accounts import Account
from ..models.verdict.verdicts import Verdicts
from ..progress import Progress, tracked
from ..study.comparing import Change, by_part, with_replacements_joined
from ..study.model import Study
from ..study.paths import with_values

P = notation.probability
_MOST_WEIGHED = 40
_PART_OF_A_DAM = 3
"""Steps along a path."""
_NOTICEABLE = 0.005
_LEAST_WEIGHT = 1e-12
"""Of a change that moves only a bound. It still ranks above those that move nothing."""


@dataclass(frozen=True)
class Effect:
    """Of one change, on the dam that it moves most."""

    change: Change
    weight: float = 0.0
    """How far it moves the dam, in limits."""
    dam: str | None = None
    without: float | None = None
    now: float | None = None
    remark: str = ""
    turns: frozenset[str] = frozenset()
    """The dams that pass as stated on only one side of it."""
    stands_alone: bool = True


def _differ(old: float, new: float) -> bool:
    return not math.isclose(old, new, rel_tol=_NOTICEABLE)


def _passes(account: Account | None) -> bool:
    return account is None or (account.bounds.upper <= account.limit and not account.lacking)


def _move(study: Study, old: Account | None, new: Account | None) -> tuple[float, str]:
    """Of one test: how far in limits, and the words for whatever the dam's probability does not show."""
    either = new or old
    assert either
    name, is_the_whole = study.name_of(either.dam), not (either.structure or either.test)
    tested = f"{name} ({what_is_tested(study, either)})"
    if old is None or new is None:
        return _LEAST_WEIGHT, f"It {'drops' if old else 'adds'} the test of {tested}."
    weight = max(abs(new.bounds.probability / new.limit - old.bounds.probability / old.limit), _LEAST_WEIGHT)
    whose = name if is_the_whole else tested
    if _differ(old.bounds.probability, new.bounds.probability):
        figures = f"from {P(old.bounds.probability)} to {P(new.bounds.probability)}, against {P(new.limit)}"
        return weight, "" if is_the_whole else f"It takes {tested} {figures}."
    if _differ(old.bounds.upper, new.bounds.upper):
        return weight, f"It moves the most that {whose} can be, from {P(old.bounds.upper)} to {P(new.bounds.upper)}."
    if _differ(old.limit, new.limit):
        return weight, f"It moves the limit of {whose}, from {P(old.limit)} to {P(new.limit)}."
    return 0.0, ""


def _effect_on(dam: str, change: Change, without: Verdicts, made: Verdicts) -> Effect:
    old, new = ({test.account.key: test.account for test in each.of(dam).tests} for each in (without, made))
    tests = [
        (_passes(old.get(key)) != _passes(new.get(key)), *_move(made.study, old.get(key), new.get(key)))
        for key in old | new
    ]
    _, weight, remark = max(tests, key=lambda test: test[:2])
    passed, passes = without.sums_are_within(dam), made.sums_are_within(dam)
    if passed != passes:
        # What turns a verdict outweighs whatever only moves a figure by less than the limit.
        weight += 1
        remark += f" Without it, the dam would {'pass' if passed else 'not pass'} as stated."
    if not weight:
        return Effect(change)
    failure_without, failure = without.river.failure_of(dam), made.river.failure_of(dam)
    turns = frozenset([dam] if passed != passes else [])
    return Effect(change, weight, made.study.name_of(dam), failure_without, failure, remark.strip(), turns)


def _largest(change: Change, without: Verdicts, made: Verdicts) -> Effect:
    effects = [_effect_on(dam, change, without, made) for dam in made.study.dams if dam in without.study.dams]
    largest = max(effects, key=lambda effect: effect.weight, default=Effect(change))
    others = [effect.dam for effect in effects if effect.dam and effect.turns and effect is not largest]
    remark = f"{largest.remark} It turns {notation.listing(others)} too." if others else largest.remark
    return replace(largest, remark=remark, turns=frozenset().union(*(effect.turns for effect in effects)))


def _effect(change: Change, before: Verdicts, now: Verdicts) -> Effect:
    if change.path.startswith("uncertainty"):
        return Effect(change, remark="It moves only the means.")
    try:
        effect = _largest(change, Verdicts(with_values(now.study, change.taken_back), with_mean=False), now)
    except ValueError:
        return Effect(change, remark="It cannot be taken back by itself.", stands_alone=False)
    if effect.turns:
        return effect
    # Of two changes that each suffice, neither is missed when it is taken back.
    with suppress(ValueError):
        alone = _largest(change, before, Verdicts(with_values(before.study, change.made), with_mean=False))
        if any(before.sums_are_within(dam) != now.sums_are_within(dam) for dam in alone.turns if dam in now.study.dams):
            return replace(alone, remark=f"{alone.remark} That is as the only change to the earlier study.".strip())
    return effect


def effects_of(earlier: Study, later: Study, changes: list[Change], progress: Progress) -> list[Effect]:
    """The largest first. Changes that only go together, and very many, are weighed by the part that holds them."""
    before, now = Verdicts(earlier, with_mean=False), Verdicts(later, with_mean=False)
    changes = with_replacements_joined(earlier, later, changes)
    for depth in (_PART_OF_A_DAM, 2, 1):
        if len(changes) > _MOST_WEIGHED:
            changes = by_part(earlier, later, changes, depth)
    effects = [_effect(change, before, now) for change in tracked(changes, progress)]
    stuck = [each.change for each in effects if not each.stands_alone]
    parts = [each for each in by_part(earlier, later, stuck, _PART_OF_A_DAM) if each not in stuck]
    return sorted([*effects, *(_effect(part, before, now) for part in parts)], key=lambda effect: -effect.weight)
