"""Describing a dam: starting one, taking entries in any order, and saying in the screen's words what is wrong."""
