"""The study: its data model, the path of each input, and its file."""
