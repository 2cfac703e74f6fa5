"""Every tab of every page, without a browser."""

import itertools

import pytest
from streamlit.testing.v1 import AppTest

from hydrorisk_core.analyses.description.progress import PARTS
from hydrorisk_core.locations import DASHBOARD
from hydrorisk_core.study import files
from hydrorisk_core.study.workspace import Workspace
from pages.shared.frame import PAGES


def examples(*slow):
    return [pytest.param(name, marks=[pytest.mark.thorough] if name in slow else []) for name in files.example_names()]


@pytest.mark.parametrize("name", examples("renaissance-dam"))
def test_every_tab_renders(name, lighter_river):
    app = AppTest.from_file(str(DASHBOARD / "app.py"), default_timeout=120)
    app.session_state.workspace = Workspace(files.example(name))
    app.run()
    seen = 0
    for page in PAGES:
        app.switch_page(f"pages/{page}.py").run()
        assert not app.exception, page
        for label in [tab.label for tab in app.tabs][1:]:
            app.session_state[f"tabs:{page}"] = label
            app.run()
            assert not app.exception and not app.error, (page, label)
            assert next(tab for tab in app.tabs if tab.label == label).children, (page, label)
            seen += 1
    assert seen >= 10


@pytest.mark.parametrize("name", examples("four-dams"))
def test_every_part_of_every_dam_renders_with_its_folds_open(name):
    app, study = AppTest.from_file(str(DASHBOARD / "app.py"), default_timeout=120), files.example(name)
    app.session_state.workspace = workspace = Workspace(study)
    app.run().switch_page("pages/describe.py")
    for dam, part in itertools.product(list(study.dams)[:4], PARTS):
        app.session_state.dam, app.session_state.part = dam, part
        for _ in range(2):
            app.run()
            assert not app.exception and not app.error, (dam, part)
            for key in [key for key in app.session_state if key.startswith("first:")]:
                app.session_state[key.replace("first:", "fold:", 1)] = True
    assert workspace.study == study and not workspace.to_undo
