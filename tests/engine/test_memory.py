"""What is free follows the tightest limit around the process."""

import sys

import pytest
from processes import python

from smcc.engine import memory

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells its limits")
MB = 2**20
VERSIONS = {
    2: ("0::", "", "memory.max", "memory.current", "", "max"),
    1: ("4:memory:", "memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_", 2**63),
}


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize(
    ("own", "limited", "visible"),
    [
        ("/", "", []),
        ("/slurm/job_7/step_0", "slurm/job_7", ["slurm", "slurm/job_7/step_0"]),
        ("/docker/1f3a", "", []),
    ],
    ids=["a container", "a step of a job", "a container that hides its own group"],
)
def test_a_jobs_limit_counts_and_its_cache_is_free(
    version, own, limited, visible, tmp_path, monkeypatch
):
    line, mount, limit, use, prefix, unlimited = VERSIONS[version]
    (tmp_path / "own").write_text(f"7:cpu:/\n{line}{own}\n")
    for group in [*visible, limited]:
        (folder := tmp_path / "groups" / mount / group).mkdir(parents=True, exist_ok=True)
        (folder / limit).write_text(f"{500 * MB if group == limited else unlimited}\n")
        (folder / use).write_text(f"{450 * MB}\n")
        sizes = {"inactive_anon": 150, "inactive_file": 100, "active_file": 200}
        (folder / "memory.stat").write_text(
            "".join(f"{prefix}{name} {size * MB}\n" for name, size in sizes.items())
        )
    monkeypatch.setattr(memory, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(memory, "_GROUPS", tmp_path / "groups")
    assert memory.free_bytes() == (500 - 450 + 100 + 200 - 128) * MB


def test_a_name_that_linux_cuts_inside_a_letter_does_no_harm():
    code = """
from pathlib import Path
from smcc.engine.memory import free_bytes
Path("/proc/self/comm").write_bytes("выборкаданных".encode()[:15])
print(0 < free_bytes() < 2**50)
"""
    assert python(code) == "True\n"
