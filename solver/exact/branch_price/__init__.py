"""Branch-and-price for `truck` and `hub` mode."""
