"""The highest of many scores that keep changing."""

import math

import numpy as np

ABSENT = -math.inf


class Tournament:
    """A binary tree with a score at each leaf, and the larger of its children at each node."""

    def __init__(self, n: int) -> None:
        self.n = n
        self.tree = np.full(2 * n, ABSENT)

    def __setitem__(self, e: int, score: float) -> None:
        tree, node = self.tree, self.n + e
        while node > 0 and tree[node] != score:
            tree[node] = score
            score = max(score, tree[node ^ 1])
            node >>= 1

    def highest(self) -> float:
        return float(self.tree[1])

    def winner(self, coins: int) -> int:
        """Return an element with the highest score. The bits of `coins` break the ties."""
        tree, node = self.tree, 1
        while node < self.n:
            child = 2 * node + (coins & 1)
            node = child if tree[child] == tree[node] else child ^ 1
            coins >>= 1
        return node - self.n
