"""Failure modes as event trees."""
