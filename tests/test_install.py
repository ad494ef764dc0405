"""The project as a user installs it: in a clean environment, outside the checkout."""

import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.processes import Installation, clean_environment

pytestmark = pytest.mark.wheel
ROOT = Path(__file__).resolve().parent.parent


def run(*command, cwd):
    environment = clean_environment(OBOROT_LANGUAGE="ru")
    finished = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished.stdout


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("install")


@pytest.fixture(scope="module")
def wheel(folder):
    """Built from the source archive, which so has to be whole too."""
    run(sys.executable, "-m", "build", "--outdir", folder / "dist", ROOT, cwd=folder)
    return next((folder / "dist").glob("*.whl"))


@pytest.fixture(scope="module")
def programs(folder, wheel):
    run(sys.executable, "-m", "venv", "clean", cwd=folder)
    programs = folder / "clean" / "bin"
    run(programs / "pip", "install", "--quiet", "--constraint", ROOT / "constraints.txt", wheel, cwd=folder)
    return programs


def test_the_command_plans_in_russian(folder, programs):
    run(programs / "oborot", "template", "demo.xlsx", "--demo", cwd=folder)
    printed = run(programs / "oborot", "plan", "demo.xlsx", "--out", "plan", cwd=folder)
    assert "Локомотивов" in printed
    assert json.loads((folder / "plan" / "summary.json").read_text())["violations"] == 0
    assert (folder / "plan" / "plan.pdf").read_bytes().startswith(b"%PDF")


def test_the_site_plans_its_demo_and_serves_its_own_files(folder, programs):
    with Installation(folder / "site") as site:
        site.serve(command=[programs / "oborot", "serve", "--demo", "--port", str(site.port)], cwd=folder)
        jobs = [site.finished(job) for job in site.get("jobs")["results"]]
        assert {job["state"] for job in jobs} == {"done"}
        plan = next(job["plan"] for job in jobs if job["plan"])
        assert site.get(f"plans/{plan}/files/plan.pdf").startswith(b"%PDF")

        _, login = site.request("/login/", headers={"Accept-Language": "ru"})
        assert "Войти" in login.decode()
        assets = re.findall(r'(?:href|src)="(/static/[^"]+)"', login.decode())
        assert assets
        assert {site.request(asset)[0] for asset in assets} == {200}


def test_a_git_url_gives_every_kind_of_file(folder):
    """It builds the last commit, so a file that was never committed is missed here."""
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", "git", f"git+{ROOT.as_uri()}", cwd=folder)
    with zipfile.ZipFile(next((folder / "git").glob("*.whl"))) as built:
        suffixes = {Path(name).suffix for name in built.namelist() if not name.startswith("oborot-")}
    assert suffixes >= {".py", ".html", ".typ", ".css", ".js", ".mo", ".toml"}
