"""The compiled part of the search. Every function here runs under Numba, on the tables of `state`."""
