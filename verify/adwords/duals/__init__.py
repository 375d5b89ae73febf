"""The search for an instance's LP-free dual certificate. Nothing here is trusted: the kernel replays what it finds."""
