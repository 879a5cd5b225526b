"""Verdicts, witnesses, the checkers of the paper's statements, and sweeps."""
