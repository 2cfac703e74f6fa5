"""Files that other people and programs write."""
