from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.study.input_groups import combination_groups
from pages.shared.editors import editor, missing_parts
from pages.shared.page import analysis_page, begin_with_dam

study, dam = begin_with_dam("Flood and earthquake combinations", "combinations")


def edit() -> None:
    editor(f"dams.{dam}", only=["consequence_class", "hazards", "floods", "breach"])


if not missing_parts(dam, ["spillway", "floods"]):
    analysis_page(Subject("combinations", dam), combination_groups(study, dam), edit)
