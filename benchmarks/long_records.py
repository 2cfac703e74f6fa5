"""Reading daily flows, at three lengths and against pandas.read_csv with dates on the same bytes."""

import io
import tracemalloc
from functools import partial

import numpy as np
import pandas as pd

from hydrorisk_core.readers.peaks.reader import read_peaks

from .timing import best_time

YEARS = (15, 150, 500)


def daily_file(years: int) -> bytes:
    days = np.arange(f"{2020 - years}-01-01", "2020-01-01", dtype="datetime64[D]")
    flows = np.random.default_rng(0).lognormal(4, 1, len(days))
    return (
        "Date,Flow (m3/s)\n" + "".join(f"{day},{flow:.1f}\n" for day, flow in zip(days, flows, strict=True))
    ).encode()


def by_pandas(content: bytes) -> None:
    frame = pd.read_csv(io.BytesIO(content), parse_dates=["Date"])
    frame.groupby(frame["Date"].dt.year).max()


def main() -> None:
    for years in YEARS:
        content = daily_file(years)
        ours, peer = best_time(partial(read_peaks, content, "daily"), 2), best_time(partial(by_pandas, content), 2)
        tracemalloc.start()
        read_peaks(content, "daily")
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(
            f"{years} years: {1000 * ours / years:.1f} ms and {peak / years / 1e3:.0f} kB a year of record; "
            f"{ours / peer:.0f} times pandas"
        )


if __name__ == "__main__":
    main()
