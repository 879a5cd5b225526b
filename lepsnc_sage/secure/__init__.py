"""Secure codes, the choice of Q, rate reduction, and families."""
