"""Parts of the offline optimum: searches that suggest allocations and duals, and the exact bounds from them."""
