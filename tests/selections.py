"""Summaries in every form that `ImageSummary` takes, each with a definition of its own."""

import warnings

import numpy as np
from hypothesis import strategies as st
from instances import Instance, table
from scipy import sparse

import smcc

FORMS = ("features", "sparse features", "matrix", "sparse matrix")


class Summary(Instance):
    """`data` has the features or the similarities, the penalty and the relevance."""

    def objective(self, engine="interpreted"):
        data, penalty, relevance = self.data
        if self.kind.startswith("sparse"):  # the empty columns keep features from being made dense
            extra = 20 * self.kind.endswith("features")
            data = sparse.coo_array(np.pad(data, [(0, 0), (0, extra)]))
        build = smcc.ImageSummary if "features" in self.kind else smcc.ImageSummary.from_similarity
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return build(data, penalty, relevance=relevance, engine=engine)

    def definition(self, S):
        (s, penalty, relevance), S = self.data, sorted(set(S))
        if "features" in self.kind:
            unit = s / np.maximum(np.linalg.norm(s, axis=1, keepdims=True), 1e-9)
            columns = (unit @ unit[S].T).clip(0)
        else:
            columns = s[:, S]
        charge = (1 / self.n if penalty is None else penalty) * columns[S].sum()
        scores = sum(relevance[j] for j in S) if relevance else 0
        return columns.max(axis=1, initial=0).sum() - charge + scores


@st.composite
def summaries(draw, forms=FORMS, most=7):
    """Asymmetric matrices, negative cosines, blank rows, heavy penalties and negative scores."""
    form, n = draw(st.sampled_from(forms)), draw(st.integers(1, most))
    if "features" in form:
        data = draw(table(n, 3, st.sampled_from([0, 0, 1, 2, 5, -1])))
    else:
        data = draw(table(n, n, st.sampled_from([0, 0, 0.1, 0.37, 1, 30])))
    scores = draw(st.sampled_from([[0, 0.2, 3], [0, 0.2, 3], [-1, 0.5]]))
    relevance = draw(st.none() | table(1, n, st.sampled_from(scores)).map(lambda rows: rows[0]))
    penalty = draw(st.sampled_from([None, None, 0, 0, 0.7]))
    return Summary(form, (np.array(data, float), penalty, relevance), n)
