"""Guessing which true formulas to add to the denial of a lemma."""
