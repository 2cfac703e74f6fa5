"""hydrorisk serve"""

import argparse
import os
import subprocess
import sys

from ..locations import DASHBOARD, SERVED_STUDY, SHARED_SERVER
from ..study import files


def execute(options: argparse.Namespace) -> int:
    environment = dict(os.environ)
    if options.shared:
        environment[SHARED_SERVER] = "1"
    if options.study:
        files.load(options.study)
        environment[SERVED_STUDY] = str(options.study.resolve())
    if options.port is not None and not 0 < options.port < 65536:
        raise ValueError(f"--port is {options.port}, but must lie between 1 and 65535.")
    flags = [f"--server.address={options.address}"]
    flags += [f"--server.port={options.port}"] * (options.port is not None) + [
        "--server.headless=true"
    ] * options.no_browser
    command = [sys.executable, "-m", "streamlit", "run", str(DASHBOARD / "app.py"), *flags]
    if os.name == "posix":
        # Taking over the process lets a signal that is sent to it reach the server.
        os.execve(sys.executable, command, environment)
    return subprocess.call(command, env=environment)
