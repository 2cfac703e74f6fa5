"""The range of the F-N curve, and of each point of the f-N chart, over all that is uncertain."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ...caching import cached
from ...methods._checks import Array
from ...methods.life_loss import Deaths
from ...methods.uncertainty import propagate
from ...progress import Progress, tracked, unwatched
from ...study.model import Study
from ..ledger.lines import LineKey
from ..river import River
from ..uncertain_inputs import all_marginals, sampled_study
from .river_risk import Risk, Start

_SAMPLES, _SAMPLES_OF_A_RIVER = 256, 64
"""Where there are several dams, a sample costs ten times as much."""
_ENDS = (0.05, 0.95)

StartKey = tuple[str, LineKey, str, str]


def key_of(start: Start) -> StartKey:
    return start.dam, start.share.line.key, start.share.cause.name, start.share.cause.kind


@dataclass(frozen=True, eq=False)
class RiskRange:
    samples: list[Deaths]
    starts: dict[StartKey, list[tuple[float, float]]]
    """The probability and the lives a year, in each sample in which it can occur."""
    invalid: int
    """The samples that were no valid study, and are left out."""

    def f_n(self, counts: Array) -> Array:
        return np.quantile([deaths.at_least(counts) for deaths in self.samples], _ENDS, axis=0)

    def of(self, start: Start) -> tuple[Array, Array] | None:
        """The ends of its probability, and of its deaths."""
        if not (found := self.starts.get(key_of(start))):
            return None
        chances, lives = np.array(found).T
        never = np.zeros(len(self.samples) - len(found))
        return np.quantile(np.append(chances, never), _ENDS), np.quantile(lives / chances, _ENDS)


class RangeRun:
    """One that is interrupted goes on where it stopped."""

    def __init__(self, study: Study) -> None:
        self._study, self._marginals = study, all_marginals(study)
        self._samples: dict[int, tuple[Deaths, list[tuple[StartKey, float, float]]] | None] = {}
        count = _SAMPLES if len(study.dams) == 1 else _SAMPLES_OF_A_RIVER
        self._count = count if self._marginals else 0

    @property
    def is_pending(self) -> bool:
        return len(self._samples) < self._count

    def _sample(self, values: list[float]) -> tuple[Deaths, list[tuple[StartKey, float, float]]] | None:
        with suppress(ValueError):
            drawn = [{path: value} for path, value in zip(self._marginals, values, strict=True)]
            risk = Risk(River(sampled_study(self._study, drawn), method=self._study.verdict_method))
            return risk.deaths, [(key_of(each), each.share.cause.probability, each.lives) for each in risk.starts()]
        return None

    def result(self, progress: Progress = unwatched) -> RiskRange | None:
        """None if nothing is uncertain."""
        if self.is_pending:
            drawn = propagate(lambda inputs: inputs, list(self._marginals.values()), self._count).T.tolist()
            for number in tracked(range(self._count), progress):
                if number not in self._samples:
                    self._samples[number] = self._sample(drawn[number])
        valid, starts = [each for each in self._samples.values() if each], defaultdict(list)
        for key, chance, lives in (start for _, found in valid for start in found):
            starts[key].append((chance, lives))
        return RiskRange([deaths for deaths, _ in valid], starts, self._count - len(valid)) if valid else None


@cached(16)
def range_run(study: Study) -> RangeRun:
    return RangeRun(study)
