"""The largest inputs that are accepted. docs/files.md states them for users."""

FILE_BYTES = 10_000_000
TABLE_BYTES = 25_000_000
"""150 years of daily flows, as the USGS serves them, take about half of this."""
TEMPLATE_BYTES = 50_000_000
"""Of a Word template, unpacked."""

ROWS = 20_000
SERIES_ROWS = 200_000
TEXT = 4_000
DAMS = 2_000
OUTLETS = 200
LIFT_STEPS = 10
TRIALS = 1_000_000_000
TREE_NODES = 10_000
TREE_DEPTH = 200
DIAGRAM_NODES = 4_000_000
CUT_SET_STEPS = 3_000_000
TREE_SECONDS = 20
"""For each of a tree's diagram, its importance measures and its cut sets."""
COMMON_CAUSE_MEMBERS = 10
MEASURES = 14
STORAGE = 250_000
"""In million m³: more than any reservoir holds."""
