"""One storm on the river, routed as it happens: a single year of those that `basin` adds up."""
