import pytest

from hydrorisk_core.study import files
from hydrorisk_core.study.paths import with_values
from hydrorisk_core.study.served_file import ServedFile, rewritten
from hydrorisk_core.study.workspace import Workspace

TEXT = (
    "# Survey of May\r\nformat = 1\r\n\r\n[dams.a] # the old weir\r\nprior = 1e-4 # from the "
    'archive\r\ninduced = "5 %"\r\n'
)


@pytest.fixture
def file(tmp_path):
    (tmp_path / "study.toml").write_bytes(TEXT.encode())
    return ServedFile(tmp_path / "study.toml")


def test_saving_changes_only_what_was_edited(file):
    study, fingerprint = file.load()
    file.save(with_values(study, {"dams.a.prior": 0.5}), fingerprint)
    assert file.path.read_bytes().decode() == TEXT.replace("1e-4", "0.5")
    assert [path.name for path in file.path.parent.iterdir()] == ["study.toml"]


@pytest.mark.parametrize("name", files.example_names())
def test_any_study_saved_over_any_file_reads_back_with_the_comments(name):
    saved = rewritten(f"# mine\n{files.example_text('four-dams')}".encode(), files.example(name))
    assert files.loads(saved) == files.example(name) and saved.startswith("# mine\n")


def test_a_file_that_changed_on_disk_is_not_overwritten_unasked(file):
    study, fingerprint = file.load()
    workspace = Workspace(study, None, fingerprint)
    workspace.enter("dams.a.prior", "0.5")
    file.path.write_bytes(theirs := TEXT.replace("1e-4", "2e-4").encode())
    with pytest.raises(ValueError, match="changed on disk"):
        workspace.save_to(file)
    assert file.path.read_bytes() == theirs
    workspace.save_to(file, overwrite=True)
    assert file.load()[0] == workspace.study and not workspace.is_edited


def test_an_unreadable_draft_is_set_aside(tmp_path):
    (tmp_path / "draft.json").write_text("{")
    assert Workspace.from_draft(tmp_path / "draft.json") is None
    assert (tmp_path / "draft.unreadable").read_text() == "{"
