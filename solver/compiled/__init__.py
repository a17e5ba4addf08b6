"""What the Numba kernels of the search and of the proofs share."""
