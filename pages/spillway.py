from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.study.input_groups import spillway_groups
from pages.shared.editors import editor, missing_parts
from pages.shared.page import analysis_page, begin_with_dam

study, dam = begin_with_dam("Spillway reliability", "spillway")


def edit() -> None:
    editor(f"dams.{dam}", only=["spillway", "floods"])


if not missing_parts(dam, ["spillway", "floods"]):
    analysis_page(Subject("spillway", dam), spillway_groups(study, dam), edit)
