"""A dam's one verdict and its ledger, as every page and export shows them."""
