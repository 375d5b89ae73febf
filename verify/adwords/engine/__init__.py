"""Seeded trials of the online algorithms: compiled, on all cores, and equal to the exact reference run."""
