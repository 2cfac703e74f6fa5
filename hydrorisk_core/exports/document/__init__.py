"""What the report says, as blocks that every format writes out in its own way."""
