"""The replay of linear programs."""
