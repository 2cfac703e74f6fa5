"""Fault trees: exact evaluation by decision diagram, cut sets, and the published gate-by-gate arithmetic."""
