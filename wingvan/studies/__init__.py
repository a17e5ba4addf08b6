"""What-if studies: many comparisons of related scenarios, and what they add up to."""
