"""The reference run and price laws, and the replay of instances, runs, guarantees and limits."""
