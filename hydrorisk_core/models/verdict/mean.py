"""The mean of each ledger's sums over the study's uncertain inputs."""

from dataclasses import dataclass
from itertools import count

import numpy as np

from ...caching import cached
from ...methods._checks import Array
from ...methods.normal_mean import normal_mean
from ...progress import Progress, unwatched
from ...study.crest import on_one_crest
from ...study.model import Study
from ...study.paths import with_values
from ..bounds import NOTHING, Bounds
from ..findings import Finding, InvalidSamples
from ..ledger.river_ledgers import RiverLedgers
from ..river import River
from ..uncertain_inputs import dams_reached, input_marginals
from .accounts import Account, accounts

_USUAL_SAMPLES = 300
_WORTH_NAMING = 0.01
"""Samples that are no valid study are named once they take up this share of a limit."""


@dataclass(frozen=True)
class Means:
    """Each is widened by the error of the sampling."""

    failures: dict[tuple[str, str | None], Bounds]
    """By dam and structure."""
    lives: Bounds
    """Lost in a year, on the whole river."""
    samples: int
    invalid: Finding | None


class MeanRun:
    """It keeps its samples, so a run that is interrupted goes on where it stopped."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.means: Means | None = None
        self._marginals = {
            path: marginal for path, marginal in input_marginals(study).items() if bears_on_failure(path)
        }
        reached = {dam for path in self._marginals for dam in dams_reached(study, path)}
        self._reached = [key for key in study.dams if key in reached]
        self._lives = np.array([dam.consequences.lives for dam in study.dams.values()])
        self._samples: dict[tuple[float, ...], Array] = {}
        self._first_error = ""

    def result(self, progress: Progress = unwatched) -> Means:
        if self.means is None:
            self.means = self._estimate(progress, must_decide=True)
            self._samples = {}
        return self.means

    def rough(self, progress: Progress = unwatched) -> Means:
        """Spares the many samples that a mean very near its limit takes. Its margins are wider to match."""
        return self.means or self._estimate(progress, must_decide=False)

    def _accounts(self, ledgers: RiverLedgers) -> list[Account]:
        return [account for key in self._reached for account in accounts(ledgers, key)]

    def _sums(self, study: Study) -> Array:
        """A row for each account, one for the lives lost, and one that counts the samples that are no valid study."""
        ledgers = RiverLedgers(River(study, method=study.verdict_method))
        failures = [_row(account.bounds) for account in self._accounts(ledgers)]
        lives = self._lives @ np.array([_row(ledgers.dams[key].bounds) for key in study.dams])
        return np.array([*failures, lives, _row(NOTHING)])

    def _like_an_open_line(self, as_stated: Array) -> Array:
        sums = np.array([[0.0, figure, 1.0] for _, figure, _ in as_stated])
        sums[-2, 2] = self._lives.sum()
        return sums

    def _sample(self, normals: tuple[float, ...], as_stated: Array) -> Array:
        if normals not in self._samples:
            drawn = [
                {path: float(marginal(np.array([z]))[0])}
                for (path, marginal), z in zip(self._marginals.items(), normals, strict=True)
            ]
            try:
                self._samples[normals] = self._sums(with_values(self.study, on_one_crest(self.study, drawn)))
            except ValueError as error:
                self._first_error = self._first_error or str(error)
                self._samples[normals] = self._like_an_open_line(as_stated)
        return self._samples[normals]

    def _estimate(self, progress: Progress, must_decide: bool) -> Means:
        study, calls = self.study, count(1)
        judged = self._accounts(RiverLedgers(River(study, method=study.verdict_method)))
        as_stated = self._sums(study)

        def model(normals: Array) -> Array:
            done = next(calls)
            # The number of samples is not known beforehand, so the share done never quite reaches 1.
            progress(done / max(_USUAL_SAMPLES, 1.25 * done))
            return self._sample(tuple(normals.tolist()), as_stated).ravel()

        limits = [account.limit for account in judged]
        guideline = min((line.probability for line in study.risk_limits), default=np.inf)
        found = normal_mean(model, len(self._marginals), np.repeat([*limits, guideline, np.inf], 3), must_decide)
        *failures, lives, invalid = map(_widened, found.means.reshape(-1, 3), found.margins.reshape(-1, 3))
        by_account = {
            (account.dam, account.structure): each.at_most(1.0) for account, each in zip(judged, failures, strict=True)
        }
        is_worth_naming = invalid.upper > _WORTH_NAMING * min(limits, default=1.0)
        doubt = InvalidSamples(self._first_error) if is_worth_naming else None
        return Means(by_account, lives, found.evaluations, doubt)


def bears_on_failure(path: str) -> bool:
    return path.startswith(("dams.", "basin_events."))


def _row(bounds: Bounds) -> list[float]:
    return [bounds.lower, bounds.probability, bounds.upper]


def _widened(means: Array, margins: Array) -> Bounds:
    lower, figure, upper = (means + margins * [-1, 0, 1]).tolist()
    return Bounds(max(min(lower, figure), 0.0), figure, max(upper, figure))


@cached(256)
def mean_run(study: Study) -> MeanRun:
    return MeanRun(study)
