"""Adaptive importance sampling: explore, fit a mixture to the failures, then estimate from fresh trials."""

import math
from dataclasses import dataclass

import numpy as np

from .._checks import Array
from ..monte_carlo import BLOCK, trials_needed
from .explore import first_mixture, search_downhill, search_widely, straighten
from .mixture import Mixture, cluster, fit
from .model import Model
from .plain import plain
from .result import KEPT_FAILURES, Estimate, from_failures, log_interval, shortfall, thinned, upper_bound
from .subset import descend
from .witnesses import Witnesses

_SMALLEST_BUDGET = 5000
"""Too few to explore with. Plain Monte Carlo at least gives a true interval."""
_PLAIN_TRIALS = 25_000
_REFITS = 10
_FEWEST_TRIALS = 4000
"""Enough for the defensive components, which have small shares, to put their heavy weights in the sample."""
_FEWEST_EFFECTIVE = 200
"""Weights worth fewer equal failures than this do not show their own variance reliably."""
_SMALLEST_LOG = -690.0


@dataclass
class _Tally:
    """Trials from one mixture. Weights are relative to exp(shift), so that their squares cannot underflow."""

    failures: Array
    weights: Array
    shift: float = -math.inf
    trials: int = 0
    squares: float = 0.0

    def extend(self, model: Model, mixture: Mixture, trials: int, generator: np.random.Generator) -> None:
        for start in range(0, trials, BLOCK):
            points = mixture.sample(min(BLOCK, trials - start), generator)
            failures = points[:, model(points) < 0]
            if failures.size:
                self._add(failures, mixture.log_weights(failures))
        self.trials += trials

    def _add(self, failures: Array, log_weights: Array) -> None:
        shift = max(self.shift, float(log_weights.max()))
        rescale, weights = math.exp(self.shift - shift), np.exp(np.maximum(log_weights - shift, -300.0))
        self.shift, self.squares = shift, self.squares * rescale**2 + float(np.square(weights).sum())
        self.failures = np.hstack([self.failures, failures])
        self.weights = np.concatenate([np.maximum(self.weights * rescale, 1e-150), weights])
        if self.weights.size > 4 * KEPT_FAILURES:
            self.failures, self.weights = thinned(self.failures, self.weights)

    @property
    def effective(self) -> float:
        return float(self.weights.sum()) ** 2 / self.squares if self.squares else 0.0

    @property
    def cov(self) -> float:
        return math.sqrt(max(1 / self.effective - 1 / self.trials, self.trials**-2)) if self.squares else math.inf

    @property
    def log_probability(self) -> float:
        return self.shift + math.log(self.weights.sum() / self.trials)

    def trials_for(self, cov: float) -> float:
        if not self.squares:
            return math.inf
        return self.trials * max((self.cov / cov) ** 2, _FEWEST_EFFECTIVE / self.effective)


def importance(model: Model, target_cov: float, generator: np.random.Generator, allow_plain: bool) -> Estimate:
    if model.remaining < _SMALLEST_BUDGET:
        return plain(model, target_cov, generator)
    trials = min(1000 + 60 * model.dimension, model.remaining // 40)
    points = generator.standard_normal((model.dimension, trials))
    margins = model(points)
    common = float(np.mean(margins < 0))
    if common > 0.5 or (allow_plain and trials_needed(common, target_cov) < min(_PLAIN_TRIALS, model.remaining)):
        return plain(model, target_cov, generator, common)
    regions = search_widely(model, trials, not common, generator)
    seeds = search_downhill(model, points, margins, generator)
    if not len(regions.centres) + len(seeds):
        last_try = descend(model, min(8 * trials, model.remaining // 4), generator, lowest=1e-12)
        if not last_try.failures.size:
            return upper_bound("importance", last_try.probability, model.dimension, model.evaluations)
        seeds = generator.permutation(last_try.failures.T)[:12]
    pilot = _draw(model, first_mixture(regions, seeds), 2 * trials, generator)
    if not pilot.failures.size:
        # The search met failures that the mixture cannot hit again, so only a plain count can be trusted.
        return plain(model, target_cov, generator)
    suspects = cluster(pilot.failures, np.log(pilot.weights)).neglects(regions.witnesses.points, pilot.log_probability)
    witnesses = straighten(model, regions.witnesses, suspects)
    witnesses = Witnesses(
        np.hstack([witnesses.points, seeds.T]), np.append(witnesses.log_masses, np.full(len(seeds), -np.inf))
    )
    return _refine(model, pilot, witnesses, trials, target_cov, generator)


def _draw(model: Model, mixture: Mixture, trials: int, generator: np.random.Generator) -> _Tally:
    tally = _Tally(np.empty((model.dimension, 0)), np.empty(0))
    tally.extend(model, mixture, trials, generator)
    return tally


def _refine(
    model: Model, tally: _Tally, witnesses: Witnesses, trials: int, target_cov: float, generator: np.random.Generator
) -> Estimate:
    """Refit until a pilot finds the mixture good, then let the pilot fix the size of a fresh sample.

    The sample that is reported does not choose its own size, which would favour runs that missed the heavy weights.
    """
    for refit in range(_REFITS):
        mixture = fit(tally.failures, np.log(tally.weights), witnesses, tally.log_probability)
        pilot = _draw(model, mixture, min(trials, model.remaining // 4), generator)
        if pilot.failures.size:
            tally = pilot
        last = refit == _REFITS - 1 or model.remaining < 12 * trials
        unseen = witnesses.unseen_variance(mixture.log_weights(witnesses.points), tally.log_probability)
        usual_cov = max(target_cov, 0.05)
        # Each refit costs more than the last, so a mixture that refuses to improve is soon the cheaper choice.
        if last or (pilot.effective > 40 and max(pilot.trials_for(usual_cov), unseen / usual_cov**2) < 8 * trials):
            size = min(max(1.8 * pilot.trials_for(target_cov), unseen / target_cov**2, _FEWEST_TRIALS), model.remaining)
            final = _draw(model, mixture, int(size), generator)
            # A much larger variance than the pilot's means that a neglected region has shown itself.
            surprised = final.trials_for(target_cov) > 3 * size
            if last or not surprised or model.remaining < size:
                break
            if final.failures.size:
                tally = final
        trials = min(int(1.6 * trials), 4 * BLOCK)
    while model.remaining and (wanted := final.trials_for(target_cov)) > final.trials:
        final.extend(model, mixture, int(min(1.3 * wanted - final.trials + 1, model.remaining)), generator)
    if not final.failures.size:
        return _report(model, tally, target_cov, math.inf)
    return _report(model, final, target_cov, math.sqrt(unseen / final.trials))


def _report(model: Model, tally: _Tally, target_cov: float, unseen_cov: float) -> Estimate:
    probability = math.exp(min(max(tally.log_probability, _SMALLEST_LOG), 0.0))
    # The witnesses' figure is rough, so it counts only when the budget did not let the sample satisfy it.
    cov = max(tally.cov, unseen_cov) if unseen_cov > 1.01 * target_cov else tally.cov
    interval = log_interval(probability, cov)
    message = shortfall(cov, target_cov, model.evaluations)
    if tally.effective < 30 or unseen_cov > 1:
        interval = (0.0, 1.0)
        message = "Too few failures carry the estimate for its error to be known. Allow more evaluations."
    elif tally.log_probability < _SMALLEST_LOG:
        interval, message = (0.0, probability), f"The probability is below {probability:.0e}, too small to compute."
    elif not message and tally.effective < _FEWEST_EFFECTIVE:
        message = "The evaluations ran out before the interval could be confirmed. Allow more of them."
    return from_failures(
        "importance", probability, interval, cov, model.evaluations, tally.failures, tally.weights, message
    )
