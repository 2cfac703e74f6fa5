"""The lives lost where no flood study gives them, from the people at risk and their warning."""

from dataclasses import dataclass

from ...methods.life_loss import fatality_rate
from ...study.consequences import PeopleAtRisk
from ...study.model import Dam
from ..pool.breach_wave import described_breach, toe_peak
from ..pool.reaches import travel

_MINUTE = 60.0


@dataclass(frozen=True)
class Screened:
    place: PeopleAtRisk
    arrival: float | None
    """In minutes after the breach starts, if the river gives the warning time."""
    warning: float
    """In minutes."""
    rate: float

    @property
    def lives(self) -> float:
        return self.rate * self.place.people


def _arrival(dam: Dam, distance: float) -> float | None:
    """The peak's travel time, with no credit for the time that the breach takes to grow."""
    reach, breach = dam.reach, described_breach(dam)
    if not (reach and reach.length and (reach.travel_time or breach)):
        return None
    return travel(reach, toe_peak(breach) if breach else 0.0).time / _MINUTE * distance / reach.length


def screened(dam: Dam) -> list[Screened]:
    found = []
    for place in dam.consequences.people_at_risk:
        arrival, warning = None, place.warning_time or 0.0
        if place.warning_time is None and place.distance is not None:
            arrival = _arrival(dam, place.distance)
            warning = 0.0 if arrival is None else max(arrival - dam.consequences.warning_delay, 0.0)
        rate = fatality_rate(place.severity, warning, place.understanding, place.remaining)
        found.append(Screened(place, arrival, warning, rate))
    return found
