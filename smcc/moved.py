"""Keep the imports of earlier releases working. Nothing here loads until it is asked for."""

import importlib
import sys
from collections.abc import Callable
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

# An old module of smcc, and the places that hold its names now. A place is "module", which
# takes its submodules along, or "module: names", where a renamed one is written old=new.
MOVED = {
    "algorithms.derandomized_interpolated_greedy": [
        "smcc_book.retired.functions: all_pools best_path"
    ],
    "algorithms.multi_pass_linear": ["smcc_book.retired.functions: lazy_gain one_threshold"],
    "algorithms.stream": ["smcc_book.retired.functions: last_k"],
    "analysis": ["smcc.solver"],
    "analysis.pool_trace": ["smcc_book.traces.rounds"],
    "analysis.pools": [
        "smcc_book.pools",
        "smcc_book.chapters.derandomization: threshold_steps",
        "smcc_book.chapters.interlace_greedy: pool_steps",
    ],
    "analysis.proof_steps": [
        "smcc_book.chains",
        "smcc_book.chapters.linear_card: card_steps",
        "smcc_book.chapters.linear_unc_max: unc_max_steps",
        "smcc_book.chapters.multi_pass_linear: multi_pass_steps",
        "smcc_book.chapters.stream_proof: stream_steps",
    ],
    "analysis.trace": ["smcc_book.traces.turns"],
    "analysis.worst_case": ["smcc_book.worst_case"],
    "analysis.worst_case.ceilings": ["smcc.algorithms.ratios"],
    "analysis.worst_case.typical": ["smcc_book.worst_case.cuts"],
    "display": ["smcc_book.drawing"],
    "display.answer": ["smcc.answer_picture"],
    "display.drawing": ["smcc_book.drawing.graph"],
    "display.plots": ["smcc_experiments.plots"],
    "display.pools": ["smcc_book.retired.pictures"],
    "display.report": ["smcc_experiments.report"],
    "display.step_through": ["smcc_book.step_through.player"],
    "display.text": [
        "smcc_book.tables",
        "smcc_book.chains: check",
        "smcc_book.chapters.baselines: against_greedy",
        "smcc_book.source: Source",
    ],
    "display.trade_off": ["smcc_book.retired.pictures"],
    "experiments": ["smcc_experiments"],
    "io.datasets": ["smcc_experiments.datasets"],
    "io.examples": ["smcc_book.examples"],
    "io.synthetic": ["smcc_experiments.synthetic"],
    "search": ["smcc.solver.search"],
    "site": ["smcc_book.site"],
    "teaching": [
        "smcc_book",
        "smcc.algorithms.add: Add",
        "smcc.algorithms.interpolation: interpolation_ratio round_sizes",
        "smcc.algorithms.linear_stream: kept_size",
        "smcc.algorithms.ratios: card_ceiling kept_growth multi_pass_ceiling "
        "multi_pass_sharp_ratio repaired_ratio share_of_last_k stated_ratio stream_ceiling "
        "stream_slot_bound stream_small_b_bound stream_tail_bound",
        "smcc.answer_picture: draw_answer",
        "smcc.solver.bounds.cut: EdgeMajorants edge_bound",
        "smcc.solver.bounds.majorant: Majorant",
        "smcc.solver.bounds.revenue: TangentMajorants",
        "smcc.solver.bounds.spectral: spectral_bound",
        "smcc.solver.bounds.summary: LevelMajorants",
        "smcc.solver.search.tabu: next_move tabu_search",
        "smcc_book.chains: Inequality check",
        "smcc_book.chapters.baselines: against_greedy draw_answers draw_costs draw_guesses "
        "draw_levels draw_sample_and_swap",
        "smcc_book.chapters.derandomization: draw_error_budget draw_threshold_picks "
        "threshold_steps",
        "smcc_book.chapters.errata: draw_forced_picks draw_last_rejection draw_overlap "
        "draw_shut_out",
        "smcc_book.chapters.interlace_greedy: draw_blocks draw_many_sets draw_turns "
        "draw_wrong_guess pool_steps round_chain",
        "smcc_book.chapters.interpolated_greedy: draw_chase draw_paths draw_ratio_by_rounds "
        "round_steps rounds_chain",
        "smcc_book.chapters.intro: draw_rise_and_fall draw_standings draw_summary",
        "smcc_book.chapters.linear_card: card_steps draw_card_balance draw_rising_threshold "
        "draw_tail",
        "smcc_book.chapters.linear_stream: draw_deletions draw_hidden_value",
        "smcc_book.chapters.linear_unc_max: draw_bids draw_second_set unc_max_steps",
        "smcc_book.chapters.multi_pass_linear: draw_falling_threshold draw_pairing "
        "draw_threshold_range multi_pass_steps",
        "smcc_book.chapters.problem: draw_cut draw_gains draw_hub draw_sum_of_gains draw_two_sets",
        "smcc_book.chapters.stream_proof: draw_batches draw_growth draw_ledger draw_stream_ratio "
        "draw_subset_bound no_deletion_steps stream_steps",
        "smcc_book.chapters.tightness.bad_inputs: deletion_runs draw_card_crowd draw_card_trap "
        "draw_floors_and_ceilings draw_hidden_arcs draw_late_tripling draw_multi_pass_trap "
        "draw_scout_restart draw_smallest_program draw_stream_trap draw_unc_max_trap in_words "
        "least_stream_k",
        "smcc_book.chapters.tightness.ceilings: draw_excess draw_paper_formula draw_places "
        "draw_shortfall draw_stream_ceilings draw_two_versions",
        "smcc_book.chapters.tightness.sharp_chains: paper_formula_steps sharp_card_steps "
        "sharp_multi_pass_steps sharp_stream_steps",
        "smcc_book.chapters.upper_bounds: draw_bounds_by_k draw_certificate draw_level "
        "draw_majorant draw_product draw_shares draw_tangent draw_walks",
        "smcc_book.drawing.graph: Drawing",
        "smcc_book.examples: animals growing hidden_value hub_graph random_animals random_digraph "
        "rising steep_animals trap",
        "smcc_book.exercises.checker: check_algorithm",
        "smcc_book.playground.report: Playground",
        "smcc_book.pools: outcomes pools right_means right_pool",
        "smcc_book.pseudocode: Pseudocode",
        "smcc_book.short_memory: gamma_for linear_stream_keeping short_keep simple_ratio",
        "smcc_book.source: Source algorithm_source",
        "smcc_book.step_through.player: StepThrough",
        "smcc_book.tables: compare",
        "smcc_book.traces.rounds: trace_pools trace_round",
        "smcc_book.traces.turns: trace",
        "smcc_book.typeset: listed number set_text",
        "smcc_book.worst_case.certificates: certify",
        "smcc_book.worst_case.cuts: Cut random_cuts",
        "smcc_book.worst_case.replay: replay",
        "smcc_book.worst_case.search: WorstCase all_paths path_of",
        "smcc_book.worst_case.traps: card_trap card_trap_for_small_k multi_pass_trap stream_trap "
        "stream_trap_with_deletion unc_max_trap",
        "smcc_book.z3_proofs.catalog: all_proofs all_theorems solver_verdict=z3_verdict",
        "smcc_book.z3_proofs.display: show_counter_model show_step",
        "smcc_experiments.grid: FIGURES",
        "smcc_experiments.html_table: Table",
    ],
    "visuals": ["smcc_experiments"],
    "visuals.answer": ["smcc.answer_picture"],
    "visuals.table": ["smcc_experiments.html_table"],
}
# A package that has lost modules ends its `__path__` with this. So a real module always wins,
# but the empty folder that git leaves of an old one does not.
PATH = "<the moved modules of smcc>"


def lost_names(old: str) -> Callable[[str], Any]:
    """Return a `__getattr__` for a module, which fetches the names that it once had."""
    listed, whole = _places(old)

    def fetch(name: str) -> Any:
        if name in listed:
            return getattr(importlib.import_module(listed[name][0]), listed[name][1])
        for module in map(importlib.import_module, whole):
            if hasattr(module, name) and not name.startswith("__"):
                return getattr(module, name)
        raise AttributeError(f"module {old!r} has no attribute {name!r}")

    return fetch


def _places(old: str) -> tuple[dict[str, tuple[str, str]], list[str]]:
    """Return the new module and name of each listed name, and the modules that have the rest."""
    start = max((key for key in MOVED if f"{old}.".startswith(f"smcc.{key}.")), default="", key=len)
    submodule, whole = old.removeprefix(f"smcc.{start}"), []
    listed: dict[str, tuple[str, str]] = {}
    for place in MOVED.get(start, []):
        module, _, names = place.partition(": ")
        if not names:
            whole.append(module + submodule)
        elif not submodule:
            pairs = (name.split("=") for name in names.split())
            listed |= {pair[0]: (module, pair[-1]) for pair in pairs}
    return listed, whole


class _Finder(Loader):
    def __init__(self, path: str) -> None:
        if path != PATH:
            raise ImportError  # which tells Python that this is not our entry

    def find_spec(self, old: str, target: ModuleType | None = None) -> ModuleSpec | None:
        listed, whole = _places(old)
        exists = listed or any(map(find_spec, whole))
        return ModuleSpec(old, self, is_package=True) if exists else None

    def exec_module(self, module: ModuleType) -> None:
        listed, whole = _places(module.__name__)
        names = [*listed, *(name for new in whole for name in vars(importlib.import_module(new)))]
        public = sorted({name for name in names if not name.startswith("_")})
        vars(module).update(__path__=[PATH], __all__=public, __dir__=lambda: public)
        vars(module).update(__getattr__=lost_names(module.__name__))


sys.path_hooks.append(_Finder)
