"""Labelling, compiled by Numba: the cheapest routes at given prices, or all routes below a price."""
