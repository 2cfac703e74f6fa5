"""Consequences and risk: lives and cost, summed along the cascade."""
