"""Linear programs in rational numbers: read exactly, solved exactly, and certified."""
