"""John Martin Dam, the teaching example of the USACE's rfaR, built through the readers from its files as they are."""

from hydrorisk_core.readers.study_tables import read_for, with_shape, with_table
from hydrorisk_core.study.describing import new_parts
from hydrorisk_core.study.describing.stating import stated
from hydrorisk_core.study.paths import locate
from hydrorisk_core.study.starters import add_starter
from tests.samples import study_of

FOOT, DAM = 0.3048, "dams.john_martin"
CREST = 3881.8
FIRST_RELEASE = 3830.8
"""In feet. Its table releases nothing up to here, which makes it the normal pool."""


def john_martin(folder, normal=FIRST_RELEASE):
    floods = {"duration": 48, "log_moments": {"mean": 3.5504, "deviation": 0.3718, "skew": 0.7555, "unit": "cfs"}}
    study = add_starter(study_of({"john_martin": {"name": "John Martin", "floods": floods}}), f"{DAM}.reservoir")
    levels = {"normal_level": normal, "surcharge_level": CREST, "crest_level": CREST}
    values = {f"{DAM}.reservoir.{name}": round(FOOT * level, 6) for name, level in levels.items()}
    # The rating holds the flow over the crest.
    study = stated(study, values | {f"{DAM}.reservoir.crest_length": 0, f"{DAM}.reservoir.routed_for": 240})
    study = new_parts.with_outlets(study, "john_martin", "free")
    for table, file, answers in (
        ("reservoir.storage", "reservoir.csv", {}),
        ("spillway.outlets.free_crest.rating", "reservoir.csv", {}),
        ("reservoir.pool_duration", "stage-duration.csv", {"unit:january": "ft"}),
        ("reservoir.flood_seasons", "seasonality.csv", {}),
        ("floods.log_moments.fits", "parameter-sets.csv", {}),
    ):
        place = locate(study, f"{DAM}.{table}")
        study = with_table(study, place.path, read_for(study, place, (folder / file).read_bytes(), file, answers))
    for file in sorted((folder / "hydrographs").iterdir()):
        study, _ = with_shape(study, f"{DAM}.reservoir.shapes", file.stem, file.read_bytes(), file.name, {})
    return study
