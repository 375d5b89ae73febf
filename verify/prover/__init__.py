"""Untrusted search for certificates of inequalities, extrema and integrals."""
