"""Run code in a new Python, where a test may break things."""

import os
import subprocess
import sys
from pathlib import Path


def python(code, folder=Path(__file__).parent, launcher=(), **environment):
    """Return what the code prints. By default it can import the tests' helpers."""
    command, environment = [*launcher, sys.executable, "-c", code], os.environ | environment
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def without(*packages):
    """Return a line of code after which these packages cannot be imported."""
    return f"import sys; sys.modules.update(dict.fromkeys({packages}))\n"
