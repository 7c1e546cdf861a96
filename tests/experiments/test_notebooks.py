"""Notebooks run side by side, and take turns at their kernels."""

import socket

import nbformat
import pytest

from smcc_experiments import notebooks


def written(path, *sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    for cell in cells:
        if "stored" in cell.source:
            cell.metadata.tags = ["keep-outputs"]
            cell.outputs = [nbformat.v4.new_output("stream", text="as stored")]
    kernel = {"kernelspec": {"name": "python3", "language": "python", "display_name": ""}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), path)
    return path


def printed(path):
    return [(c.execution_count, c.outputs[0].text) for c in nbformat.read(path, 4).cells]


def test_a_kernel_whose_port_was_taken_is_started_again(tmp_path, monkeypatch):
    path = written(tmp_path / "small.ipynb", "print(6 * 7)")
    real, starts = notebooks.start_new_kernel, []

    def first_on_a_taken_port(extra_arguments, **options):
        starts.append([] if starts else [f"--IPKernelApp.control_port={taken.getsockname()[1]}"])
        return real(extra_arguments=extra_arguments + starts[-1], **options)

    monkeypatch.setattr(notebooks, "start_new_kernel", first_on_a_taken_port)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        notebooks.execute(path)
    assert len(starts) == 2
    assert printed(path) == [(1, "42\n")]


def test_each_notebook_starts_afresh_and_a_tagged_cell_keeps_its_outputs(tmp_path, monkeypatch):
    monkeypatch.setattr(notebooks, "cores", lambda: 1)
    cells = "print('x' in dir())", "x = print(1)", "print('not stored')"
    paths = [written(tmp_path / f"{name}.ipynb", *cells) for name in "ab"]
    notebooks.execute(*paths)
    for path in paths:
        assert printed(path) == [(1, "False\n"), (2, "1\n"), (None, "as stored")]
        assert tuple(cell.source for cell in nbformat.read(path, 4).cells) == cells


def test_an_error_is_named_and_waits_for_no_other_notebook(tmp_path, monkeypatch):
    monkeypatch.setattr(notebooks, "cores", lambda: 2)
    endless = written(tmp_path / "endless.ipynb", "import time\nwhile True: time.sleep(1)")
    with pytest.raises(ValueError, match=r"wrong\.ipynb failed with ZeroDivisionError"):
        notebooks.execute(endless, written(tmp_path / "wrong.ipynb", "1 / 0"))
