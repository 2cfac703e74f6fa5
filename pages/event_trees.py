import streamlit as st

from hydrorisk_core.analyses.event_trees.drawing import loads_to_draw, tree_chart, written_load
from hydrorisk_core.analyses.result import Chart, Result, Subject
from hydrorisk_core.models.event_trees import tree_modes
from hydrorisk_core.study.input_groups import step_groups
from pages.shared import session
from pages.shared.event_tree_editor import event_tree_editor, offer_event_trees
from pages.shared.following import following
from pages.shared.frame import PageEnd
from pages.shared.page import analysis_page, begin_with_dam
from pages.shared.text import literal

study, dam = begin_with_dam("Event trees", "event_trees")
trees = {tree.path: tree for tree in tree_modes(study.dams[dam])}
if not trees:
    st.info(
        literal(f"{study.name_of(dam)} has no event tree. One gives a failure mode step by step, as a workshop does.")
    )
    if not session.is_presenting():
        offer_event_trees(dam)
    raise PageEnd


def chosen() -> str:
    return st.session_state.event_tree if st.session_state.get("event_tree") in trees else next(iter(trees))


def drawing(_: Result) -> Chart:
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        link = following(
            f"event-tree:{dam}:{list(trees)}", chosen, lambda path: st.session_state.update(event_tree=path)
        )
        st.selectbox("Tree", trees, list(trees).index(chosen()), lambda path: trees[path].mode.name, **link)
        tree = trees[chosen()]
        if not (loads := loads_to_draw(tree)):
            return tree_chart(tree)
        key = f"drawn-at:{dam}:{tree.path}:{hash(tuple(loads))}"
        # The level stays while a step's slider moves the failures to another.
        first = st.session_state.setdefault(f"first:{key}", tree.typical_load)
        return tree_chart(
            tree, st.select_slider("Draw it at", loads, first, lambda load: written_load(tree, load), key=key)
        )


analysis_page(
    Subject("event_trees", dam), step_groups(study, dam, chosen()), lambda: event_tree_editor(dam, chosen()), drawing
)
