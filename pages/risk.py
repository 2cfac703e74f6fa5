import streamlit as st

from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.study.input_groups import consequence_groups
from hydrorisk_core.study.paths import locate
from pages.shared import session
from pages.shared.editors import chosen_rows, editor, fold, guideline_editor
from pages.shared.page import analysis_page, begin, require_dams
from pages.shared.text import heading, note

study = begin("Consequences and risk")
require_dams(study)

if not session.is_presenting():
    stated = session.stated_study()
    is_wanting = not all(dam.has_consequences for dam in stated.dams.values())
    panel = fold("The consequences that the study states", "consequences", [], is_wanting)
    if panel.open:
        with panel:
            note(
                f"Of each dam's failure alone, with costs in {stated.currency}. Tables by pool and the people at risk "
                "are under “More on Consequences”. The sliders below only try others."
            )
            with st.grid(2, min_column_width=340):
                for row in chosen_rows(locate(stated, "dams"), most=8):
                    with st.container(gap="xxsmall"):
                        heading(row.spec.label)
                        editor(f"{row.path}.consequences")


def edit() -> None:
    guideline_editor()
    editor("", only=["currency", "risk_limits"])


analysis_page(Subject("risk"), consequence_groups(study), edit)
