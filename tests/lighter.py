"""The default example with one uncertain input in place of five, for tests that are not about the mean.

Its mean then takes a tenth of the time. Run as a module, this serves the dashboard with it.
"""

import re
import sys

from streamlit.web import cli

from hydrorisk_core.locations import DASHBOARD
from hydrorisk_core.study import files

_in_full = files.example_text


def example_text(name):
    return re.sub(r"(\nuncertainty = \[\n.*\n)(?:    .*\n)+", r"\1", _in_full(name))


if __name__ == "__main__":
    files.example_text = example_text
    cli.main(["run", str(DASHBOARD / "app.py"), "--server.headless=true", *sys.argv[1:]])
