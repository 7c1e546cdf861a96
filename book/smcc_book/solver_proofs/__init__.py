"""The proofs of Algorithms 1 to 4, in a form that the solver z3 checks."""
