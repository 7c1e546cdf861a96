"""The proofs of Algorithms 1 to 4, in a form that z3 checks.

They are independent of `book/proofs`, and take more on trust. z3 checks the start and one turn of
each induction, and not the induction itself. It is told each algorithm's rules, which tests replay
on real runs, and three facts about the logarithms in keep, which tests try on a grid.
"""
