"""The inputs, pictures, chains and checks from which the chapters are made.

A chapter imports everything from here. A name loads on first use, with the libraries that it needs.
"""

import pkgutil
import re
from pathlib import Path
from typing import Any

_NAMES_IN = {
    "teaching.examples": "animals growing hidden_value hub_graph random_animals "
    "random_digraph rising steep_animals trap",
    "teaching.source": "Source algorithm_source",
    "teaching.pseudocode": "Pseudocode",
    "teaching.typeset": "listed number set_text",
    "teaching.short_memory": "gamma_for linear_stream_keeping short_keep simple_ratio",
    "teaching.exercises.checker": "check_algorithm",
    "teaching.playground.report": "Playground",
    "teaching.tables": "against_greedy check compare",
    "teaching.traces.turns": "trace",
    "teaching.traces.pools": "trace_pools trace_round",
    "teaching.proofs.steps": "Inequality card_steps multi_pass_steps no_deletion_steps "
    "stream_steps unc_max_steps",
    "teaching.proofs.sharp_steps": "paper_formula_steps sharp_card_steps sharp_multi_pass_steps "
    "sharp_stream_steps",
    "teaching.ideas.tight_inputs": "deletion_runs in_words least_stream_k",
    "teaching.proofs.pools": "outcomes pools right_means right_pool",
    "teaching.proofs.pool_steps": "pool_steps round_chain round_steps rounds_chain threshold_steps",
    "teaching.solver_proofs.catalog": "all_proofs all_theorems solver_verdict",
    "teaching.solver_proofs.reading": "show_counter_model show_step",
    "teaching.pictures.drawing": "Drawing",
    "teaching.pictures.step_through": "StepThrough",
    "teaching.worst_case.certificates": "certify",
    "teaching.worst_case.cuts": "Cut random_cuts",
    "teaching.worst_case.replay": "replay",
    "teaching.worst_case.search": "WorstCase all_paths path_of",
    "teaching.worst_case.traps": "card_trap card_trap_for_small_k multi_pass_trap stream_trap "
    "stream_trap_with_deletion unc_max_trap",
    # Parts of the library that a chapter takes apart.
    "algorithms.add": "Add",
    "algorithms.interpolation": "interpolation_ratio round_sizes",
    "algorithms.linear_stream": "kept_size",
    "algorithms.ratios": "card_ceiling kept_growth multi_pass_ceiling multi_pass_sharp_ratio "
    "repaired_ratio share_of_last_k stated_ratio stream_ceiling stream_slot_bound "
    "stream_small_b_bound stream_tail_bound",
    "experiments.grid": "FIGURES",
    "solver.bounds.cut": "EdgeMajorants edge_bound",
    "solver.bounds.majorant": "Majorant",
    "solver.bounds.revenue": "TangentMajorants",
    "solver.bounds.spectral": "spectral_bound",
    "solver.bounds.summary": "LevelMajorants",
    "solver.search.tabu": "next_move tabu_search",
    "visuals.answer": "draw_answer",
    "visuals.table": "Table",
}
_MODULE_OF = {name: module for module, names in _NAMES_IN.items() for name in names.split()}
# Every `draw_...` of ideas/, found without running it.
_MODULE_OF |= {
    name: f"teaching.ideas.{path.stem}"
    for path in Path(__file__).parent.glob("ideas/*.py")
    for name in re.findall(r"(?m)^def (draw_\w+)", path.read_text("utf-8"))
}
__all__ = sorted(_MODULE_OF)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return pkgutil.resolve_name(f"smcc.{_MODULE_OF[name]}:{name}")


def __dir__() -> list[str]:
    return __all__
