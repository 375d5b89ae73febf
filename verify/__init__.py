"""Machine-checked proofs of numerical steps."""

__version__ = "0.1.0"
