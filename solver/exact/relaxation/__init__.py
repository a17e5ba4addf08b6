"""Lower bounds for every mode and objective, for cases that are too large for a proof."""
