"""The outlets against the floods, with no credit for storage, as the papers have it."""
