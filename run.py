"""Set HydroRisk up in a .venv folder beside this file, and run it.

python run.py             open the dashboard
python run.py test        run the tests; further arguments go to pytest
python run.py COMMAND     run any hydrorisk command
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def set_up(extras: str) -> None:
    """Install once, and again whenever the dependencies change."""
    done = ENVIRONMENT / ("installed" + extras)
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if done.exists() and done.read_text() == wanted:
        return
    print("Setting up HydroRisk in .venv. This takes a few minutes the first time.", file=sys.stderr, flush=True)
    venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "--editable", "." + extras]
    installation = subprocess.run(install, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if installation.returncode:
        sys.stderr.buffer.write(installation.stdout)
        sys.exit("The installation failed; pip's message above says why.")
    done.write_text(wanted)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("HydroRisk needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        set_up("[test]")
        # Reordered, the files of few but slow browser tests would come last, and leave one worker idle.
        workers = ["-n", "2", "--dist", "loadfile", "--no-loadscope-reorder"]
        # The workers have the cores already.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        return subprocess.call([str(PYTHON), "-m", "pytest", *workers, *arguments[1:]], cwd=ROOT)
    set_up("")
    return subprocess.call([str(PYTHON), "-P", "-m", "hydrorisk_core", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
