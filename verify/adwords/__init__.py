"""Adwords instances, their readers, the online algorithms, and certificates for single instances."""
