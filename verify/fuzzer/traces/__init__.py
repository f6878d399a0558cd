"""Real runs of the methods, followed through the tables, invariants and ranks of their proofs."""
