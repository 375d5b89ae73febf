"""The ledger: the statements of Udwani's paper, and how each is checked."""
