"""A dam's ledger: a line for each threat to each structure.

`threats` lists the lines from what the study describes, all open. A model then claims the lines that it can answer
for, so a line that no model knows withholds the verdict.
"""
