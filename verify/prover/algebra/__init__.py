"""Search for proofs by algebra: sums of squares, and steps that do away with variables."""
