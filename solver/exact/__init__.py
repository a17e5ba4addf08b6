"""Proofs of optimality and lower bounds."""
