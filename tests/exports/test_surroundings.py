import io
import sys
import zipfile

import psutil
import pytest
from PIL import Image

from hydrorisk_core.exports import images
from hydrorisk_core.exports.document.material import ReportOptions
from hydrorisk_core.exports.report import report
from tests.samples import study_of

STUDY, OVERVIEW = study_of({"d": {"prior": 1e-5}}), ReportOptions(("overview",), None, "a4")


@pytest.mark.skipif(sys.platform == "win32", reason="The silent browser is a shell script")
def test_a_browser_that_never_answers_is_given_up_and_stopped(tmp_path, monkeypatch):
    (silent := tmp_path / "browser").write_text(f"#!/bin/sh\nsleep 600 &\necho $! > {tmp_path}/child\nwait\n")
    silent.chmod(0o755)
    monkeypatch.setenv("BROWSER_PATH", str(silent))
    monkeypatch.setattr(images, "PATIENCE_SECONDS", 4)
    with pytest.raises(ValueError, match="did not answer within 4 seconds"):
        report(STUDY, ".pdf", OVERVIEW)
    child = int((tmp_path / "child").read_text())
    assert not psutil.pid_exists(child) or psutil.Process(child).status() == psutil.STATUS_ZOMBIE


def test_without_typst_only_the_pdf_is_refused(browser_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    with pytest.raises(ValueError, match="needs the package typst"):
        report(STUDY, ".pdf", OVERVIEW)
    for suffix in (".docx", ".zip"):
        archive = zipfile.ZipFile(io.BytesIO(report(STUDY, suffix, OVERVIEW)))
        picture = Image.open(archive.open(next(name for name in archive.namelist() if name.endswith(".png"))))
        assert picture.width > 1500 and len(picture.getcolors(10**6)) > 20
