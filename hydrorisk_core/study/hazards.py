"""Earthquakes, weather and the other loads that combine with floods."""

from collections.abc import Mapping

from . import fields as f
from .floods import AEP_HELP
from .part import Part, require_rarer_is_larger

_BY_CLASS = "Exceedance probability of the load that is designed for at normal pool. Left empty, it follows the class."


class GroundMotion(Part):
    aep: float = f.annual("Probability (AEP)", open_ends=True, slider=(1e-7, 0.9), help=AEP_HELP)
    acceleration: float = f.positive("Peak ground acceleration", "g", maximum=10)


class Earthquake(Part):
    return_period: float = f.number(
        "Design earthquake recurs every", "years", 150.0, minimum=1, slider=(10, 10_000), log=True, assumed=True
    )
    non_exceedance: float = f.share(
        "Design acceleration not exceeded, γ",
        0.9,
        assumed=True,
        help="Probability that the design earthquake, when it comes, stays within the design acceleration.",
    )
    drawdown: float = f.number(
        "Drawdown discharge",
        "m³/s",
        0.0,
        assumed=True,
        help="Released on top of the inflow to lower the pool behind a damaged dam.",
    )
    window: float = f.positive(
        "Time that the dam stays damaged",
        "days",
        365.0,
        maximum=3650,
        slider=(1, 730),
        assumed=True,
        help="A flood counts if it arrives within this time. The published method always takes a year.",
    )
    jamming_median: float | None = f.positive(
        "Acceleration that jams half the outlets",
        "g",
        None,
        slider=(0.05, 3),
        log=True,
        help="Left empty, earthquakes do not harm the outlets. It needs a hazard curve.",
    )
    jamming_spread: float = f.positive(
        "Spread of jamming",
        "",
        0.5,
        slider=(0.1, 1.5),
        assumed=True,
        help="Standard deviation of the logarithm of the acceleration that jams an outlet or cuts the power.",
    )
    power_loss_median: float | None = f.positive(
        "Acceleration that cuts the power half the time",
        "g",
        None,
        slider=(0.05, 3),
        log=True,
        help="Left empty, earthquakes do not cut the power. It needs a hazard curve.",
    )
    hazard: tuple[GroundMotion, ...] = f.table("Hazard curve", most=200)

    def check(self) -> None:
        if self.hazard or self.jamming_median or self.power_loss_median:
            require_rarer_is_larger(self.hazard, "hazard", "acceleration")


class Weather(Part):
    storm: float | None = f.annual("Design storm", None, maximum=0.5, slider=(1e-4, 0.5), help=_BY_CLASS)
    temperature: float | None = f.annual("Design temperature", None, maximum=0.5, slider=(1e-4, 0.5), help=_BY_CLASS)
    ice: float | None = f.annual("Design ice load", None, maximum=0.5, slider=(1e-4, 0.5), help=_BY_CLASS)
    has_waves: bool = f.flag("Waves act", True)
    has_temperature: bool = f.flag("Temperature acts", True)
    has_ice: bool = f.flag("Ice acts", True)

    @property
    def acts(self) -> bool:
        return self.has_waves or self.has_temperature or self.has_ice


class FurtherHazard(Part):
    name: str = f.text("Name")
    probability: float = f.annual("Accident probability", help="That this hazard destroys the dam.")


class OutsideDam(Part):
    """A dam upstream that the study does not list."""

    probability: float = f.annual("Breach probability")
    wave: float = f.number("Breach wave", "m³/s", help="Its peak discharge where it reaches this dam.")
    volume: float | None = f.positive(
        "Volume released", "10⁶ m³", None, help="Left empty, this dam's reservoir is given no credit for storing it."
    )
    concurrent_flood: float = f.annual(
        "Flood at this dam meanwhile (AEP)",
        0.01,
        open_ends=True,
        slider=(1e-4, 0.9),
        assumed=True,
        help="The wave's peak is taken to arrive with this flood's.",
    )


class Hazards(Part):
    earthquake: Earthquake | None = f.part("Earthquake", starter={"return_period": 150, "non_exceedance": 0.9})
    weather: Weather | None = f.part("Waves, temperature and ice", starter={})
    further: Mapping[str, FurtherHazard] = f.table("Further hazards", {}, 200, help="A landslide, for example.")
    outside_dam: OutsideDam | None = f.part(
        "Upstream dam outside the study", starter={"probability": 1e-4, "wave": 1000}
    )
