"""What `greedy`, `maximize` and `upper_bound` work on: one class for each kind of objective."""
