"""Exact numbers, intervals, elementary functions and Taylor models."""
