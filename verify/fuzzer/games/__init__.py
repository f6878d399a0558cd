"""Where the games come from, and what becomes of one that fails."""
