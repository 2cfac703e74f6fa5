import sys

import pytest

from hydrorisk_core.study import files
from pages.shared.frame import PAGES
from tests import driver

# Every example's pages and tabs are rendered without a browser too.
OTHERS = [
    pytest.param(name, marks=pytest.mark.thorough) for name in (None, *files.example_names()) if name != "dniester"
]


@pytest.mark.parametrize("name", ["dniester", *OTHERS])
def test_every_page_opens_without_an_error_or_a_request_to_another_host(visit, url, name):
    visitor = visit()
    visitor.open_example(name)
    for title in PAGES.values():
        visitor.go(title)
        assert not visitor.errors, title
    assert [address for address in visitor.requested if not address.startswith((url, "data:", "blob:"))] == []


@pytest.mark.thorough
def test_a_deep_link_works_as_the_very_first_request_to_streamlit_run(chromium, tmp_path):
    command = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.headless=true", "--server.port"]
    with driver.server(tmp_path, command=command) as url:
        visitor = driver.Visitor(chromium, url, "spillway")
        driver.expect(visitor.page.get_by_role("button", name="Undo")).to_be_visible()
        driver.expect(visitor.page.get_by_text("Flood not passed").first).to_be_visible()
