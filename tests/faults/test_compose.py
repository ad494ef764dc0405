"""The compose file's own commands, settings and health checks, run as plain processes."""

import re
import secrets
import shlex
import subprocess
from pathlib import Path

import pytest
import yaml

from tests.faults.helpers import assert_one_whole_plan, start_short_job
from tests.processes import Installation, clean_environment
from tests.site import wait_for

ROOT = Path(__file__).resolve().parents[2]
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def interpolated(text, variables):
    """`${NAME:-default}`, `${NAME:?message}` and `$$`, as Compose reads them."""

    def value(found):
        name, kind, rest = found.groups()
        return variables[name] if kind == "?" else variables.get(name) or rest

    return re.sub(r"\$\{(\w+):([-?])([^}]*)\}", value, text).replace("$$", "$")


def test_only_the_site_is_published_and_there_is_no_default_secret():
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["web"]
    assert all("healthcheck" in service for service in SERVICES.values())
    example = (ROOT / ".env.example").read_text()
    for service, name in (("web", "OBOROT_SECRET_KEY"), ("postgres", "POSTGRES_PASSWORD")):
        assert f"\n{name}=\n" in example
        with pytest.raises(KeyError):
            interpolated(SERVICES[service]["environment"][name], {})


@pytest.mark.faults
def test_the_services_become_healthy_and_plan_behind_a_proxy(tmp_path, postgres, redis):
    variables = {
        "OBOROT_SECRET_KEY": secrets.token_hex(32),
        "POSTGRES_PASSWORD": "-",
        "OBOROT_HOSTS": "depot.test",
    }
    settings = {name: interpolated(text, variables) for name, text in SERVICES["web"]["environment"].items()}
    settings |= {"DATABASE_URL": postgres.new_database(), "REDIS_URL": redis.url}

    with Installation(tmp_path, **settings) as site:

        def local(text):
            text = interpolated(text, variables).replace("//web:", "//127.0.0.1:")
            return text.replace("0.0.0.0", "127.0.0.1").replace("8000", str(site.port))

        def is_healthy(name):
            kind, *check = map(local, SERVICES[name]["healthcheck"]["test"])
            command = ["sh", "-c", *check] if kind == "CMD-SHELL" else check
            environment = clean_environment(**site.settings, no_proxy="*")
            return subprocess.run(command, env=environment, capture_output=True, check=False).returncode == 0

        site.headers |= {"Host": "depot.test", "X-Forwarded-Proto": "https"}
        assert not is_healthy("web")
        site.serve(command=shlex.split(local(SERVICES["web"]["command"])))
        assert is_healthy("web")
        assert not is_healthy("beat")
        for name in ("worker", "beat"):
            site.start(*shlex.split(local(SERVICES[name]["command"])))
        wait_for(lambda: is_healthy("worker") and is_healthy("beat"))

        assert_one_whole_plan(site, start_short_job(site))
        assert b"csrfmiddlewaretoken" in site.get("/login/")
        assert site.get("/static/oborot/icon.svg").startswith(b"<svg")
        assert site.request("/health/", headers={"Host": "other.test"})[0] == 400
