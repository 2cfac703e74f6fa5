"""Years and moments, from the ways in which dates are written."""

import datetime
import re

_YEAR = r"(1\d{3}|2[01]\d\d)"
_CLOCK = r"(?:[ T,]+\d{1,2}:\d\d[\d:.]*(?: ?[AP]M| ?Z| ?UTC| ?[+-][\d:]+)?)?"
_MONTH = r"[^\W\d]{3,10}\.?"
_FORMS = [
    re.compile(form + _CLOCK + r"(?: ?р\.?)?", re.IGNORECASE)
    for form in (
        rf"{_YEAR}(?:[.,]0+)?",
        rf"{_YEAR}[-/.][01]?\d(?:[-/.][0-3]?\d)?",
        rf"{_YEAR}[01]\d[0-3]\d",
        rf"(?:[0-3]?\d[-/.] ?){{1,2}}{_YEAR}",
        rf"(?:\d\d?(?:st|nd|rd|th)?[ -])?{_MONTH},?[ -](?:\d\d?(?:st|nd|rd|th)?,? )?{_YEAR}",
        r"([12])[.,](\d{3})0*E\+0*3",
        r"([12])[ ,\u00a0\u202f](\d{3})(?:[.,]0+)?",
    )
]


def year(cell: str) -> int | None:
    """The calendar year of a date, or the later year of a season such as 1935/36."""
    if season := re.fullmatch(rf"{_YEAR}[/–-](\d\d|\d{{4}})", cell):
        following = int(season[1]) + 1
        if str(following).endswith(season[2]) and not re.fullmatch(r"\d{4}-(0\d|1[012])", cell):
            return following
    found = next((int("".join(found.groups())) for form in _FORMS if (found := form.fullmatch(cell))), None)
    return found if found and found < 2200 else None


def month(cell: str, day_first: bool) -> int | None:
    if found := re.match(r"\d{4}[-/.](\d\d?)(?!\d)", cell):
        return int(found[1])
    if found := re.match(r"(\d\d?)[-/.](\d\d?)[-/.]\d{4}", cell):
        return int(found[2 if day_first else 1])
    return None


def moment(cell: str) -> datetime.datetime | None:
    """Only year-month-day and day.month.year, whose order is not in doubt."""
    cell = re.sub(r"^(\d\d)\.(\d\d)\.(\d{4})", r"\3-\2-\1", cell)
    try:
        found = datetime.datetime.fromisoformat(cell) if re.match(r"\d{4}-\d\d-\d\d", cell) else None
    except ValueError:
        return None
    return found and found.replace(tzinfo=found.tzinfo or datetime.UTC)
