"""The one place that says whether a dam is within its limit."""
