"""Notebooks run side by side, so their kernels compete for ports."""

import socket

import nbformat
import papermill

from smcc_experiments import notebooks


def test_a_kernel_whose_port_was_taken_is_started_again(tmp_path, monkeypatch):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("print(6 * 7)")])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "", "language": "python"}
    nbformat.write(notebook, path := tmp_path / "small.ipynb")
    real, starts = papermill.execute_notebook, []

    def first_on_a_taken_port(*arguments, extra_arguments, **options):
        starts.append([] if starts else [f"--IPKernelApp.control_port={taken.getsockname()[1]}"])
        return real(*arguments, extra_arguments=extra_arguments + starts[-1], **options)

    monkeypatch.setattr(papermill, "execute_notebook", first_on_a_taken_port)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        notebooks.execute(path)
    assert len(starts) == 2
    assert nbformat.read(path, as_version=4).cells[0].outputs[0].text == "42\n"
