"""What a fit has made of a record's years, in words."""

from collections.abc import Iterator

from ... import notation
from ...methods.flood_years import FloodYears
from ...methods.record_fit import KRITSKY_MENKEL, RecordFit
from .changes import changes_in_words


def notes_of(fitted: RecordFit) -> list[str]:
    notes = list(fitted.fit.notes)
    if fitted.band_method == "likelihood":
        notes.append("It is fitted by maximum likelihood.")
    if fitted.years:
        notes += _of_the_years(fitted.years)
    elif fitted.record.has_history:
        remedy = (
            "Give a threshold of perception, which says how many years they stand for."
            if fitted.distribution == KRITSKY_MENKEL
            else "Bulletin 17C and Kritsky–Menkel can take them."
        )
        notes.append(f"The historic floods and years are left out of this fit. {remedy}")
    return notes + changes_in_words(fitted.record)


def _of_the_years(years: FloodYears) -> Iterator[str]:
    if years.low_count:
        by = "The multiple Grubbs–Beck test finds" if years.low_threshold is None else "There are"
        yield (
            f"{by} low floods: {years.low_count} of {len(years.peaks)}. They count only as below "
            f"{notation.number(years.lowest_kept)}."
        )
    if years.set_aside:
        listed = notation.listing(map(str, years.set_aside))
        yield f"Left out of this fit, as a dam's failure or no systematic peak (codes 3 and O): {listed}."
    for each in years.contradicted_thresholds:
        yield (
            f"The gauged years pass {notation.number(each.discharge)} far more often than the floods listed for "
            f"{each.first_year} to {each.last_year} do. Check that threshold, since the curve rests on it."
        )
    if spans := years.guessed_thresholds:
        yield (
            f"No threshold of perception is given for {spans[0].first_year} to {spans[-1].last_year}. It is assumed "
            f"that every flood above {notation.number(spans[0].discharge)} in those years is listed. Enter it."
        )
