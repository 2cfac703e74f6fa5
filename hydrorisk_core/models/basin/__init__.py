"""Dams that share their floods and earthquakes, and the waves that run between them.

A year is made of independent episodes: its largest storm, its strongest earthquake, each dam's failure with neither
behind it, and a basin-wide event. Within one of the `conditions` of an episode the branches of the river are
independent, so a `walk` carries the probability of each kind of wave from the headwaters down.
"""
