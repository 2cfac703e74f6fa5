"""The mean of each ledger's sums over the study's uncertain inputs, under the expected curve of each record."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from itertools import count

import numpy as np

from ...caching import cached, cached_property
from ...methods._checks import Array
from ...methods.normal_mean import normal_mean
from ...progress import Progress, unwatched
from ...study.model import CORRELATIONS, Study
from ...study.placeholders import is_withheld
from ..bounds import NOTHING, Bounds
from ..consequences.river_risk import Risk
from ..consequences.tolls import tolls_of
from ..findings import Finding, InvalidSamples
from ..ledger.river_ledgers import RiverLedgers
from ..river import River
from ..uncertain_inputs import dams_reached, fitted_records, input_marginals, sampled_study, with_expected_floods
from .accounts import Account, AccountKey, accounts
from .life_tests import river_lives

_USUAL_SAMPLES = 300
_WORTH_NAMING = 0.01
"""Samples that are no valid study are named once they take up this share of a limit."""


@dataclass(frozen=True)
class Means:
    """Each is widened by the error of the sampling."""

    failures: dict[AccountKey, Bounds]
    lives: Bounds
    """Lost in a year, on the whole river."""
    samples: dict[str, int]
    """By dam."""
    invalid: Finding | None
    too_close: tuple[str, ...]
    """The dams with a mean that lies within its own error of the limit."""


class _Sampling:
    """Of the whole river, or of one dam. One that is interrupted goes on where it stopped."""

    def __init__(self, study: Study, dam: str | None = None) -> None:
        self._study, self._dam = with_expected_floods(study), dam
        self._keys = tuple(study.dams) if dam is None else (*study.above(dam), dam)
        self._marginals = {
            path: marginal
            for path, marginal in input_marginals(study).items()
            if (dam in dams_reached(study, path) if dam else bears_on_failure(path))
        }
        reached = {key for path in (*self._marginals, *fitted_records(study)) for key in dams_reached(study, path)}
        self._judged = [dam] if dam else [key for key in study.dams if key in reached]
        self._samples: dict[tuple[float, ...], Array] = {}
        self._first_error = ""
        self._means: dict[bool, Means] = {}

    def means(self, progress: Progress, must_decide: bool = False) -> Means:
        if must_decide not in self._means:
            self._means[must_decide] = self._estimate(progress, must_decide)
            if must_decide or not self._means[must_decide].too_close:
                self._means[True], self._samples = self._means[must_decide], {}
        return self._means[must_decide]

    def means_for(self, dam: str, progress: Progress) -> Means:
        """They may be far rougher, if they leave no doubt on which side of its limit this dam lies."""
        return self._means.get(True) or self._estimate(progress, must_decide=False, only_for=dam)

    def _lives(self, ledgers: RiverLedgers) -> Bounds:
        if self._dam:
            return NOTHING
        lower, _, upper = np.array([_row(ledgers.dams[key].bounds) for key in self._keys]).T
        return river_lives(Risk(ledgers.river), lower, upper)

    def _ledgers(self, study: Study) -> RiverLedgers:
        return RiverLedgers(River(study, self._keys, study.verdict_method))

    def _accounts(self, ledgers: RiverLedgers) -> list[Account]:
        return [account for key in self._judged for account in accounts(ledgers, key)]

    def _sums(self, study: Study) -> Array:
        """A row for each account, one for the lives lost, and one that counts the samples that are no valid study."""
        ledgers = self._ledgers(study)
        # Each sample's F-N curve touches its line at another N, so their mean can only show that it is met.
        judged = [
            replace(each.bounds, lower=0.0) if each.test == "f_n" else each.bounds for each in self._accounts(ledgers)
        ]
        return np.array([_row(bounds) for bounds in (*judged, self._lives(ledgers), NOTHING)])

    def _like_an_open_line(self, judged: list[Account], as_stated: Array) -> Array:
        deaths = sum(tolls_of(self._study.dams[key]).most for key in self._keys)
        at_most = {"lives": deaths, "f_n": max(deaths, 1.0) ** self._study.guideline.in_force.f_n_slope}
        uppers = [*(at_most.get(each.test or "", 1.0) for each in judged), 0.0 if self._dam else deaths, 1.0]
        return np.column_stack([np.zeros(len(uppers)), as_stated[:, 1], uppers])

    def _sample(self, normals: tuple[float, ...], if_invalid: Array) -> Array:
        if (sums := self._samples.get(normals)) is None:
            drawn = [
                {path: float(marginal(np.array([z]))[0])}
                for (path, marginal), z in zip(self._marginals.items(), normals, strict=True)
            ]
            try:
                sums = self._sums(sampled_study(self._study, drawn))
            except ValueError as error:
                self._first_error = self._first_error or str(error)
                sums = if_invalid
            self._samples[normals] = sums
        return sums

    def _estimate(self, progress: Progress, must_decide: bool, only_for: str | None = None) -> Means:
        study, calls = self._study, count(1)
        judged = self._accounts(self._ledgers(study))
        if_invalid = self._like_an_open_line(judged, self._sums(study))

        def model(normals: Array) -> Array:
            done = next(calls)
            # The number of samples is not known beforehand, so the share done never quite reaches 1.
            progress(done / max(_USUAL_SAMPLES, 1.25 * done))
            return self._sample(tuple(normals.tolist()), if_invalid).ravel()

        limits = [account.limit for account in judged]
        guideline = np.inf if self._dam else min((line.probability for line in study.river_lines), default=np.inf)
        scales = np.repeat([*limits, guideline, np.inf], 3)
        asked = np.repeat([*(account.dam == only_for for account in judged), False, False], 3) if only_for else None
        found = normal_mean(model, len(self._marginals), scales, must_decide, asked)
        *failures, lives, invalid = map(_widened, found.means.reshape(-1, 3), found.margins.reshape(-1, 3))
        is_close = (np.abs(found.means - scales) < found.margins).reshape(-1, 3).any(axis=1)
        is_worth_naming = invalid.upper > _WORTH_NAMING * min(limits, default=1.0)
        return Means(
            {each.key: mean if each.test else mean.at_most(1.0) for each, mean in zip(judged, failures, strict=True)},
            lives,
            dict.fromkeys(self._judged, found.evaluations),
            InvalidSamples(self._first_error) if is_worth_naming else None,
            tuple(dict.fromkeys(each.dam for each, close in zip(judged, is_close, strict=False) if close)),
        )


@dataclass(frozen=True)
class _Catchment:
    """One dam with all that reaches it. Studies that differ only elsewhere share its sampling."""

    study: Study = field(compare=False)
    dam: str
    inputs: Hashable

    @classmethod
    def of(cls, study: Study, dam: str) -> "_Catchment":
        dams = tuple((key, study.dams[key], is_withheld(study, key)) for key in (*study.above(dam), dam))
        rows = tuple(row for row in study.uncertainty if dam in dams_reached(study, row.path))
        settings = (study.verdict_method, *(study.given().get(name) for name in CORRELATIONS))
        return cls(study, dam, (dams, rows, tuple(study.basin_events.items()), study.limits, study.guideline, settings))


@cached(256)
def _sampling_of(catchment: _Catchment) -> _Sampling:
    return _Sampling(catchment.study, catchment.dam)


class MeanRun:
    def __init__(self, study: Study) -> None:
        self._study = study
        self.means: Means | None = None

    @cached_property
    def _river(self) -> _Sampling:
        return _Sampling(self._study)

    def _alone(self, dam: str) -> _Sampling:
        """A dam's risk to life rests on the dams below it too."""
        return self._river if self._study.guideline.life_limits else _sampling_of(_Catchment.of(self._study, dam))

    def rough(self, dam: str, progress: Progress) -> Means:
        """Of one dam. Spares the many samples that a mean very near its limit takes, with wider margins to match."""
        return self.means or self._alone(dam).means(progress)

    def enough_for(self, dam: str, progress: Progress) -> Means:
        """For the dam's standing, and not for its figures."""
        if self.means:
            return self.means
        # The dams that waves reach share their samples. One at the headwaters needs no wave routed.
        means = (self._river if self._study.feeders[dam] else self._alone(dam)).means_for(dam, progress)
        return self._alone(dam).means(progress, must_decide=True) if dam in means.too_close else means

    def result(self, progress: Progress = unwatched) -> Means:
        if self.means is None:
            means = self._river.means(progress)
            for dam in means.too_close:
                own = self._alone(dam).means(progress, must_decide=True)
                means = replace(means, failures=means.failures | own.failures, samples=means.samples | own.samples)
            self.means = means
        return self.means


def bears_on_failure(path: str) -> bool:
    return path.startswith(("dams.", "basin_events.")) or path in CORRELATIONS


def _row(bounds: Bounds) -> list[float]:
    return [bounds.lower, bounds.probability, bounds.upper]


def _widened(means: Array, margins: Array) -> Bounds:
    lower, figure, upper = (means + margins * [-1, 0, 1]).tolist()
    return Bounds(max(min(lower, figure), 0.0), figure, max(upper, figure))


@cached(256)
def mean_run(study: Study) -> MeanRun:
    return MeanRun(study)
