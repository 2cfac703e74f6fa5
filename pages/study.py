import streamlit as st

from hydrorisk_core.study.model import CORRELATIONS
from hydrorisk_core.study.paths import locate
from pages.shared import session
from pages.shared.dam_parts import remove_dam_button
from pages.shared.editors import chosen_rows, editor, guideline_editor, upload_fold
from pages.shared.links import go_to
from pages.shared.page import begin
from pages.shared.text import note

begin("River and limits")
study = session.stated_study()
editor("", only=["title", "currency", "verdict_method"])
editor("", only=["description"])

st.subheader("The dams", anchor=False)
dams = locate(study, "dams")
upload_fold(dams, is_open=not study.dams)
for row in chosen_rows(dams, most=8):
    with st.container(border=True, gap="xsmall"):
        editor(row.path, only=["name", "consequence_class", "downstream", "prior", "induced"])
        with st.container(horizontal=True):
            st.button(
                "Describe it",
                key=f"describe:{row.key}",
                on_click=go_to,
                args=(row.path,),
                type="tertiary",
                icon=":material/arrow_forward:",
            )
            remove_dam_button(row.key)
if st.button("New dam", icon=":material/add:"):
    st.session_state.is_adding_a_dam = True
    st.switch_page("pages/describe.py")

st.subheader("Limits", anchor=False)
guideline_editor()
note("A preset counts as assumed. Type the value from your own norm, even if it is the same.")
editor("limits")
editor("risk_limits")

st.subheader("Events that strike several dams", anchor=False)
editor("", only=CORRELATIONS)
editor("basin_events")
