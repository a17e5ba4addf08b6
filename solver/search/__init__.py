"""One ruin-and-recreate search for all modes."""
