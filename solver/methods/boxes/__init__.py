"""The exact optimum of a game without groups, for any curves, by the box search. docs/boxes.md explains it."""
