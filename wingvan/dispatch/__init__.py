"""Running the day on one plan: reading it, changing it by hand, and repairing it."""
