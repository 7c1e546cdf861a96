"""Run the experiment notebooks through papermill, and check a notebook's stored outputs."""

from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from copy import copy
from pathlib import Path
from queue import SimpleQueue
from typing import Any

import nbformat
import papermill
from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_client.manager import start_new_kernel

from smcc.engine.threads import cores

_KERNEL_OPTIONS = [
    "--IPKernelApp.log_level=CRITICAL",  # a cell's error is raised, and needs no log
    "--IPKernelApp.exec_lines=import gc; gc.set_threshold(100_000)",  # drawing makes many objects
]


def execute(*notebooks: Path, **parameters: Any) -> None:
    """Run notebooks of one folder in place. The parameters, which are paths, leave no trace.

    They take turns at a kernel for each core, since each new one spends seconds on imports.
    A cell with the tag `keep-outputs` only measures, which is left to the tests.
    """
    count, idle = min(len(notebooks), cores(), 4), SimpleQueue[Any]()

    def run(notebook: Path) -> None:
        kernel = idle.get()
        try:
            _execute(notebook, kernel, parameters)
            client = kernel.blocking_client()
            client.execute("get_ipython().reset()", silent=True, reply=True, timeout=60)
            client.stop_channels()
        finally:
            idle.put(kernel)

    # The kernels end first, so that an error or Ctrl-C waits for no other notebook.
    with ThreadPoolExecutor(count) as pool, ExitStack() as stack:
        for _ in range(count):
            idle.put(kernel := _new_kernel(notebooks[0].parent))
            stack.callback(kernel.shutdown_kernel, now=True)
        stack.callback(pool.shutdown, wait=False, cancel_futures=True)
        longest_first = sorted(notebooks, key=lambda path: -path.stat().st_size)
        for done in as_completed([pool.submit(run, path) for path in longest_first]):
            done.result()


def _new_kernel(folder: Path, tries: int = 3) -> Any:
    try:
        kernel, client = start_new_kernel(cwd=folder, extra_arguments=_KERNEL_OPTIONS)
    except RuntimeError:
        # Jupyter picks free ports before its kernel starts, and another may take one first.
        if tries == 1:
            raise
        return _new_kernel(folder, tries - 1)
    client.stop_channels()
    kernel.client_factory = AsyncKernelClient  # with which papermill notices a dead kernel
    return kernel


def _execute(notebook: Path, kernel: Any, parameters: dict[str, Any]) -> None:
    # papermill itself only warns of a parameter that the notebook does not have.
    if unknown := parameters.keys() - papermill.inspect_notebook(notebook).keys():
        raise ValueError(f"{notebook.name} has no parameter {', '.join(sorted(unknown))}")
    planned, kept = nbformat.read(notebook, as_version=4), {}
    for cell in planned.cells:
        if "keep-outputs" in cell.metadata.get("tags", []):
            kept[cell.id], cell.source = copy(cell), "pass"
    try:
        ran = papermill.execute_notebook(planned, None, parameters, progress_bar=False, km=kernel)
    except papermill.PapermillExecutionError as error:
        raise ValueError(f"{notebook.name} failed with {error.ename}: {error.evalue}") from None
    ran.metadata.pop("papermill")
    cells = (cell for cell in ran.cells if "injected-parameters" not in cell.metadata.tags)
    ran.cells = [kept.get(cell.id, cell) for cell in cells]
    for cell in ran.cells:
        cell.metadata.pop("papermill", None)
        cell.metadata.pop("execution", None)
    nbformat.write(ran, notebook)
    print(f"Ran {notebook.name}", flush=True)


def require_clean_outputs(notebook: Path) -> None:
    """The book shows stored outputs, so a stored traceback would build without complaint."""
    for number, cell in enumerate(nbformat.read(notebook, as_version=4).cells, 1):
        if cell.cell_type != "code" or not cell.source.strip():
            continue
        if cell.execution_count is None:
            raise ValueError(f"cell {number} of {notebook.name} was saved without being run")
        if any(output.output_type == "error" for output in cell.outputs):
            raise ValueError(f"cell {number} of {notebook.name} was saved with a traceback")
