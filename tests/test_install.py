import shutil
import subprocess
import sys
import zipfile

from tests import driver


def test_the_wheel_serves_the_dashboard_and_its_examples_away_from_the_checkout(chromium, tmp_path):
    source = tmp_path / "source"
    shutil.copytree(driver.ROOT, source, ignore=shutil.ignore_patterns(".venv", ".git", ".*_cache", "__pycache__"))
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=source, check=True, capture_output=True
    )
    zipfile.ZipFile(next((source / "dist").glob("*.whl"))).extractall(installed := tmp_path / "installed")
    shutil.rmtree(source)
    asked = [sys.executable, "-c", "from hydrorisk_core.locations import ASSETS; print(ASSETS)"]
    assert subprocess.check_output(asked, cwd=installed, text=True).startswith(str(installed))
    with driver.server(tmp_path, cwd=installed) as url:
        visitor = driver.Visitor(chromium, url, "cascade")
        driver.expect(visitor.headline).to_contain_text("a year")
        assert not visitor.errors
