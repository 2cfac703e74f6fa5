import os
import shutil
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from hydrorisk_core.study import files
from tests import driver, lighter

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "chromium" in item.fixturenames and not item.get_closest_marker("thorough"):
            item.add_marker("dashboard")


def require(found, what):
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")
    return found


@pytest.fixture(scope="session")
def browser_path():
    return require(driver.BROWSER, "A Chromium-family browser")


@pytest.fixture(scope="module")
def chromium(browser_path):
    with driver.browser() as browser:
        yield browser


@pytest.fixture(scope="session")
def url(browser_path, tmp_path_factory):
    command = [sys.executable, "-m", "tests.lighter", "--server.port"]
    with driver.server(tmp_path_factory.mktemp("drafts"), command=command) as address:
        yield address


@pytest.fixture(scope="module")
def idle_visitors(chromium):
    return []


@pytest.fixture
def visit(chromium, url, idle_visitors):
    present = []

    def arrive(path="", **options):
        if idle_visitors:
            present.append(idle_visitors.pop())
            present[-1].arrive(path, **options)
        else:
            present.append(driver.Visitor(chromium, url, path, **options))
        return present[-1]

    yield arrive
    for visitor in present:
        visitor.leave()
    idle_visitors.extend(present)


@pytest.fixture
def program():
    return lambda name: require(shutil.which(name), name)


@pytest.fixture(scope="session")
def public_data():
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("The public benchmark files are not beside this checkout, in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def river():
    return files.example()


@pytest.fixture
def lighter_river(monkeypatch):
    """What the dashboard at `url` opens with. While it is in use, the example is this one here too."""
    monkeypatch.setattr(files, "example_text", lighter.example_text)
    return files.example()
