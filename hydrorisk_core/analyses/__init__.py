"""From a model's numbers to a result: its sentences, tables and charts."""
