from coq_runs import exactly, listed, needs_coq, numbers, random_cuts


@needs_coq
def test_the_cut_of_the_statements_is_smccs_and_the_quick_one_of_the_tests():
    asked, values = [], []
    for cut, rng in list(random_cuts(seed=0, most_nodes=22))[-60:]:
        n = len(cut.weights)
        S = rng.integers(n, size=rng.integers(n)).tolist()  # a list may repeat a member
        arcs = zip(*cut.weights.nonzero(), strict=True)
        written = listed(f"({u}, {v}, {exactly(cut.weights[u, v])})" for u, v in arcs)
        asked += [f"{cut.constant} + cut {written}%nat {listed(S)}%nat", f"{cut.f} {listed(S)}%nat"]
        values += [cut.objective("interpreted")(set(S))] * 2
    assert numbers(asked) == values
