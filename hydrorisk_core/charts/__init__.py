"""Plotly figures in one style. They are built as plain dictionaries, which is many times quicker."""
