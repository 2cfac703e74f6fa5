"""The words for what the models find."""
