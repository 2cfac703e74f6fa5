"""Gravity sections."""
