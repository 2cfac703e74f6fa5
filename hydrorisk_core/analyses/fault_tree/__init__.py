"""The fault-tree page."""
