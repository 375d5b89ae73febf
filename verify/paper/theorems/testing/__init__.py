"""How statements about runs are tested: exhaustively on small families, then by a search. See docs/ledger.md."""
