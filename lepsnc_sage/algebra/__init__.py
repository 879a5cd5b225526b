"""Finite fields, vectors outside a union of subspaces, and scans over subsets of vectors."""
