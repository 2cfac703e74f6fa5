"""Every tab of every page, without a browser."""

import pytest
from streamlit.testing.v1 import AppTest

from hydrorisk_core.locations import DASHBOARD
from hydrorisk_core.study import files
from hydrorisk_core.study.workspace import Workspace
from pages.shared.frame import PAGES


@pytest.mark.parametrize("name", files.example_names())
def test_every_tab_renders(name):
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
