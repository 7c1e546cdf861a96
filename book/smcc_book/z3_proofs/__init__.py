"""The proofs of Algorithms 1 to 4, in a form that z3 checks."""
