"""How far a dam is described: its parts, what is open in each, and its drawing."""
