"""The algorithms that a reader can choose, each with its settings and the lemmas of its proof."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Any, NamedTuple

import smcc
from smcc.algorithms.derandomized_interpolated_greedy import DEFAULT_STEP
from smcc.algorithms.interpolation import interpolation_ratio
from smcc.arguments import non_negative, whole_number
from smcc.objectives.objective import Objective
from smcc_book.chains import Lemmas
from smcc_book.chapters.derandomization import threshold_steps
from smcc_book.chapters.interlace_greedy import pool_steps, round_chain
from smcc_book.chapters.interpolated_greedy import round_steps, rounds_chain
from smcc_book.chapters.linear_card import card_steps
from smcc_book.chapters.linear_unc_max import unc_max_steps
from smcc_book.chapters.linear_window import window_steps
from smcc_book.chapters.multi_pass_linear import multi_pass_steps
from smcc_book.chapters.stream_proof import stream_steps
from smcc_book.pools import pools, right_means, right_pool
from smcc_book.short_memory import linear_stream_keeping, short_keep
from smcc_book.traces.rounds import PoolTrace, trace_pools, trace_round
from smcc_book.traces.turns import Members, Trace, trace

CHAIN = "The whole chain"
Proof = tuple[Trace | PoolTrace, Lemmas]


class Setting(NamedTuple):
    label: str
    meaning: str
    default: float
    least: float
    most: float
    whole: bool = False

    def checked(self, name: str, value: object) -> float:
        least = int(self.least)
        number = whole_number(name, value, least) if self.whole else non_negative(name, value)
        if not self.least <= number <= self.most:
            raise ValueError(f"{name} must be from {self.least} to {self.most}, not {number:g}")
        return number


class Score(NamedTuple):
    """V is the value that the theorem is about. The book proves that OPT / V <= ceiling."""

    OPT: float
    V: float
    ceiling: float
    selected: Members
    title: str = "The answer"
    meaning: str = "the answer's value"

    @property
    def ratio(self) -> float:
        return self.OPT / self.V if self.V else math.inf if self.OPT else 1.0


@dataclass(frozen=True)
class Entry(ABC):
    chapter: str
    settings: Mapping[str, Setting]
    symbols: str  # of the proof, with $TeX$

    def checked(self, given: Mapping[str, object]) -> dict[str, Any]:
        for name in given.keys() - self.settings.keys():
            known = ", ".join(self.settings) or "none"
            raise ValueError(f"this algorithm has no setting {name}; it has {known}")
        chosen = {
            name: setting.checked(name, given.get(name, setting.default))
            for name, setting in self.settings.items()
        }
        if chosen.get("k", 0) < chosen.get("ell", 0):
            raise ValueError(f"k must be at least ℓ = {chosen['ell']}, not {chosen['k']}")
        return chosen

    @abstractmethod
    def score(self, f: Objective, O: Members, *_: Any, **settings: Any) -> Score: ...

    @abstractmethod
    def proof(self, f: Objective, O: Members, *_: Any, **settings: Any) -> Proof:
        """Return a traced run, and the inequalities under the titles of their lemmas."""


@dataclass(frozen=True)
class TwoSets(Entry):
    algorithm: Callable[..., smcc.Result]
    lemmas: Callable[[Trace, Members], Lemmas]
    titles: Mapping[str, str]

    def score(self, f: Objective, O: Members, **settings: Any) -> Score:
        result = self.algorithm(f, **self._arguments(settings))
        assert result.sharp_ratio is not None
        return Score(f(O), result.value, result.sharp_ratio, result.selected)

    def proof(self, f: Objective, O: Members, **settings: Any) -> Proof:
        run = trace(self.algorithm, f, **self._arguments(settings))
        lemmas = self.lemmas(run, O)
        return run, {title: lemmas[key] for key, title in {**self.titles, "chain": CHAIN}.items()}

    def _arguments(self, settings: dict[str, Any]) -> dict[str, Any]:
        forgets = self.algorithm is linear_stream_keeping
        return settings | {"keep": short_keep(**settings)} if forgets else settings


class OneRound(Entry):
    def score(self, f: Objective, O: Members, k: int, ell: int) -> Score:
        pool, meaning = self._pool(f, O, k, ell), "the mean value of the sets in the right pool"
        best, ceiling = max(pool, key=f), (ell + 1) / (1 - 1 / ell)
        return Score(f(O), fmean(map(f, pool)), ceiling, best, "The right pool's best set", meaning)

    def proof(self, f: Objective, O: Members, k: int, ell: int) -> Proof:
        pool = self._pool(f, O, k, ell)
        return trace_round(f, k), {
            CHAIN: round_chain(f, pool, (), O, k),
            "Both claims of Theorem 5": pool_steps(f, pool, (), O, k),
        }

    def _pool(self, f: Objective, O: Members, k: int, ell: int) -> list[Members]:
        every_pool = pools(f, k, ell)
        return every_pool[right_pool(f, every_pool, (), O)]


class RandomRounds(Entry):
    def score(self, f: Objective, O: Members, k: int, ell: int, seed: int = 0) -> Score:
        (*_, mean), _ = right_means(f, k, ell, O)
        answer = smcc.interpolated_greedy(f, k, ell=ell, seed=seed).selected
        words = "This seed's answer", "the mean over right paths"
        return Score(f(O), mean, _rounds_ceiling(k, ell), answer, *words)

    def proof(self, f: Objective, O: Members, k: int, ell: int, seed: int) -> Proof:
        return trace_pools(smcc.interpolated_greedy, f, k, seed=seed), {
            "The target lemma and the progress lemma": round_steps(f, k, ell, O),
            CHAIN: rounds_chain(f, k, ell, O),
        }


class AllPaths(Entry):
    def score(self, f: Objective, O: Members, k: int, ell: int) -> Score:
        result = smcc.derandomized_interpolated_greedy(f, k, ell=ell)
        return Score(f(O), result.value, _rounds_ceiling(k, ell, DEFAULT_STEP), result.selected)

    def proof(self, f: Objective, O: Members, k: int, ell: int) -> Proof:
        return trace_pools(smcc.derandomized_interpolated_greedy, f, k), {
            "Lemma 9, in the first round": threshold_steps(f, k, ell, O),
            CHAIN: rounds_chain(f, k, ell, O, DEFAULT_STEP),
        }


def _rounds_ceiling(k: int, ell: int, step: float = 0) -> float:
    """At l = k, `interpolation_ratio` would give RandomGreedy's, which the book only cites."""
    return interpolation_ratio(k if ell < k else 2 * k, ell, step) or math.inf


_K = {"k": Setting("k", "limits the answer's size", 3, 1, 20, whole=True)}
_B = {"b": Setting("b", "scales the threshold", 1, 0.1, 10)}
_ROUNDS = {
    "k": _K["k"]._replace(default=4, least=2),
    "ell": Setting("ℓ", "counts the sets in a pool", 2, 2, 3, whole=True),
}
_CARD_LEMMAS = {"cover": "The rejection lemma", "tail": "The tail lemma"}
_STREAM = TwoSets(
    "stream_proof",
    _K | _B,
    r"$A^*$ is all that the set $A$ ever accepted, and $A'$ is its last $k$ members. $G(A)$ adds "
    r"up the bids of $A^*$, and $H(A)$ those of the members that it still holds. Both start from "
    r"$f(\emptyset)$. $G$ and $H$ are the larger of the two sets' sums. $\tau_{\max}$ is the "
    r"largest value of $\tau$, which sets the threshold $b\tau/k$. $j$ counts a set's newest "
    r"members, $s = 1 - (1 + b/k)^{-k}$, and $\gamma$ bounds what the deletions can lose.",
    smcc.linear_stream,
    stream_steps,
    {
        "gains": "The ledger lemma",
        "cover": "The bidding lemma with deletions",
        "tau": "The subset lemma",
        "tail": "The growth lemma",
        "deletion": "The deletion lemma",
    },
)
_ROUND_SYMBOLS = (
    r"$V_m$ and $T_m$ are the means of $f(G)$ and $f(O \cup G)$ over the right paths, where $G$ "
    r"is the set after $m$ rounds. $q = 1 - 1/\ell$. If $\ell$ does not divide $k$, then $L$ is "
    r"$k / \lfloor k/\ell \rfloor$, rounded up. $e$ is Euler's number."
)

ENTRIES: dict[str, Entry] = {
    "LinearUncMax": TwoSets(
        "linear_unc_max",
        {},
        "$X$ and $Y$ are the two sets at the end.",
        smcc.linear_unc_max,
        unc_max_steps,
        {"cover": "The bidding lemma"},
    ),
    "LinearCard": TwoSets(
        "linear_card",
        _K | _B,
        "$X$ and $Y$ are the two sets at the end, and $M$ is the larger of their values. "
        "$X'$ and $Y'$ are their tails: the last $k$ members of each.",
        smcc.linear_card,
        card_steps,
        _CARD_LEMMAS,
    ),
    "LinearStream": _STREAM,
    "LinearStream, short memory": replace(_STREAM, algorithm=linear_stream_keeping),
    "MultiPassLinear": TwoSets(
        "multi_pass_linear",
        _K | {"eps": Setting("ε", "is the share by which the threshold falls", 0.3, 0.05, 0.5)},
        "$A$ and $B$ are the two sets at the end, and $g(P)$ adds up the gains with which the "
        r"members of $P$ joined. $r = \varepsilon\,\mathrm{OPT} / (16 (1 - \varepsilon))$ pays for "
        "the gains below the last threshold.",
        smcc.multi_pass_linear,
        multi_pass_steps,
        {"cover": "The pairing lemma"},
    ),
    "InterlaceGreedy": OneRound(
        "interlace_greedy",
        _ROUNDS,
        r"This is a first round, so $G$ is empty. A mean is over the $\ell$ sets $A$ of the right "
        r"pool, and $\delta_o(A)$ is what $o$ adds to $A$. So the chain leads from "
        r"$(1 - 1/\ell)\,\mathrm{OPT}$ to $(\ell + 1)V$.",
    ),
    "InterpolatedGreedy": RandomRounds(
        "interpolated_greedy",
        _ROUNDS | {"seed": Setting("seed", "fixes the random draws", 0, 0, 999, whole=True)},
        _ROUND_SYMBOLS,
    ),
    "Derandomized InterpolatedGreedy": AllPaths(
        "derandomization",
        _ROUNDS,
        rf"The thresholds fall by $\varepsilon' = {DEFAULT_STEP}$. In Lemma 9, $G$ is empty, the "
        r"$A_i$ are the sets of the right pool, $\lambda = \ell/(1 - \varepsilon')$, and "
        r"$r = \varepsilon'\,\mathrm{OPT}/(\ell(1 - \varepsilon'))$ is the fee for the gains below "
        rf"the last threshold. In the chain, {_ROUND_SYMBOLS} Then $\lambda$ has $L$ for $\ell$.",
    ),
    "LinearWindow": TwoSets(
        "linear_window",
        _K | _B,
        "$X^*$ is all that the side $X$ ever accepted, and $X'$ is its last $k$ members. "
        r"$G(X)$ is $f(\emptyset)$ plus the bids of $X^*$, and $t(X)$ adds up those of $X'$. "
        "$M$ is the larger of $G(X)$ and $G(Y)$.",
        smcc.linear_window,
        window_steps,
        {"sandwich": "The sandwich lemma"} | _CARD_LEMMAS,
    ),
}
