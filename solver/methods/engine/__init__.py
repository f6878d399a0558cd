"""The exact optimum of a game with groups: the dynamics first, and an engine for what they leave open."""
