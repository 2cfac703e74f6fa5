"""The largest inputs that are accepted. docs/files.md states them for users."""

FILE_BYTES = 10_000_000
STUDY_BYTES = 2_000_000
ROWS = 20_000
TEXT = 4_000
DAMS = 2_000
OUTLETS = 200
LIFT_STEPS = 10
TRIALS = 1_000_000_000
