"""The local searches that improve an answer: `tabu.py` for a cut, and `swaps.py` for the rest."""
