"""Where the dashboard and its assets are: inside an installed package, or beside it in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
DASHBOARD = PACKAGE / "dashboard" if (PACKAGE / "dashboard" / "app.py").exists() else PACKAGE.parent
ASSETS = DASHBOARD / "assets"

SERVED_STUDY = "HYDRORISK_STUDY"
"""The environment variable through which `hydrorisk serve STUDY` names the file to the dashboard."""
SHARED_SERVER = "HYDRORISK_SHARED"
LOOPBACK = ("127.0.0.1", "localhost", "::1")
