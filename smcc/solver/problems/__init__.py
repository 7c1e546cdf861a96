"""What `greedy`, `maximize` and `upper_bound` work on: one class for each kind of objective.

A problem wraps its objective in `Started`, or a user's function in `Checked`.
"""
