"""A dam is within its limit if the upper sum of its ledger is, and its mean, and so for each further test."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ...caching import cached, cached_property
from ...progress import Progress, unwatched
from ...study.model import Study
from ...study.paths import locate
from ...study.placeholders import is_withheld
from ..bounds import Bounds
from ..findings import Finding, UnusableUncertainty
from ..floods import sampling_doubt
from ..ledger.cautions import percentiles_in_use
from ..ledger.river_ledgers import RiverLedgers
from ..river import River
from ..uncertain_inputs import dams_reached, fitted_records, input_marginals
from .accounts import Account, accounts
from .mean import Means, bears_on_failure, mean_run


def worst(standings: Iterable[str]) -> str:
    distinct = set(standings)
    if "above" in distinct:
        return "above"
    return "within" if distinct == {"within"} else "unknown"


@dataclass(frozen=True)
class Judged:
    """One account against its limit."""

    account: Account
    mean: Bounds | None
    is_mean_missing: bool
    """Uncertainty reaches it, but the mean is not known: not yet, or not at all."""

    @property
    def standing(self) -> str:
        standings = [self.account.bounds.standing(self.account.limit)]
        if self.mean:
            standings.append(self.mean.standing(self.account.limit))
        if self.is_mean_missing or self.account.lacking:
            standings.append("unknown")
        return worst(standings)

    @property
    def lower(self) -> float:
        return max(self.account.bounds.lower, self.mean.lower if self.mean else 0.0)

    @property
    def upper(self) -> float:
        return max(self.account.bounds.upper, self.mean.upper if self.mean else 0.0)

    @property
    def least_ratio(self) -> float:
        """To its limit. Above 1 it misses."""
        return self.lower / self.account.limit


@dataclass(frozen=True)
class Verdict:
    parts: tuple[Judged, ...]
    """The dam as a whole, and then each structure with a class of its own."""
    is_withheld: bool
    """By the engineer, or because placeholders still stand in the dam's description."""
    is_waiting: bool
    """For the mean, which can still change it."""
    mean_doubts: tuple[Finding, ...]
    life_tests: tuple[Judged, ...] = ()
    """Those of the guideline, beside the probability of failure."""

    @property
    def tests(self) -> tuple[Judged, ...]:
        return (*self.parts, *self.life_tests)

    @property
    def whole(self) -> Judged:
        return self.parts[0]

    @property
    def standing(self) -> str:
        return "unknown" if self.is_withheld else worst(test.standing for test in self.tests)

    @property
    def further_tests_not_passed(self) -> tuple[Judged, ...]:
        """They can decide the verdict, though the dam's own probability is within its limit."""
        return () if self.is_withheld else tuple(test for test in self.tests[1:] if test.standing != "within")

    @property
    def first_missed(self) -> Judged | None:
        """The test that a verdict of "above" is explained by."""
        return next((test for test in self.tests if test.standing == "above"), None)

    @property
    def only_waits(self) -> bool:
        """Nothing but the mean keeps it from being within."""
        return self.is_waiting and self.worst_ratio <= 1 and not any(test.account.lacking for test in self.life_tests)

    @property
    def worst_ratio(self) -> float:
        """Of an upper sum to its limit. A dam that is within has at most 1."""
        return max(test.upper / test.account.limit for test in self.tests)


class Verdicts:
    """Every dam's verdict, worked out when it is asked for."""

    def __init__(self, study: Study, with_mean: bool = True) -> None:
        """Without the mean, a dam that uncertain inputs reach is never within its limit."""
        self.study, self.with_mean = study, with_mean
        self._found: dict[str, Verdict] = {}

    @cached_property
    def river(self) -> River:
        return River(self.study, method=self.study.verdict_method)

    @cached_property
    def ledgers(self) -> RiverLedgers:
        return RiverLedgers(self.river)

    @cached_property
    def _uncertain(self) -> dict[str, list[Finding]]:
        """The dams that uncertainty reaches, each with what keeps its mean from being known."""
        usable = input_marginals(self.study)
        doubts: dict[str, list[Finding]] = {}

        def note(path: str, doubt: Finding | None) -> None:
            for key in dams_reached(self.study, path):
                doubts.setdefault(key, [])
                if doubt:
                    doubts[key].append(doubt)

        for row in self.study.uncertainty:
            note(row.path, None if row.path in usable else UnusableUncertainty(row.path))
        for path in fitted_records(self.study):
            note(path, sampling_doubt(locate(self.study, path).value))
        for owner, dam in self.study.dams.items():
            for path, doubt in percentiles_in_use(dam).items():
                note(f"dams.{owner}.{path}", doubt)
        return doubts

    @property
    def has_mean(self) -> bool:
        return bool(fitted_records(self.study)) or any(map(bears_on_failure, input_marginals(self.study)))

    @property
    def means(self) -> Means | None:
        return mean_run(self.study).result() if self.with_mean and self.has_mean else None

    def of(self, dam: str) -> Verdict:
        if dam not in self._found:
            self._found[dam] = self._verdict(dam, lambda: self.means)
        return self._found[dam]

    def sums_are_within(self, dam: str) -> bool:
        """As stated, and leaving the mean aside."""
        sums = accounts(self.ledgers, dam)
        return not is_withheld(self.study, dam) and all(
            each.bounds.upper <= each.limit and not each.lacking for each in sums
        )

    def roughly(self, dam: str, progress: Progress = unwatched) -> Verdict:
        """With a rough mean, for a search that tries many values near the limit."""
        return self._verdict(dam, lambda: mean_run(self.study).rough(dam, progress))

    def standing_of(self, dam: str, progress: Progress) -> str:
        """It spares as much of the mean as cannot change the answer."""
        if not self.of(dam).is_waiting:
            return self.of(dam).standing
        return self._verdict(dam, lambda: mean_run(self.study).enough_for(dam, progress)).standing

    def _verdict(self, dam: str, give_means: Callable[[], Means | None]) -> Verdict:
        doubts, is_uncertain = self._uncertain.get(dam, []), dam in self._uncertain
        means = give_means() if is_uncertain and not doubts else None
        parts = []
        for account in accounts(self.ledgers, dam):
            mean = means.failures[account.key] if means else None
            parts.append(Judged(account, mean, is_uncertain and mean is None))
        if means and means.invalid:
            doubts = [means.invalid]
        withheld = is_withheld(self.study, dam)
        is_settled = bool(withheld or doubts) or any(part.standing == "above" for part in parts)
        return Verdict(
            parts=tuple(part for part in parts if not part.account.test),
            is_withheld=withheld,
            is_waiting=is_uncertain and means is None and not is_settled,
            mean_doubts=tuple(doubts),
            life_tests=tuple(part for part in parts if part.account.test),
        )

    @property
    def standing(self) -> str:
        return worst(self.of(key).standing for key in self.study.dams)


@cached(128)
def _shared(study: Study, with_mean: bool) -> Verdicts:
    return Verdicts(study, with_mean)


def verdicts_of(study: Study, with_mean: bool = True) -> Verdicts:
    return _shared(study, with_mean)


def is_mean_pending(study: Study) -> bool:
    return (
        bool(study.uncertainty or fitted_records(study))
        and verdicts_of(study).has_mean
        and mean_run(study).means is None
    )


def settled_verdicts(study: Study, progress: Progress = unwatched) -> Verdicts:
    """With the mean worked out, under a progress that may stop it."""
    if is_mean_pending(study):
        mean_run(study).result(progress)
    return verdicts_of(study)


def standing_of(study: Study, dam: str, progress: Progress = unwatched) -> str:
    return verdicts_of(study, with_mean=False).standing_of(dam, progress)


def verdicts_so_far(study: Study) -> Verdicts:
    """With the mean if it is known already."""
    return verdicts_of(study, with_mean=not is_mean_pending(study))
