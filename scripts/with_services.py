"""Runs a command against a throwaway PostgreSQL and Redis: `with_services.py pytest tests/depot/api`.

Both listen on loopback only, on free ports, and are deleted afterwards.
"""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import psycopg
import redis


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def find_program(name: str) -> str:
    """Debian keeps PostgreSQL's programs off the path."""
    debian = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    program = shutil.which(name) or (debian and debian[-1])
    if not program:
        raise FileNotFoundError(f"{name} is not installed")
    return str(program)


class Service:
    """One server process, which may be stopped and started again on the same port."""

    url: str
    command: list[str]
    options: dict[str, Any] = {}
    stop_signal = signal.SIGKILL

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.port = free_port()

    def probe(self) -> None:
        raise NotImplementedError

    def start(self) -> None:
        log = self.folder / "log"
        with log.open("ab") as output:
            self.process = subprocess.Popen(self.command, stdout=output, stderr=output, **self.options)
        deadline = time.monotonic() + 60
        while True:
            try:
                return self.probe()
            except (psycopg.OperationalError, redis.RedisError):
                if self.process.poll() is not None or time.monotonic() > deadline:
                    self.stop()
                    raise RuntimeError(f"{self.command[0]} did not start:\n{log.read_text()}") from None
                time.sleep(0.1)

    def stop(self) -> None:
        self.process.send_signal(self.stop_signal)
        self.process.wait()


class Postgres(Service):
    stop_signal = signal.SIGQUIT  # at once, as in a crash

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        password = secrets.token_hex(16)
        (folder / "password").write_text(password)
        self.options = {"cwd": folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            for path in (folder, folder / "password"):
                shutil.chown(path, "postgres", "postgres")
            self.options |= {"user": "postgres", "group": "postgres", "extra_groups": []}
        layout = ["-D", "data", "-U", "oborot", "--pwfile=password", "--auth=scram-sha-256", "-E", "UTF8"]
        initdb = [find_program("initdb"), *layout, "--locale=C.UTF-8", "--no-sync"]
        subprocess.run(initdb, check=True, stdout=subprocess.DEVNULL, **self.options)
        self.command = [
            find_program("postgres"),
            "-D",
            "data",
            "-F",
            "-h",
            "127.0.0.1",
            "-p",
            str(self.port),
            "-k",
            "",
        ]
        self.url = f"postgres://oborot:{password}@127.0.0.1:{self.port}/postgres"

    def probe(self) -> None:
        psycopg.connect(self.url).close()

    def new_database(self) -> str:
        name = f"oborot_{secrets.token_hex(4)}"
        with psycopg.connect(self.url, autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{self.url.rpartition('/')[0]}/{name}"


class Redis(Service):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        address = ["--bind", "127.0.0.1", "--port", str(self.port)]
        self.command = [find_program("redis-server"), *address, "--save", "", "--dir", str(folder)]
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def probe(self) -> None:
        with redis.Redis.from_url(self.url) as client:
            client.ping()


@contextmanager
def running(kind: Callable[[Path], Any], parent: Path | None = None) -> Iterator[Any]:
    with tempfile.TemporaryDirectory(prefix="oborot-service-", dir=parent) as folder:
        service = kind(Path(folder))
        service.start()
        try:
            yield service
        finally:
            service.stop()


def server_environment(postgres: Postgres, broker: Redis) -> dict[str, str]:
    return {
        "DATABASE_URL": postgres.new_database(),
        "REDIS_URL": broker.url,
        "OBOROT_SECRET_KEY": secrets.token_hex(32),
        "OBOROT_HTTPS": "no",
    }


def main(command: list[str]) -> int:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    with running(Postgres) as postgres, running(Redis) as broker:
        return subprocess.call(command, env=os.environ | server_environment(postgres, broker))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if sys.argv[1:] else __doc__)
