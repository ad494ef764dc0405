"""A real `oborot serve`, and a client for its API. Every process here is started by the test that ends it."""

import json
import os
import re
import signal
import subprocess
import sys
import urllib.error
import urllib.request
from contextlib import ExitStack, suppress
from pathlib import Path

from scripts.with_services import free_port
from tests.site import SMALL_TABLES, wait_for

BIN = Path(sys.executable).parent
# A proxy in the environment must not stand between a test and loopback.
OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def clean_environment(**settings):
    """The machine's environment, without any installation's settings."""
    own = ("OBOROT_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "DJANGO_")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(own)}
    return kept | {"PATH": f"{BIN}{os.pathsep}{kept['PATH']}", "OBOROT_LANGUAGE": "en"} | settings


class Installation(ExitStack):
    """A data folder, its settings, and the processes that run on it."""

    def __init__(self, folder, **settings):
        super().__init__()
        folder.mkdir(exist_ok=True)
        self.folder, self.port, self.token = folder, free_port(), None
        self.headers = {"Content-Type": "application/json", "Accept-Language": "en"}
        self.settings = {"OBOROT_DATA": str(folder / "data")} | settings

    def start(self, *command, **options):
        log = self.folder / f"{len(list(self.folder.glob('*.log')))}.log"
        with log.open("w") as output:
            environment = clean_environment(**self.settings)
            process = subprocess.Popen(command, env=environment, stdout=output, stderr=output, **options)
        process.output = log.read_text
        self.callback(kill_with_children, process)
        return process

    def serve(self, *arguments, command=None, **options):
        """Returns once the site answers, with a token if this was its first start."""
        command = command or ["oborot", "serve", "--port", str(self.port), *arguments]
        server = self.start(*command, **options)
        wait_for(lambda: "Ctrl-C" in server.output() or server.poll() is not None)
        assert server.poll() is None, server.output()
        self.sign_in(server.output())
        return server

    def sign_in(self, output):
        """With the password that a command has printed, if it has."""
        if found := re.search(r"(?:Password|Пароль): (\w+)", output):
            self.password = found[1]
            self.token = self.post("account/token", username="admin", password=self.password)["token"]

    def run(self, *arguments):
        """An `oborot` command, to its end."""
        command = ["oborot", *map(str, arguments)]
        environment = clean_environment(**self.settings)
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)

    def worker(self, *arguments):
        options = arguments or ["--pool=solo"]
        return self.start(
            "celery", "-A", "depot.celery", "worker", "--without-gossip", "--without-mingle", *options
        )

    def beat(self):
        return self.start("celery", "-A", "depot.celery", "beat")

    def request(self, path, body=None, headers=()):
        """The status and the body. A path with no leading slash is the API's."""
        url = f"http://127.0.0.1:{self.port}{path if path.startswith('/') else f'/api/v1/{path}'}"
        headers = self.headers | dict(headers)
        if self.token:
            headers["Authorization"] = f"Token {self.token}"
        data = None if body is None else json.dumps(body).encode()
        try:
            response = OPENER.open(urllib.request.Request(url, data, headers), timeout=120)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            content = response.read()
        is_json = response.headers.get_content_type() == "application/json"
        return response.status, json.loads(content) if is_json else content

    def get(self, path):
        status, content = self.request(path)
        assert status == 200, content
        return content

    def post(self, path, **body):
        status, content = self.request(path, body)
        assert status < 300, content
        return content

    def add_scenario(self, tables=SMALL_TABLES):
        if not self.get("depots")["count"]:
            self.post("depots", name="Depot")
        return self.post("scenarios", tables=tables)["id"]

    def job_when(self, job, condition):
        return wait_for(lambda: condition(state := self.get(f"jobs/{job['id']}")) and state, seconds=240)

    def finished(self, job):
        return self.job_when(job, lambda state: state["is_finished"])


def children_of(pid):
    """The command line of each child, by its id."""
    listing = subprocess.run(
        ["ps", "-A", "-ww", "-o", "pid=,ppid=,args="], capture_output=True, text=True, check=True
    )
    rows = (line.split(maxsplit=2) for line in listing.stdout.splitlines())
    return {int(child): command for child, parent, command in rows if int(parent) == pid}


def is_alive(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True, check=False)
    return state.stdout.strip()[:1] not in ("", "Z")


def kill_with_children(process):
    if process.poll() is None:
        children = children_of(process.pid)
        process.kill()
        for pid in children:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
    process.wait()
