"""Theorems about all instances: Coq compiles their proofs, and is then asked what each one assumes."""
