"""The floods that reach a dam."""

from . import fields as f
from .part import Part, require_rarer_is_larger

AEP_HELP = "Annual exceedance probability (AEP): the chance that this size is exceeded in any one year."


class Flood(Part):
    aep: float = f.annual("Flood probability (AEP)", open_ends=True, slider=(1e-7, 0.9), help=AEP_HELP)
    discharge: float = f.positive("Peak discharge", "m³/s")


class Floods(Part):
    frequency_factor: float = f.number(
        "Flood frequency", "× present", 1.0, minimum=1e-3, maximum=1e3, slider=(0.1, 10), log=True,
        help="Every flood recurs this many times as often, as it might if the climate shifts.",
    )  # fmt: skip
    size_factor: float = f.number(
        "Flood size", "× present", 1.0, minimum=0.1, maximum=10, slider=(0.5, 1.5),
        help="Every flood's discharge is multiplied by this.",
    )  # fmt: skip
    table: tuple[Flood, ...] = f.table("Design floods", most=200)
    design_aep: float | None = f.annual(
        "Design flood AEP", None, open_ends=True, slider=(1e-5, 0.2),
        help="The flood passed at normal pool. Left empty, it follows the dam's class.",
    )  # fmt: skip
    check_aep: float | None = f.annual(
        "Check flood AEP", None, open_ends=True, slider=(1e-6, 0.1),
        help="The flood passed at surcharge pool. Left empty, it follows the dam's class.",
    )  # fmt: skip
    guarantee_correction: float = f.share(
        "Guarantee correction", 0.0, maximum=0.2, slider=(0, 0.2),
        help="Share added to the check flood's discharge for a class I dam, for the shortness of the record.",
    )  # fmt: skip

    def check(self) -> None:
        require_rarer_is_larger(self.table, "table", "discharge")


STARTER = {
    "table": [
        {"aep": aep, "discharge": discharge}
        for aep, discharge in ((0.1, 600), (0.01, 1000), (0.001, 1400), (0.0001, 1800), (0.00001, 2200))
    ]
}
