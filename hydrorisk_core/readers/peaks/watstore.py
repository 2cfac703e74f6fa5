"""WATSTORE peak cards, the fixed columns that PeakFQ reads.

Columns: 1 card type, 2–16 station, 17–24 date, 25–31 discharge in ft³/s, 32–43 its codes.
"""

import re

from ..answers import Answers
from ..grid import quoted
from ..selection import chosen_site
from .qualifiers import usgs_codes
from .record import CUSTOMARY, Peak, PeakRecord, record_of
from .years import OCTOBER, year_of

_PEAK_CARD = re.compile(r"^3[ \d][\d ]{6}\d[\d ]{7}[12]\d{3}[\d ]{4}[\d .-]{0,7}", re.MULTILINE)


def is_watstore(text: str) -> bool:
    return bool(_PEAK_CARD.search(text) or re.search(r"^[ZH] ?\d{8,15} ", text, re.MULTILINE))


def _peak_cards(text: str) -> list[tuple[int, list[str]]]:
    """The line of each peak, with its station, date, discharge and codes."""
    cards: list[tuple[int, list[str]]] = []
    for line, card in enumerate(text.split("\n"), 1):
        # Types Z, H, N, Y, I and 2 describe the station; type 4 is a lesser peak of the same year.
        if not card.strip() or card[0] in "ZHNYI24*#" or (not cards and card[0].isalpha()):
            continue
        flow, codes = card[24:31].ljust(7), card[31:43].strip()
        dated = re.fullmatch(r"3[\d ]{15}[12]\d{3}[ 01][\d ]{3}", card[:24].ljust(24), re.ASCII)
        # There is no code 0: it is the end of a discharge that has slipped to the right.
        if not dated or not re.fullmatch(r" *(-?(\d+\.?\d*|\.\d+))?", flow) or re.search(r"[^1-9A-Za-z, ]", codes):
            raise ValueError(
                f"line {line}, {quoted(card)}, is not a WATSTORE peak card. "
                "The date belongs in columns 17–24, and the discharge must end in column 31."
            )
        date = f"{card[16:20]}-{card[20:22].strip() or '00'}"
        cards.append((line, [card[1:16].strip(), date, flow.strip(), codes]))
    return cards


def read_watstore(text: str, answers: Answers) -> PeakRecord:
    cards = _peak_cards(text)
    stations = {station: line for line, (station, *_) in reversed(cards)}
    chosen = chosen_site(dict(reversed(stations.items())), answers) if len(stations) > 1 else None
    peaks = [
        Peak(line, year_of(int(date[:4]), int(date[5:]), OCTOBER), float(flow) if flow else None, usgs_codes(codes))
        for line, (station, date, flow, codes) in cards
        if chosen in (None, station)
    ]
    return record_of(peaks, CUSTOMARY, ["Read as WATSTORE cards, in ft³/s and by water year."])
