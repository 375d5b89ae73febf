"""The chapters of the paper's report. Each has `blocks(results)`, and copes with a partial run."""
