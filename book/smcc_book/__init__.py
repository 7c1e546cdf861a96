"""The inputs, pictures, chains and checks from which the chapters are made.

A chapter imports everything from here. A name loads on first use, with the libraries that it needs.
"""

import pkgutil
import re
from pathlib import Path
from typing import Any

_NAMES_IN = {
    "smcc_book.examples": "animals growing hidden_value hub_graph random_animals "
    "random_digraph rising steep_animals trap",
    "smcc_book.source": "Source algorithm_source",
    "smcc_book.pseudocode": "Pseudocode",
    "smcc_book.typeset": "listed number set_text",
    "smcc_book.short_memory": "gamma_for linear_stream_keeping short_keep simple_ratio",
    "smcc_book.exercises.checker": "check_algorithm",
    "smcc_book.playground.report": "Playground",
    "smcc_book.tables": "against_greedy check compare",
    "smcc_book.traces.turns": "trace",
    "smcc_book.traces.pools": "trace_pools trace_round",
    "smcc_book.proofs.steps": "Inequality card_steps multi_pass_steps no_deletion_steps "
    "stream_steps unc_max_steps",
    "smcc_book.proofs.sharp_steps": "paper_formula_steps sharp_card_steps sharp_multi_pass_steps "
    "sharp_stream_steps",
    "smcc_book.ideas.tight_inputs": "deletion_runs in_words least_stream_k",
    "smcc_book.proofs.pools": "outcomes pools right_means right_pool",
    "smcc_book.proofs.pool_steps": "pool_steps round_chain round_steps rounds_chain "
    "threshold_steps",
    "smcc_book.solver_proofs.catalog": "all_proofs all_theorems solver_verdict",
    "smcc_book.solver_proofs.reading": "show_counter_model show_step",
    "smcc_book.pictures.drawing": "Drawing",
    "smcc_book.pictures.step_through": "StepThrough",
    "smcc_book.worst_case.certificates": "certify",
    "smcc_book.worst_case.cuts": "Cut random_cuts",
    "smcc_book.worst_case.replay": "replay",
    "smcc_book.worst_case.search": "WorstCase all_paths path_of",
    "smcc_book.worst_case.traps": "card_trap card_trap_for_small_k multi_pass_trap stream_trap "
    "stream_trap_with_deletion unc_max_trap",
    # Parts of the library that a chapter takes apart.
    "smcc.algorithms.add": "Add",
    "smcc.algorithms.interpolation": "interpolation_ratio round_sizes",
    "smcc.algorithms.linear_stream": "kept_size",
    "smcc.algorithms.ratios": "card_ceiling kept_growth multi_pass_ceiling multi_pass_sharp_ratio "
    "repaired_ratio share_of_last_k stated_ratio stream_ceiling stream_slot_bound "
    "stream_small_b_bound stream_tail_bound",
    "smcc_experiments.grid": "FIGURES",
    "smcc.solver.bounds.cut": "EdgeMajorants edge_bound",
    "smcc.solver.bounds.majorant": "Majorant",
    "smcc.solver.bounds.revenue": "TangentMajorants",
    "smcc.solver.bounds.spectral": "spectral_bound",
    "smcc.solver.bounds.summary": "LevelMajorants",
    "smcc.solver.search.tabu": "next_move tabu_search",
    "smcc.answer_picture": "draw_answer",
    "smcc_experiments.html_table": "Table",
}
_MODULE_OF = {name: module for module, names in _NAMES_IN.items() for name in names.split()}
# Every `draw_...` of ideas/, found without running it.
_MODULE_OF |= {
    name: f"smcc_book.ideas.{path.stem}"
    for path in Path(__file__).parent.glob("ideas/*.py")
    for name in re.findall(r"(?m)^def (draw_\w+)", path.read_text("utf-8"))
}
__all__ = sorted(_MODULE_OF)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return pkgutil.resolve_name(f"{_MODULE_OF[name]}:{name}")


def __dir__() -> list[str]:
    return __all__
