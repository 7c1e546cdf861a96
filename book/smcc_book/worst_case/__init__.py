"""Inputs on which Algorithms 1 to 4 do badly: found by linear programming, or built to order."""
