from functools import partial

import streamlit as st

from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.decisions.comparison import compare_studies
from pages.shared import render, session
from pages.shared.earlier_study import choose_earlier_study
from pages.shared.long_work import long_work
from pages.shared.page import begin, require_dams
from pages.shared.text import note

require_dams(begin("Compare two studies"))
workspace = session.workspace()
earlier = choose_earlier_study()
if earlier is None and workspace.opened != workspace.study and workspace.opened.dams:
    earlier = workspace.opened
    note("Until you give one, the study is compared with itself as it was opened.")
if earlier is None:
    st.info("Give the study of the last review, to see which inputs and verdicts have changed, and why.")
elif compared := long_work(
    "comparison", (earlier, workspace.study), partial(compare_studies, earlier, workspace.study)
):
    render.whole(compared, Subject("overview"))
