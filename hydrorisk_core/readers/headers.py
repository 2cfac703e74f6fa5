"""Which column of a table holds which field."""

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass

from . import units
from .units import key


@dataclass(frozen=True)
class Field:
    """A wanted column. `kind` is number, probability, year, text or flag; values are converted to `unit`."""

    name: str
    label: str
    kind: str
    unit: str = ""
    aliases: Sequence[str] = ()
    required: bool = True
    rises: bool = False
    """From row to row, so a table in which it only falls is upside down."""
    flow: str = ""
    """For a discharge: inflow or outflow if it must be that, and empty for a river's own."""
    is_one_of_several: bool = False
    """For a discharge: it is that of one outlet among several, so a total will not do."""
    level: float | None = None
    """For an elevation: the dam's crest, if that is known."""
    floor: float | None = None
    """For an elevation of the pool: the bottom of the reservoir."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "aliases", tuple(self.aliases))


@dataclass(frozen=True)
class Column:
    field: Field
    position: int
    header: str = ""
    unit: str = ""
    rank: int = 0
    is_confirmed: bool = False
    """The user has chosen its unit."""


_RATES = (
    "rate|annual rate|exceedance rate|rate of exceedance|annual rate of exceedance|annual exceedance rate|lambda|afe"
    "|mafe|annual frequency|annual frequency of exceedance|annual exceedance frequency"
    "|mean annual frequency of exceedance|mean annual rate of exceedance"
)
WATER_YEARS = ("water year", "wy", "hydrological year", "гідрологічний рік")
# Names after a semicolon serve only when no column fits those before it.
_SYNONYMS = {
    "year": "yr|years|рік|роки|год;peak_dt|date|peak date|date of peak|дата|datetime|date time|yyyy-mm-dd"
    ";time|timestamp",
    "discharge": "flow|flows|q|qmax|peak|peaks|peak flow|peak discharge|annual peak|annual peak flow"
    "|annual peak discharge|annual maximum flow|annual maximum discharge|annual max flow|annual max discharge"
    "|annual peak streamflow|peak q|qpeak|max q|максимальні витрати|пікова витрата|найбільша витрата"
    "|annual maximum|annual max|amax|max flow|max discharge|maximum flow|maximum discharge|streamflow|peak streamflow"
    "|peak_va|витрата|витрати|витрата води|максимальна витрата|максимальна витрата води|макс витрата|qмакс|расход"
    "|расход воды|total flow|inflow|total inflow|reservoir inflow|peak inflow|flow-in|flow-combine|приплив|притік"
    "|outflow|total outflow|reservoir outflow|peak outflow|flow-out|release|скид|daily flow|daily discharge"
    "|daily mean flow|mean daily flow|daily mean discharge|mean daily discharge|max daily flow|maximum daily flow"
    "|середньодобова витрата;value|max|calculated;original",
    "aep": "annual exceedance probability|exceedance probability|exceedance|annual probability|забезпеченість"
    "|ймовірність перевищення|імовірність перевищення|probability of exceedance|annual probability of exceedance"
    "|annual exceedance|annual chance|annual chance exceedance|ace|poe|percent chance exceedance"
    f"|{_RATES};probability|p|р|ймовірність|імовірність",
    "level": "elevation|elev|stage|pool|pool level|water level|рівень|рівень води|відмітка|позначка|reservoir level"
    "|pool elevation|reservoir elevation|lake level|lake elevation|water surface elevation;z|h",
    "storage": "stor|volume|об'єм|об'єм води|ємність|місткість;capacity|v|w",
    "time": "elapsed time|час|time of day;t|hour|hours|hh:mm|minutes|години;day|days|доба|date|datetime|date time|дата",
    "acceleration": "pga|peak ground acceleration|peak acceleration|прискорення|пікове прискорення|ground motion"
    "|ground acceleration;a|iml|intensity measure level",
    "probability": "failure probability|probability of failure|ймовірність|імовірність|ймовірність відмови;p|р|pf",
    "gradient": "hydraulic gradient|градієнт|градієнт напору;i|j",
    "name": "назва|найменування|dam name|name of dam|name of the dam|outlet name|назва греблі"
    ";dam|outlet|title|гребля|гідровузол",
    "count": "quantity|кількість;number|n",
    "capacity": "discharge capacity|пропускна здатність|пропускна спроможність;discharge|витрата",
    "downstream": "downstream dam|next dam|flows into|нижня гребля|нижче за течією|наступна гребля;next",
    "prior": "own probability|prior probability|власна ймовірність|власна ймовірність відмови|апріорна "
    "ймовірність;probability|p|ймовірність",
    "induced": "induced probability|наведена ймовірність|індукована ймовірність;q",
    "consequence_class": "class|клас|клас наслідків;cc",
    "day": "day|daytime|lives by day|life loss day|day life loss|вдень;lives|lives lost|life loss|deaths|fatalities",
    "night": "nighttime|lives by night|life loss night|night life loss|вночі",
    "load": "навантаження;intensity",
    "share": "time exceeded|exceedance|exceedance probability|probability of exceedance|percent exceedance"
    "|percent of time exceeded|percent time exceeded|percent of time equaled or exceeded|забезпеченість"
    ";probability|p|duration|percent of time|ймовірність",
    "month": "місяць",
    "weight": ";relative frequency",
}
RETURN_PERIODS = "return period|recurrence interval|ari|rp|період повторюваності|повторюваність|1 in"
_IMPLIED_UNITS = {"peakva": "ft³/s", "hour": "hours", "hours": "hours", "години": "hours", "minutes": "minutes"}
_IMPLIED_UNITS |= dict.fromkeys(("day", "days", "доба"), "days")
_IMPLIED_UNITS |= dict.fromkeys(map(key, RETURN_PERIODS.split("|")), units.RETURN_PERIOD)
_IMPLIED_UNITS |= dict.fromkeys(map(key, _RATES.split("|")), units.RATE)
_IMPLIED_UNITS |= {"poe": units.SOME_PERIOD, "percentchanceexceedance": units.PERCENT}
_IMPLIED_UNITS |= {key(name): units.PERCENT for name in re.split("[|;]", _SYNONYMS["share"]) if "percent" in name}
_USGS_DAILY_FLOW = re.compile(r"(\d+_|X_)?00060(_0000[13])?")
_LONGEST_HEADER = 120
PREFERRED, OWN_NAME, ALIAS, SYNONYM, WEAK_SYNONYM, WEAKEST_SYNONYM = range(-1, 5)
"""A column's rank: the lower, the more surely its heading names the field."""
_FOREIGN_UNIT = 10
"""Added to a rank, it puts the column behind all whose units fit."""


def match(cells: Sequence[str], fields: tuple[Field, ...]) -> list[Column]:
    """Every way in which a cell names a field, the surest first."""
    found = [
        Column(field, position, cell, *reading)
        for position, cell in enumerate(cells)
        if 0 < len(cell) <= _LONGEST_HEADER
        for field in fields
        if (reading := _reading(cell, field))
    ]
    return sorted(found, key=lambda column: column.rank)


def assign(candidates: list[Column]) -> list[Column]:
    chosen: list[Column] = []
    for column in candidates:
        if all(column.field != other.field and column.position != other.position for other in chosen):
            chosen.append(column)
    return chosen


def unit_in(header: str, field: Field) -> str:
    """Of a column that the user has given this meaning, whatever it is called."""
    if reading := _reading(header, field):
        return reading[0]
    return next((unit for _, unit in reversed(_divisions(header)) if units.recognise(unit)), "")


def join_words(words: list[str], fields: tuple[Field, ...]) -> list[str]:
    """Rebuild headers such as "Peak flow (cfs)" that were cut at their spaces."""
    headers = []
    while words:
        size = next((n for n in range(min(6, len(words)), 1, -1) if _is_one_header(words[:n], fields)), 1)
        headers.append(" ".join(words[:size]))
        words = words[size:]
    return headers


def _is_one_header(words: list[str], fields: tuple[Field, ...]) -> bool:
    text = " ".join(words)
    if key(text) == "datetime":
        return False  # The rows below are cut between the two as well.
    return any(
        not column.unit or units.recognise(column.unit) or re.fullmatch(r"[^()]*\([^()]*\)", text)
        for column in match([text], fields)
    )


@functools.lru_cache(256)
def _names(field: Field) -> dict[str, int]:
    strong, weak, weakest = [*_SYNONYMS.get(field.name, "").split(";"), "", ""][:3]
    if field.name == "load":
        quantity = "acceleration" if field.unit == "g" else "level"
        strong += f"|{quantity}|{_SYNONYMS[quantity].partition(';')[0]}"
    is_a_percentile = field.name.startswith("aep_")
    if field.kind == "probability" and (field.name == "aep" or field.unit == "a year") and not is_a_percentile:
        weak += "|" + RETURN_PERIODS
    # A name that stands twice keeps its later, surer rank.
    ranked = [
        (WEAKEST_SYNONYM, weakest.split("|")),
        (WEAK_SYNONYM, weak.split("|")),
        (SYNONYM, strong.split("|")),
        (ALIAS, field.aliases),
        (OWN_NAME, (field.name, field.label)),
        (PREFERRED, WATER_YEARS if field.kind == "year" else ()),
    ]
    return {key(name): rank for rank, names in ranked for name in names if key(name)}


def _reading(header: str, field: Field) -> tuple[str, int] | None:
    """The unit that the header gives, and how sure the match is."""
    names = _names(field)
    if field.name == "discharge" and _USGS_DAILY_FLOW.fullmatch(header):
        return "ft³/s", SYNONYM
    for name, unit in _divisions(header):
        if name in names:
            implied = _IMPLIED_UNITS.get(name, "") if field.kind in ("number", "probability") else ""
            # "Peak (ft)" is a stage, and yields to any true column of discharge.
            foreign = field.unit and units.dimension(units.recognise(unit)) not in (None, units.dimension(field.unit))
            # "Rate (1/yr)" is still a rate.
            is_implied = not unit or (implied == units.RATE and units.recognise(unit) == "a year")
            return implied if is_implied else unit, names[name] + (_FOREIGN_UNIT if foreign else 0)
    # "Discharge Q, m³/s" names the field twice.
    for name, unit in _divisions(header):
        if name[-1:] in names and name[:-1] in names and unit:
            return unit, names[name[:-1]]
    return None


@functools.lru_cache(4096)
def _divisions(header: str) -> list[tuple[str, str]]:
    """The ways to read a header as a name and a unit, the longest name first."""
    divisions = [(key(header), "")]
    for gap in reversed(list(re.finditer(r"[\s_,(\[/.]+|(?=%)", header))):
        unit = re.sub(r"^(in|у|в)[ _]", "", header[gap.end() :].strip(" )]"))
        if re.search(r"[,(\[]", gap[0]) or units.recognise(unit):
            divisions.append((key(header[: gap.start()]), unit if key(unit) else ""))
    return divisions
