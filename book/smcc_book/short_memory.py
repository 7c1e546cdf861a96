"""LinearStream with so short a memory that a small example reaches a deletion."""

import math

from smcc import arguments
from smcc.algorithms.linear_stream import SIX_SETS, StreamState
from smcc.algorithms.ratios import share_of_last_k
from smcc.algorithms.stream import Stream, one_pass
from smcc.objectives.objective import Objective
from smcc.result import Result


class _SixSets(Stream):
    _layout = SIX_SETS


def linear_stream_keeping(f: Objective, k: int, b: float, keep: int) -> Result:
    """Run the lines of `linear_stream` with your own `keep`, in place of the one that eps sets."""
    k, b = arguments.whole_number("k", k, least=1), arguments.parameter("b", b)
    keep = arguments.whole_number("keep", keep, least=1)
    return one_pass(_SixSets(f, StreamState, k, b, keep, ratio=simple_ratio(k, b, keep)))


def short_keep(k: int, b: float) -> int:
    """Return the fewest additions that multiply a set's gains by 4, so that gamma <= 1/2."""
    return math.ceil(math.log(4) / math.log1p(b / k) - 1e-9)


def gamma_for(k: int, b: float, keep: int) -> float:
    """Return 1/(R - 2), where R = (1 + b/k)^keep. Nothing is proved for R <= 2."""
    shrink = math.exp(-keep * math.log1p(b / k))
    return shrink / (1 - 2 * shrink) if shrink < 0.5 - 1e-12 else math.inf


def simple_ratio(k: int, b: float, keep: int) -> float:
    """Return the ratio of the main proof in LinearStream's chapter."""
    return (4 + 6 * b) * (1 + gamma_for(k, b, keep)) / share_of_last_k(k, b)
