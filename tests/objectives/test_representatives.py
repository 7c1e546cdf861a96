"""A summary's labels, and the pick that stands for each row."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import smcc

X = np.random.default_rng(0).random((60, 40)) * (np.random.default_rng(1).random((60, 40)) < 0.1)
X[np.arange(60), np.arange(60) % 40] += 1
UNIT = X / np.linalg.norm(X, axis=1, keepdims=True)
COSINES, NAMES = UNIT @ UNIT.T, [f"row {i}" for i in range(60)]
SKEWED = COSINES * np.random.default_rng(2).random((60, 60)) + np.eye(60)
FORMS = {
    "dense": (smcc.ImageSummary, X, COSINES),
    "sparse": (smcc.ImageSummary, sparse.csr_array(X), COSINES),
    "repeated index": (smcc.ImageSummary, pd.Series(list(X), index=[0] * 60), COSINES),
    "similarity": (smcc.ImageSummary.from_similarity, SKEWED, SKEWED),
    "neighbours": (smcc.ImageSummary.from_similarity, sparse.csr_array(SKEWED), SKEWED),
}


@pytest.mark.parametrize(("build", "data", "s"), FORMS.values(), ids=FORMS)
def test_each_row_gets_its_most_similar_pick_under_the_given_labels(build, data, s):
    f = build(data, labels=np.array(NAMES), relevance=dict.fromkeys(NAMES, 0.5))
    picks = smcc.greedy(f, 2).selected
    columns = s[:, [NAMES.index(pick) for pick in picks]]
    expected = [picks[row.argmax()] if row.any() else None for row in columns]
    assert None in expected
    assert f.representatives(picks) == expected
    assert f.weights_of(iter(picks)) == {pick: expected.count(pick) for pick in picks}
    assert {type(pick) for pick in picks} == {str}
    assert f.representatives([]) == [None] * 60


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (NAMES[1:], "labels has 59 entries, but features has 60 rows"),
        ([0, 1] * 30, "labels must be distinct, but 0 occurs"),
        (set(NAMES), "labels must be a sequence in row order, not a set"),
        ("name", "not a str"),
    ],
)
def test_wrong_labels_are_refused(labels, message):
    with pytest.raises((TypeError, ValueError), match=message):
        smcc.ImageSummary(X, labels=labels)
