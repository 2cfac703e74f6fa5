"""A record of annual peak flows, from a table of peaks or of daily flows, or from an agency's own format."""
