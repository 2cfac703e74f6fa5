import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

from hydrorisk_core.study import files
from tests import driver

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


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


@pytest.fixture(scope="module")
def url(chromium, tmp_path_factory):
    with driver.server(tmp_path_factory.mktemp("drafts")) as address:
        yield address


@pytest.fixture
def visit(chromium, url):
    yield lambda path="", **options: driver.Visitor(chromium, url, path, **options)
    for context in chromium.contexts:
        context.close()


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
