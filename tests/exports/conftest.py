import functools

import pytest

from hydrorisk_core.cli import main
from hydrorisk_core.exports.report import FORMATS
from hydrorisk_core.study import files
from tests.exports.awkward import STUDY


@pytest.fixture(scope="package")
def study_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("reports") / "study.toml"
    path.write_text(files.dumps(STUDY), encoding="utf-8")
    return path


@pytest.fixture(scope="package")
def exported(study_file, request):
    """The bytes of the report in a format, written once by the command."""

    @functools.cache
    def export(suffix):
        if FORMATS[suffix].needs_browser:
            request.getfixturevalue("browser_path")
        output = study_file.with_name(f"report{suffix}")
        assert main(["report", str(study_file), "-o", str(output), "--chapters", "overview"]) == 0
        return output.read_bytes()

    return export
