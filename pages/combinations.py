from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.study.input_groups import combination_groups
from pages.shared.dam_parts import part_editors
from pages.shared.editors import missing_parts
from pages.shared.page import analysis_page, begin_with_dam

study, dam = begin_with_dam("Flood and earthquake combinations", "combinations")


def edit() -> None:
    part_editors(dam, "earthquake", "floods", "other")


if not missing_parts(dam, study.dams[dam].parts_for_its_peaks):
    analysis_page(Subject("combinations", dam), combination_groups(study, dam), edit)
