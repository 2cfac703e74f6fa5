"""The dashboard's entry point."""

from pages.shared.frame import run_dashboard

run_dashboard()
