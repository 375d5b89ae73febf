"""Claims, the ways to check one, and the runner that turns a list of them into verdicts."""
