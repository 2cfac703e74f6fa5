from functools import partial

import streamlit as st

from hydrorisk_core.decisions.assessment import CHAPTERS, chapter_kinds
from hydrorisk_core.decisions.sweep import movable_inputs
from hydrorisk_core.exports.document.material import PAPERS, ReportOptions
from hydrorisk_core.exports.needs import INSTALL_A_BROWSER, NO_TYPST, find_browser, has_typst
from hydrorisk_core.exports.report import FORMATS, report
from hydrorisk_core.exports.text import file_stem
from hydrorisk_core.study.input_groups import favourites_first
from hydrorisk_core.study.part import distinct_names
from pages.shared import session
from pages.shared.earlier_study import earlier_study
from pages.shared.following import following
from pages.shared.long_work import long_work
from pages.shared.page import begin, require_dams
from pages.shared.text import literal, note

_LENGTHS = {False: "The whole report", True: "The brief alone"}

require_dams(begin("Report and presenting"))
workspace = session.workspace()
study = workspace.study

st.subheader("The report", anchor=False)
reported = study
if workspace.what_if:
    subjects = ["The study", "The what-if"]
    told = ["As you have stated it.", "Its title and its first page then say so, and list the changes."]
    # A key that holds the changes starts each new what-if from the study again.
    if st.radio("Report on", subjects, captions=told, key=f"report-on:{workspace.what_if.caption}") == subjects[1]:
        reported = workspace.what_if.as_a_study
else:
    note("It is of the study as you have stated it.")
has_browser = bool(find_browser())
if not has_browser:
    st.info(INSTALL_A_BROWSER)
suffixes = [suffix for suffix, each in FORMATS.items() if has_browser or not each.needs_browser]
if has_browser and not has_typst():
    st.info(NO_TYPST)
    suffixes.remove(".pdf")
with st.container(horizontal=True, gap="large"):
    suffix = st.segmented_control(
        "Format", suffixes, default=suffixes[0], required=True, format_func=lambda s: FORMATS[s].label
    )
    paper = st.segmented_control("Paper", PAPERS, default="a4", required=True, format_func=str.capitalize)
    is_brief = st.segmented_control("Length", _LENGTHS, default=False, required=True, format_func=_LENGTHS.__getitem__)
template = st.file_uploader("Your firm's template, if you have one", ["docx", "dotx"]) if suffix == ".docx" else None
if (earlier := earlier_study()) and not st.checkbox(literal(f"Add the changes since “{earlier.title}”"), True):
    earlier = None
kinds, names = chapter_kinds(reported), distinct_names(study.scenarios)
chapters = st.pills("Chapters", kinds, selection_mode="multi", default=kinds, format_func=CHAPTERS.__getitem__)
scenarios = st.multiselect("Scenarios", names, list(names), format_func=names.__getitem__) if names else []
options = ReportOptions(
    tuple(kind for kind in CHAPTERS if kind in chapters or kind not in kinds),
    None if scenarios == list(names) else tuple(scenarios),
    paper,
    is_brief,
    earlier,
    template=template.getvalue() if template else None,
)
if content := long_work(
    "report", (reported, suffix, options), partial(report, reported, suffix, options), "Write the report"
):
    name = file_stem(reported.title + " brief" * is_brief) + suffix
    st.download_button(
        f"Download the report ({FORMATS[suffix].label})",
        content,
        name,
        FORMATS[suffix].mime,
        on_click="ignore",
        type="primary",
    )

st.subheader("Presenting", anchor=False)
note(
    "The switch in the sidebar hides the editing, and leaves the answer, the main chart, the scenarios and "
    "these sliders. Nothing that is done there changes the study."
)
labels = {
    place.path: place.full_label for place in favourites_first(study, movable_inputs(study, ["dams", "basin_events"]))
}


def pinned() -> list[str]:
    return [path for path in session.stated_study().pinned if path in labels]


st.multiselect(
    "Pinned sliders",
    labels,
    pinned(),
    format_func=labels.__getitem__,
    max_selections=max(6, len(pinned())),
    **following("pinned", pinned, lambda paths: session.set_values({"pinned": paths or None})),
)
