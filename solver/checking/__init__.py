"""The parts of the checker in `solver.check`: one file for each family of rules, and the clock."""
