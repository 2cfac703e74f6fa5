"""Floods and breach waves routed through a reservoir, to the failure of its structures."""
