"""One replay rule for each kind of certificate."""
