"""The cascade page: scenarios, the waves between the dams, and the replay of one storm."""
