"""Testing other people's solvers."""
