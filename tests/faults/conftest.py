import os
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest

from scripts.with_services import Postgres, Redis, running, server_environment
from tests.processes import Installation

ORPHAN_S = "8"


@pytest.fixture(scope="session")
def postgres():
    with running(Postgres) as service:
        yield service


@pytest.fixture
def redis():
    with running(Redis) as service:
        yield service


@pytest.fixture
def embedded(tmp_path):
    with Installation(tmp_path / "embedded", OBOROT_ORPHAN_S=ORPHAN_S) as installation:
        yield installation


@pytest.fixture
def server(tmp_path, postgres, redis):
    settings = server_environment(postgres, redis)
    with Installation(tmp_path / "server", OBOROT_ORPHAN_S=ORPHAN_S, **settings) as installation:
        yield installation


@pytest.fixture(params=["embedded", "server"])
def site(request):
    """Each way of running, not started yet."""
    return request.getfixturevalue(request.param)


@pytest.fixture
def small_disk():
    """A file system of its own, in memory, that a test may fill."""
    with tempfile.TemporaryDirectory(prefix="oborot-disk-") as folder, ExitStack() as stack:
        mount = ["mount", "-t", "tmpfs", "-o", "size=128m,mode=755", "tmpfs", folder]
        if os.geteuid() != 0 or subprocess.run(mount, check=False).returncode:
            pytest.skip("mounting a small file system needs root")
        stack.callback(subprocess.run, ["umount", "--lazy", folder], check=True)
        yield Path(folder)
