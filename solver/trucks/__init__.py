"""Dedicated solvers for trucks alone."""
