"""A trend or a break in a record, in words."""

from ... import notation
from ...caching import cached
from ...methods.flood_years import FloodYears
from ...methods.record_tests import Break, Trend, likeliest_break, trend

N = notation.number
SIGNIFICANCE = 0.05
_MOST_PEAKS = 2000
"""Sen's slope compares every pair, so only the latest of a longer record are tested."""


@cached(64)
def changes_of(record: FloodYears) -> tuple[Trend, Break]:
    years, peaks = zip(*sorted(zip(record.years, record.peaks, strict=True))[-_MOST_PEAKS:], strict=True)
    return trend(years, peaks), likeliest_break(years, peaks)


def trend_in_words(found: Trend) -> str:
    return f"the peaks {'rise' if found.slope > 0 else 'fall'} by {N(abs(found.slope), 2)} a year"


def break_in_words(found: Break) -> str:
    return f"the mean peak goes from {N(found.mean_before, 3)} to {N(found.mean_after, 3)} after {found.last_year}"


def changes_in_words(record: FloodYears) -> list[str]:
    slope, step = changes_of(record)
    changes = []
    if slope.p_value < SIGNIFICANCE:
        changes.append(f"a trend: {trend_in_words(slope)} (p = {N(slope.p_value, 2)})")
    if step.p_value < SIGNIFICANCE:
        changes.append(f"a break: {break_in_words(step)} (p = {N(step.p_value, 2)})")
    sentence = f"The record shows {'; and '.join(changes)}. Every fit takes its years as alike, so find the cause."
    return [sentence] if changes else []
