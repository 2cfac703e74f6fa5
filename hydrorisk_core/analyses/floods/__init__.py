"""A dam's flood curve, and help with the choice of its distribution."""
