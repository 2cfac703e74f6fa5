"""Units as they are spelled in tables, in English and Ukrainian."""

import re
import unicodedata

_FOOT = 0.3048
PERCENT, RETURN_PERIOD, RATE = "%", "years", "rate a year"
WHOLE_YEARS, AN_HOUR = "years of 365 days", "an hour"
CUSTOMARY = ("ft", "ft³/s", "10³ ft³/s", "acre-ft", "10³ acre-ft")
SOME_PERIOD = "in some period"
_PERIOD = re.compile(
    r"(%|percent)?[ ,)]*(?:in|over|per|within|за)?[ _]*(\d+(?:\.\d+)?)[ _-]*(?:y|yrs?|years?|років|роки|рік)",
    re.IGNORECASE,
)

# For each dimension: unit -> (size, other spellings).
_DIMENSIONS: dict[str, dict[str, tuple[float, str]]] = {
    "discharge": {
        "m³/s": (
            1,
            "m3/sec|m3s-1|cms|cumec|cumecs|м3/с|м3/сек|куб.м/с|м куб/с|m3/c|м3/c|cubic metres per second"
            "|cubic meters per second|m3 per s",
        ),
        "ft³/s": (_FOOT**3, "cfs|ft3/sec|ft3s-1|cusec|cusecs|cu ft/s|cubic feet per second|фут3/с"),
        "10³ ft³/s": (
            1e3 * _FOOT**3,
            "kcfs|1000 cfs|thousand cfs|1000 ft3/s|thousand ft3/s|thousand cubic feet per second",
        ),
        "10³ m³/s": (1e3, "1000 m3/s|тис. м3/с|thousand m3/s"),
        "ML/d": (1e3 / 86400, "ML/day|megalitres per day"),
        "l/s": (1e-3, "л/с"),
    },
    "length": {
        "m": (1, "м|метрах|metres|meters|masl|mAOD|mAHD|m NN|m NHN|m amsl|m msl|m BS|м БС|м абс"),
        "ft": (_FOOT, "feet|foot|фут|футах|ft NAVD|ft NGVD|feet NAVD88|feet NGVD29|ft NAVD88|ft NGVD29|ft msl"),
        "cm": (0.01, "см|сантиметрах|centimetres|centimeters"),
        "mm": (0.001, "мм"),
    },
    "volume": {
        "10⁶ m³": (
            1e6,
            "hm3|GL|гм3|млн м3|млн куб м|mcm|million m3|mln m3|mio m3|1e6 m3|million cubic metres|million cubic meters",
        ),
        "m³": (1, "м3|куб м|cubic metres|cubic meters|cu m"),
        "10³ m³": (
            1e3,
            "1000 m3|тис м3|thousand m3|000 m3|dam3|ML|megalitres|thousand cubic metres|thousand cubic meters",
        ),
        "km³": (1e9, "км3|млрд м3"),
        "acre-ft": (43560 * _FOOT**3, "acft|af|acre-feet|acre-foot|ac-feet"),
        "10³ acre-ft": (
            43560e3 * _FOOT**3,
            "kaf|taf|1000 acre-ft|1000 acft|1000 acre-feet|thousand acre-feet|thousand acre-ft",
        ),
    },
    "time": {
        "hours": (3600, "h|hr|hrs|hour|год|годин|години"),
        "days": (86400, "d|day|діб|доба|доби|дні|днів"),
        "months": (365 * 86400 / 12, "month|місяці|місяців"),
        WHOLE_YEARS: (365 * 86400, ""),
        "minutes": (60, "min|mins|minute|хв|хвилини"),
        "seconds": (1, "s|sec|с|сек"),
    },
    "acceleration": {
        "g": (9.80665, "частки g"),
        "% g": (0.0980665, "percent g"),
        "m/s²": (1, "м/с2"),
        "cm/s²": (0.01, "см/с2|gal|gals|cm/sec2"),
    },
    "hourly rate": {AN_HOUR: (8760, "per hour|1/h|1/hr|1/hour|hourly")},
    "probability": {
        "a year": (1, "per year|1/year|1/yr|/yr|annual|на рік|1/рік|за рік|fraction|частка|-"),
        PERCENT: (0.01, "percent|pct|% a year|% per year|відсотки"),
        RETURN_PERIOD: (1, "yr|yrs|year|років|роки"),
        RATE: (1, "rate|annual rate|events per year"),
    },
}


def key(text: str) -> str:
    """What is left of a name or unit without case, spacing and punctuation."""
    return re.sub(r"[^\w%]|_", "", unicodedata.normalize("NFKC", text).casefold()).replace("exceedence", "exceedance")


_SIZES = {unit: (dimension, size) for dimension, units in _DIMENSIONS.items() for unit, (size, _) in units.items()}
_SPELLINGS = {
    key(spelling): unit
    for units in _DIMENSIONS.values()
    for unit, (_, others) in units.items()
    for spelling in (unit, *others.split("|"))
    if key(spelling)
}


def recognise(text: str) -> str | None:
    text = re.sub(r"^\s*[x×] ?(?=1)", "", text)
    if text.strip() in ("/h", "/hr", "/hour"):
        return AN_HOUR
    # Only its capital tells a million cubic metres from a cubic millimetre, and only its slash 1/year from 1 year.
    if re.fullmatch(r"Mm\^?[3³]", text.strip()):
        return "10⁶ m³"
    if re.search(r"10\^?[-−⁻]", text):
        return None
    if (found := _PERIOD.fullmatch(text.strip())) and float(found[2]) > 0 and key(text) not in _SPELLINGS:
        return over_a_period(float(found[2]), is_percent=bool(found[1]))
    return "a year" if text.strip() in ("/yr", "/year", "yr-1") else _SPELLINGS.get(key(text))


def over_a_period(years: float, is_percent: bool = False) -> str:
    """The unit of a probability that is not for one year."""
    return f"% in {years:g} years" if is_percent else f"in {years:g} years"


def period_of(unit: str | None) -> float | None:
    return float(found[2]) if unit and (found := _PERIOD.fullmatch(unit)) else None


def dimension(unit: str | None) -> str | None:
    return _SIZES[unit][0] if unit in _SIZES else "probability" if period_of(unit) else None


def alike(unit: str) -> list[str]:
    return list(_DIMENSIONS[_SIZES[unit][0]]) if unit in _SIZES else [unit]


def convert(value: float, unit: str, wanted: str) -> float:
    return value if unit == wanted else float(f"{value * (_SIZES[unit][1] / _SIZES[wanted][1]):.15g}")
