"""Bounds on a formula over a box: values, derivatives and integrals."""
