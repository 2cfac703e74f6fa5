"""A draft as the first release kept it, with a failure rate and the crest moved by sliders. The file never changes."""

import json
import shutil
from pathlib import Path

from hydrorisk_core.study import files
from hydrorisk_core.study.workspace import Workspace

SAVED = Path(__file__).parent / "drafts" / "format_1.json"


def test_a_draft_opens_whole_and_its_curve_joins_the_moved_crest(tmp_path):
    draft, saved = Path(shutil.copy(SAVED, tmp_path)), json.loads(SAVED.read_bytes())
    saved["study"]["dams"]["d"]["structures"]["bank"]["modes"]["overtopping"]["median"] = 54.6
    workspace = Workspace.from_draft(draft)
    for name, study in {"study": workspace.shown, "baseline": workspace.study, "opened": workspace.opened}.items():
        assert files.to_data(study) == saved[name]
    assert list(workspace.what_if.values) == saved["moved"]


def test_a_draft_that_is_kept_again_does_not_move_its_curve_twice(tmp_path):
    draft = Path(shutil.copy(SAVED, tmp_path))
    workspace = Workspace.from_draft(draft)
    workspace.slide({"dams.d.spillway.power_loss": 0.01})
    workspace.keep_draft()
    assert Workspace.from_draft(draft).shown == workspace.shown
