"""Statements about formulas, their goals, and the replay of their proofs."""
