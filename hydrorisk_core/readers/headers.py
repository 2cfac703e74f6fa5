"""Which column of a table holds which field."""

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass

from . import units
from .grid import quoted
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

    def __post_init__(self) -> None:
        object.__setattr__(self, "aliases", tuple(self.aliases))


@dataclass(frozen=True)
class Column:
    field: Field
    position: int
    header: str = ""
    unit: str = ""
    rank: int = 0


# Names after the semicolon serve only when no other column fits.
_SYNONYMS = {
    "year": "water year|wy|yr|years|hydrological year|рік|роки|год|гідрологічний рік;peak_dt|date|peak date"
    "|date of peak|дата",
    "discharge": "flow|flows|q|qmax|peak|peaks|peak flow|peak discharge|annual peak|annual peak flow"
    "|annual peak discharge|annual maximum flow|annual maximum discharge|annual max flow|annual max discharge"
    "|annual peak streamflow|peak q|qpeak|max q|максимальні витрати|пікова витрата|найбільша витрата"
    "|annual maximum|annual max|amax|max flow|max discharge|maximum flow|maximum discharge|streamflow|peak streamflow"
    "|peak_va|витрата|витрати|витрата води|максимальна витрата|максимальна витрата води|макс витрата|qмакс|расход"
    "|расход воды;inflow|outflow|приплив|притік|value",
    "aep": "annual exceedance probability|exceedance probability|exceedance|annual probability|забезпеченість"
    "|ймовірність перевищення|імовірність перевищення;probability|p|р|ймовірність|імовірність",
    "level": "elevation|elev|stage|pool|pool level|water level|рівень|рівень води|відмітка|позначка;z|h",
    "storage": "stor|volume|об'єм|об'єм води|ємність|місткість;capacity|v|w",
    "time": "elapsed time|час;t|hour|hours|day|days|minutes|години|доба|date|datetime|дата",
    "acceleration": "pga|peak ground acceleration|peak acceleration|прискорення|пікове прискорення;a",
    "probability": "failure probability|probability of failure|ймовірність|імовірність|ймовірність відмови;p|р|pf",
    "gradient": "hydraulic gradient|градієнт|градієнт напору;i|j",
    "name": "назва|найменування;dam|outlet|title|гребля|гідровузол",
    "count": "quantity|кількість;number|n",
    "capacity": "discharge capacity|пропускна здатність|пропускна спроможність;discharge|витрата",
    "downstream": "downstream dam|next dam|flows into|нижня гребля|нижче за течією|наступна гребля;next",
    "prior": "own probability|prior probability|власна ймовірність|власна ймовірність відмови|апріорна "
    "ймовірність;probability|p|ймовірність",
    "induced": "induced probability|наведена ймовірність|індукована ймовірність;q",
    "consequence_class": "class|клас|клас наслідків;cc",
    "load": "навантаження;level|рівень|intensity",
}
_RETURN_PERIODS = "return period|recurrence interval|ari|rp|період повторюваності|повторюваність|1 in"
_IMPLIED_UNITS = {"peakva": "ft³/s", "hour": "hours", "hours": "hours", "години": "hours", "minutes": "minutes"}
_IMPLIED_UNITS |= dict.fromkeys(("day", "days", "доба"), "days")
_IMPLIED_UNITS |= dict.fromkeys(map(key, _RETURN_PERIODS.split("|")), units.RETURN_PERIOD)
_LONGEST_HEADER = 120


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


def refuse_rivals(candidates: list[Column], chosen: list[Column], line: int) -> None:
    taken = {column.position for column in chosen}
    for column in chosen:
        for rival in candidates:
            if (rival.field, rival.rank) == (column.field, column.rank) and rival.position not in taken:
                raise ValueError(
                    f"line {line}: both {quoted(column.header)} and {quoted(rival.header)} could be "
                    f"{column.field.label}. Remove or rename one of them."
                )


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
    return any(
        not column.unit or units.recognise(column.unit) or re.fullmatch(r"[^()]*\([^()]*\)", text)
        for column in match([text], fields)
    )


@functools.lru_cache(256)
def _names(field: Field) -> dict[str, int]:
    strong, _, weak = _SYNONYMS.get(field.name, "").partition(";")
    if field.kind == "probability" and (field.name == "aep" or field.unit == "a year"):
        weak += "|" + _RETURN_PERIODS
    ranked = [(3, weak.split("|")), (2, strong.split("|")), (1, field.aliases), (0, (field.name, field.label))]
    return {key(name): rank for rank, names in ranked for name in names if key(name)}


def _reading(header: str, field: Field) -> tuple[str, int] | None:
    """The unit that the header gives, and how sure the match is."""
    names = _names(field)
    for name, unit in _divisions(header):
        if name in names:
            implied = _IMPLIED_UNITS.get(name, "") if field.kind in ("number", "probability") else ""
            # "Peak (ft)" is a stage, and yields to any true column of discharge.
            foreign = field.unit and units.dimension(units.recognise(unit)) not in (None, units.dimension(field.unit))
            return unit or implied, names[name] + (10 if foreign else 0)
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
