"""One CP-SAT model for every mode and objective: a relaxation in integers, held against the checker."""
