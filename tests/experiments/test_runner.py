"""However a grid is run or interrupted, it ends in the same files."""

import errno
import math
import os
import signal
import subprocess
import sys
import time
from collections import Counter
from unittest.mock import Mock

import psutil
import pytest
import small_grid

from smcc_experiments import runner
from smcc_experiments.runner import compute
from smcc_experiments.store import Store


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*.csv")}


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    compute(small_grid.curves(), Store(folder))
    assert len(Store(folder).rows) == 2 * (1 + 40)
    return contents(folder)


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_an_interrupted_run_resumes_and_leaves_no_worker(tmp_path, unbroken, stop):
    process = psutil.Popen([sys.executable, small_grid.__file__, tmp_path], stderr=subprocess.PIPE)
    while len(Store(tmp_path).rows) < 10:
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.01)
    workers = process.children()
    process.send_signal(stop)
    process.communicate(timeout=60)  # ends only when the workers too have closed the pipe
    assert workers
    assert 10 <= len(Store(tmp_path).rows) < 82
    compute(small_grid.curves(), Store(tmp_path))
    assert contents(tmp_path) == unbroken


WRITER = """
import sys
from smcc_experiments.rows import Key, Row
from smcc_experiments.store import Store
store = Store(sys.argv[1])
print(flush=True)
input()
for k in range(100):
    key = Key("g", "0f", "maxcut", "data", sys.argv[2], "", k, 0)
    store.save(Row(key, 9, "finished", value=1, queries=1))
"""


def test_two_processes_that_share_a_file_keep_all_rows(tmp_path):
    piped = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    writers = [subprocess.Popen([sys.executable, "-c", WRITER, tmp_path, x], **piped) for x in "ab"]
    for writer in writers:  # both have read the empty folder before either saves
        writer.stdout.readline()
    for writer in writers:
        writer.stdin.write(b"\n")
    for writer in writers:
        writer.communicate(timeout=120)
    assert Counter(key.algorithm for key in Store(tmp_path).rows) == {"a": 100, "b": 100}


def test_a_run_with_a_small_budget_does_not_undo_one_that_finished_meanwhile(tmp_path, unbroken):
    opened_before = Store(tmp_path)
    for name, content in unbroken.items():
        (tmp_path / name).write_bytes(content)
    compute(small_grid.curves(), opened_before, budget=1e-9)
    assert contents(tmp_path) == unbroken


@pytest.mark.parametrize(("gigabytes", "pools"), [(40, [2]), (400, [8]), (1, []), (math.inf, [])])
def test_the_workers_for_a_large_graph_fit_the_free_memory(tmp_path, monkeypatch, gigabytes, pools):
    monkeypatch.setattr(runner, "LARGE", 0)
    monkeypatch.setattr(runner, "free_bytes", lambda: gigabytes * 2**30)
    monkeypatch.setattr(runner, "local", local := Mock(side_effect=InterruptedError))
    monkeypatch.setattr(runner, "measure", Mock(side_effect=InterruptedError))
    with pytest.raises(InterruptedError):
        compute(small_grid.curves(), Store(tmp_path), workers=8)
    assert [call.args[0] for call in local.mock_calls] == pools


def test_a_full_disk_loses_no_row(tmp_path, unbroken, monkeypatch):
    room = iter(range(7))

    def fsync(descriptor):
        if next(room, None) is None:
            os.ftruncate(descriptor, 5)
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patched:
        patched.setattr(os, "fsync", fsync)
        with pytest.raises(OSError, match=r"No space left.*resumes"):
            compute(small_grid.curves(), Store(tmp_path))
    assert len(Store(tmp_path).rows) == 7
    compute(small_grid.curves(), Store(tmp_path))
    assert contents(tmp_path) == unbroken
    assert set(os.listdir(tmp_path)) - {".lock"} == set(unbroken)


@pytest.fixture
def fuse(tmp_path, monkeypatch):
    path = tmp_path / "fuse"
    path.touch()
    monkeypatch.setenv("DIES_ONCE_IF_THIS_EXISTS", str(path))
    return path


def test_a_dead_local_worker_is_reported_and_the_next_call_resumes(tmp_path, unbroken, fuse):
    with pytest.raises(OSError, match="a worker died"):
        compute(small_grid.curves(), Store(tmp_path), workers=2)
    compute(small_grid.curves(), Store(tmp_path))
    assert contents(tmp_path) == unbroken


def local_cluster(**scheduler_options):
    return pytest.importorskip("distributed").LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False, **scheduler_options},
    )


def test_a_dask_cluster_gives_the_same_rows_though_it_loses_a_worker(tmp_path, unbroken, fuse):
    with local_cluster() as cluster:
        compute(small_grid.curves(), Store(tmp_path), scheduler=cluster.scheduler_address)
    assert not fuse.exists()
    assert contents(tmp_path) == unbroken


def test_a_run_that_kills_every_dask_worker_is_reported(tmp_path):
    curves = small_grid.curves(small_grid.die)
    with local_cluster(allowed_failures=0) as cluster, pytest.raises(OSError, match="kept killing"):
        compute(curves, Store(tmp_path), scheduler=cluster.scheduler_address)


SCHEDULER = """
import asyncio, distributed
async def serve():
    scheduler = distributed.Scheduler(host="127.0.0.1", dashboard_address="127.0.0.1:0")
    async with scheduler:
        print(scheduler.address, flush=True)
        while not scheduler.tasks:
            await asyncio.sleep(0.01)
        print("a job has come", flush=True)
        await scheduler.finished()
asyncio.run(serve())
"""
CLIENT = """
import sys, smcc.cli, smcc_experiments.executors as executors
executors.PATIENCE = 2
sys.exit(smcc.cli.main(["reproduce", "--figure", "b", "--dataset", "ba", *sys.argv[1:]]))
"""


def test_a_dask_scheduler_that_is_lost_or_not_there_costs_one_line(tmp_path):
    pytest.importorskip("distributed")
    piped = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "cwd": tmp_path}
    with subprocess.Popen([sys.executable, "-c", SCHEDULER], **piped) as scheduler:
        try:
            address = scheduler.stdout.readline().strip()
            command = [sys.executable, "-c", CLIENT, "--scheduler", address]
            client = subprocess.Popen(command, **piped)
            assert scheduler.stdout.readline() == "a job has come\n"
        finally:
            scheduler.kill()
    said = client.communicate(timeout=120)[1]
    assert said.startswith(f"smcc: the Dask scheduler at {address} was lost"), said
    assert said.count("\n") == 1, said
    again = subprocess.run(command, **piped, timeout=120)
    assert (again.returncode, again.stderr) == (
        1,
        f"smcc: no Dask scheduler answers at {address}\n",
    )


def test_a_finished_grid_runs_nothing_again(tmp_path, unbroken, monkeypatch):
    for name, content in unbroken.items():
        (tmp_path / name).write_bytes(content)
    monkeypatch.setattr("smcc_experiments.runner.measure", None)
    compute(small_grid.curves(), Store(tmp_path))
    assert contents(tmp_path) == unbroken
