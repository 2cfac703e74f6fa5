"""How often the 1,000-year flood of the fitted and of the expected curve is exceeded, over records of a known law."""

import re
import sys
from dataclasses import replace

import numpy as np
from scipy import stats

from hydrorisk_core.methods.flood_years import FloodYears
from hydrorisk_core.methods.record_fit import RecordFit

AEP, YEARS = 1e-3, 30
CASES = [
    ("Gumbel", "gumbel", None, stats.gumbel_r(1000, 300)),
    ("GEV, k = -0.1", "gev", None, stats.genextreme(-0.1, 1000, 300)),
    ("Kritsky-Menkel, Cs/Cv given", "kritsky-menkel", 2.0, stats.gamma(4, scale=250)),
    ("Kritsky-Menkel, Cs/Cv free", "kritsky-menkel", None, stats.gamma(4, scale=250)),
    *(
        (f"Log-Pearson III, skew {skew}", "log-pearson3", None, stats.pearson3(skew, 3, 0.25))
        for skew in (-0.4, 0, 0.5)
    ),
]


def exceeded(law, distribution, skew_ratio, generator):
    is_of_logarithms = distribution == "log-pearson3"
    drawn = law.rvs(YEARS, random_state=generator)
    record = FloodYears(tuple(range(YEARS)), tuple(10**drawn if is_of_logarithms else drawn))
    fitted = RecordFit(record, distribution, skew_ratio)
    try:
        # Only the part of the curve near the answer is tabulated.
        near = replace(fitted.allowed, flows=fitted.allowed.flows[40:100:3])
        floods = np.array([fitted.fit.discharge(AEP), near.expected(fitted.fit.curve).size(AEP)])
    except ValueError:
        return [np.nan, np.nan]
    return law.sf(np.log10(floods) if is_of_logarithms else floods) / AEP


def main():
    records, word = int("".join(sys.argv[1:2]) or 1000), "".join(sys.argv[2:3])
    for name, distribution, skew_ratio, law in (case for case in CASES if re.search(word, case[0])):
        generator = np.random.default_rng(0)
        ratios = np.array([exceeded(law, distribution, skew_ratio, generator) for _ in range(records)])
        kept = ratios[np.isfinite(ratios[:, 0])]
        (fitted, expected), error = kept.mean(axis=0), stats.sem(kept[:, 1])
        print(
            f"{name}: fitted {fitted:.2f}, expected {expected:.2f} ± {error:.2f} times as often as stated "
            f"(target 0.7 to 1.3); {records - len(kept)} of {records} records refused",
            flush=True,
        )


if __name__ == "__main__":
    main()
