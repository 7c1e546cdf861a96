"""Tensors and other sequences count by their numbers. No tensor library is needed for that."""

from array import array
from collections import deque

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import smcc


class Tensor:
    """Like PyTorch's: it hashes by identity, and NumPy can view only a plain one."""

    def __init__(self, data, obstacle=None):
        self.data, self.obstacle = np.array(data), obstacle
        self.shape, self.ndim = self.data.shape, self.data.ndim

    def __array__(self, dtype=None, copy=None):
        if self.obstacle:
            raise (RuntimeError if self.obstacle == "gradients" else TypeError)(self.obstacle)
        return self.data

    def without(self, obstacle):
        return Tensor(self.data, None if self.obstacle == obstacle else self.obstacle)

    def detach(self):
        return self.without("gradients")

    def cpu(self):
        return self.without("device")

    def double(self):
        return self.without("bfloat16")

    def item(self):
        return self.data.item()

    def __len__(self):
        return len(self.data)

    def __getitem__(self, i):
        return Tensor(self.data[i], self.obstacle)

    def __iter__(self):
        return (self[i] for i in range(len(self)))


ROWS = [[3, 0, 1], [0, 2, 0], [3, 1, 1], [0, 0, 5]]
WORTH = {4: 2, 6: 9, 7: 5}


def worth(chosen):
    return sum(value for element, value in WORTH.items() if element in chosen)


@pytest.mark.parametrize("form", [Tensor, lambda ids: list(Tensor(ids)), lambda i: iter(Tensor(i))])
@pytest.mark.parametrize("solve", [smcc.maximize, smcc.linear_card])
def test_a_tensor_as_the_ground_set(form, solve):
    result = solve(smcc.SetFunction(worth, form([*WORTH])), 2)
    assert result == solve(smcc.SetFunction(worth, [*WORTH]), 2)
    assert 6 in result.selected


def test_a_tensor_as_the_start_as_a_subset_and_in_a_stream():
    f = smcc.ImageSummary(ROWS)
    assert smcc.greedy(f, 1, start=Tensor([3, 1])) == smcc.greedy(f, 1, start=[3, 1])
    assert f(Tensor([0, 3])) == f([0, 3])
    stream = smcc.LinearCard(smcc.SetFunction(worth), 2)
    for element in Tensor([*WORTH]):
        stream.receive(element)
    assert stream.result().value == smcc.linear_card(smcc.SetFunction(worth, [*WORTH]), 2).value > 0


@pytest.mark.parametrize("obstacle", [None, "gradients", "device", "bfloat16"])
@pytest.mark.parametrize(
    "form", [lambda tensor: tensor, list, lambda t: pd.Series(dict(enumerate(t)))]
)
def test_a_tensor_as_features(obstacle, form):
    assert smcc.ImageSummary(form(Tensor(ROWS, obstacle)))({0, 1}) == smcc.ImageSummary(ROWS)(
        {0, 1}
    )


@pytest.mark.parametrize("sequence", [deque, lambda row: array("b", row)])
def test_a_column_of_any_sequences(sequence):
    frame = pd.DataFrame({"fingerprint": list(map(sequence, ROWS))}, [*"abcd"])
    for column in frame, frame["fingerprint"]:
        assert smcc.ImageSummary(column)({"a", "b"}) == smcc.ImageSummary(ROWS)({0, 1})


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_distances_with_a_rounded_diagonal_are_no_similarities(form):
    points = 40 * np.random.default_rng(3).random((25, 9), np.float32)
    squares = (points**2).sum(axis=1)
    distances = np.sqrt((squares[:, None] + squares - 2 * points @ points.T).clip(0))
    distances[0, 0] = 0.03  # as some processors round it
    with pytest.warns(UserWarning, match="If it holds distances"):
        smcc.ImageSummary.from_similarity(form(distances))
    smcc.ImageSummary.from_similarity(form(1 / (1 + distances)))
