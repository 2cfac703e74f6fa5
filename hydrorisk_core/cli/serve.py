"""hydrorisk serve"""

import argparse
import os
import subprocess
import sys

from ..locations import DASHBOARD, LOOPBACK, PACKAGE, SERVED_STUDY, SHARED_SERVER
from ..study import files


def execute(options: argparse.Namespace) -> int:
    environment = dict(os.environ)
    if options.shared:
        environment[SHARED_SERVER] = "1"
    if options.study:
        if options.study.suffix.lower() == ".xlsx":
            raise ValueError(
                "A workbook cannot be saved in place. Start without it, and choose Open… in the dashboard."
            )
        files.load(options.study)
        environment[SERVED_STUDY] = str(options.study.resolve())
    if options.port is not None and not 0 < options.port < 65536:
        raise ValueError(f"--port is {options.port}, but must lie between 1 and 65535.")
    flags = [f"--server.address={options.address}", *(f"--server.allowedHosts={host}" for host in _hosts(options))]
    if options.port is not None:
        flags.append(f"--server.port={options.port}")
    if options.no_browser:
        flags.append("--server.headless=true")
    # -P keeps the current folder off the import path, where a secrets.py would stand in for Python's own.
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(DASHBOARD / "app.py"), *flags]
    if str(PACKAGE.parent) not in sys.path:
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, [str(PACKAGE.parent), os.environ.get("PYTHONPATH")]))
    if os.name == "posix":
        # Taking over the process lets a signal that is sent to it reach the server.
        os.execve(sys.executable, command, environment)
    return subprocess.call(command, env=environment)


def _hosts(options: argparse.Namespace) -> list[str]:
    """A web page can point its own name at 127.0.0.1, so the dashboard answers only to names that it knows."""
    if options.allow_host:
        return [*LOOPBACK, options.address, *options.allow_host]
    # A proxy's name is not known here. The dashboard then asks that a request by any other name has come through one.
    return list(LOOPBACK) if options.address in LOOPBACK and not options.shared else ["*"]
