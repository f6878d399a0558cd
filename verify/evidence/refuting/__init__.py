"""Looking for a concrete game, or a run, that breaks a statement."""
