"""Run the experiment notebooks through papermill, and check a notebook's stored outputs."""

from pathlib import Path
from typing import Any

import nbformat
import papermill


def execute(notebook: Path, **parameters: Any) -> None:
    """Run the notebook in place. The parameters, which are paths, leave no trace in it."""
    # papermill itself only warns of a parameter that the notebook does not have.
    if unknown := parameters.keys() - papermill.inspect_notebook(notebook).keys():
        raise ValueError(f"{notebook.name} has no parameter {', '.join(sorted(unknown))}")
    try:
        executed = _executed(notebook, parameters)
    except papermill.PapermillExecutionError as error:
        raise ValueError(f"{notebook.name} failed with {error.ename}: {error.evalue}") from None
    executed.metadata.pop("papermill")
    executed.cells = [c for c in executed.cells if "injected-parameters" not in c.metadata.tags]
    for cell in executed.cells:
        cell.metadata.pop("papermill", None)
        cell.metadata.pop("execution", None)
    nbformat.write(executed, notebook)


def _executed(notebook: Path, parameters: dict[str, Any], tries: int = 3) -> Any:
    try:
        return papermill.execute_notebook(
            notebook,
            None,
            parameters,
            progress_bar=False,
            cwd=notebook.parent,
            # Or the kernel reports the signal that ends it as an error. A cell's error is raised.
            extra_arguments=["--IPKernelApp.log_level=CRITICAL"],
        )
    except RuntimeError as error:
        # Jupyter picks free ports before its kernel starts, and another kernel may take one first.
        if tries == 1 or "died before replying" not in str(error):
            raise
    return _executed(notebook, parameters, tries - 1)


def require_clean_outputs(notebook: Path) -> None:
    """The book shows stored outputs, so a stored traceback would build without complaint."""
    for number, cell in enumerate(nbformat.read(notebook, as_version=4).cells, 1):
        if cell.cell_type != "code" or not cell.source.strip():
            continue
        if cell.execution_count is None:
            raise ValueError(f"cell {number} of {notebook.name} was saved without being run")
        if any(output.output_type == "error" for output in cell.outputs):
            raise ValueError(f"cell {number} of {notebook.name} was saved with a traceback")
