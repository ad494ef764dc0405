import csv
import json
import random
import re

import pytest

from depot.command import main
from depot.limits import MAX_YAML_ALIASES, MAX_YAML_BYTES, MAX_YAML_DEPTH

# 100 t under 25 kN, with no resistance: it gains 0.25 m/s² and brakes at 0.5.
TRAIN = """\
%YAML 1.2
---
trains:
  - {id: test, formation: [engine, wagon]}
vehicles:
  - id: engine
    vehicle_type: traction unit
    length: 20
    mass: 60
    rotation_mass: &none 1
    a_braking: -0.5
    tractive_effort: [[0, 2.5e4], [100, 25000]]
  - {id: wagon, vehicle_type: freight, length: 30, mass: 10, load_limit: 30, rotation_mass: *none}
"""
PATH = """\
paths:
  - points_of_interest:
      - [1200, signal, front]
      - [1150, switch, rear]
    characteristic_sections:
      - [1000, 72, 0]
      - [3000, 72, 0]
      - [6000, 72, 0]
"""


@pytest.fixture
def run(tmp_path, capsys):
    def run(*options, train=TRAIN, path=PATH):
        for name, content in (("train.yaml", train), ("path.yaml", path)):
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        status = main(
            ["run", str(tmp_path / "train.yaml"), str(tmp_path / "path.yaml"), "--language", "en", *options]
        )
        printed = capsys.readouterr()
        return status, (printed.out + printed.err).strip()

    return run


def test_json(run):
    status, printed = run("--json")
    passing = {"time_s": 40, "speed_kmh": 36}
    assert (status, json.loads(printed)) == (
        0,
        {
            "running_time_s": 80 + 190 + 40,
            "length_m": 5000,
            "max_speed_kmh": 72,
            "traction_work_kwh": 5.556,
            "points": [
                {"name": "signal", "position_m": 1200, **passing},
                {"name": "switch", "position_m": 1150, **passing},
            ],
        },
    )


def test_text_and_trace(run, tmp_path):
    status, printed = run("--trace", str(tmp_path / "trace.csv"))
    assert (status, printed.splitlines()[0]) == (
        0,
        "5 km in 310.0 s, at up to 72.0 km/h; traction work 5.6 kWh.",
    )
    with (tmp_path / "trace.csv").open() as file:
        first, *_, last = csv.reader(file)
    assert (first, last) == (
        ["position_m", "time_s", "speed_kmh", "mode"],
        ["6000.00", "310.00", "0.000", "stand"],
    )


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"train": ""}, "train.yaml: expected keys with values."),
        ({"train": PATH}, "train.yaml/trains: this key is missing."),
        (
            {"train": TRAIN.replace("mass: 60", "mass: .nan")},
            "train.yaml/vehicles/1/mass: expected a number from 0.1 to 10,000.",
        ),
        (
            {"train": TRAIN.replace("[engine, wagon]", "[tender]")},
            "train.yaml/trains/1/formation/1: expected one of engine, wagon.",
        ),
        (
            {"train": TRAIN.replace("[engine, wagon]", "[wagon]")},
            "train.yaml/trains/1/formation: there is no traction unit",
        ),
        (
            {"path": PATH.replace("3000", "900")},
            "path.yaml/paths/1/characteristic_sections/2/1: this position is before",
        ),
        (
            {"path": PATH.replace("[3000, 72, 0]", "[3000, 72, 60]")},
            "test: the train stalls at km 2.59, on a grade of 60.0‰.",
        ),
        ({"path": "paths: [a\nb: {"}, "path.yaml, line 2: this is not valid YAML"),
        ({"path": b"\xff\xfe\xfd"}, "path.yaml, line ?: this is not valid YAML"),
        ({"path": "paths: &loop [*loop]"}, "path.yaml, line 1: this is not valid YAML"),
        ({"path": "paths: !!python/object/apply:builtins.dict []"}, "path.yaml/paths: expected a list"),
        ({"path": "#" * (MAX_YAML_BYTES + 1)}, "path.yaml: the file is larger than 5 MB."),
        ({"path": "[" * 100_000}, "path.yaml"),
        (
            {"path": "[" * (MAX_YAML_DEPTH + 1) + "]" * (MAX_YAML_DEPTH + 1)},
            f"path.yaml: the file is nested more than {MAX_YAML_DEPTH} levels deep.",
        ),
        (
            {"path": "[&a x" + ", *a" * (MAX_YAML_ALIASES + 1) + "]"},
            "path.yaml: the file has more than 100 aliases.",
        ),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) else "",
)
def test_bad_files_are_refused_with_the_place(run, files, message):
    status, printed = run(**files)
    assert (status, printed[: len(message)]) == (2, message)


def test_aliases_within_the_limit_do_not_expand(run):
    doubling = "".join(f"a{n + 1}: &a{n + 1} {{<<: [*a{n}, *a{n}]}}\n" for n in range(MAX_YAML_ALIASES // 2))
    assert run("--json", path=f"a0: &a0 {{x: 1}}\n{doubling}{PATH}")[0] == 0


def test_a_missing_file(capsys, tmp_path):
    assert main(["run", str(tmp_path / "none.yaml"), str(tmp_path), "--language", "en"]) == 2
    assert "none.yaml" in capsys.readouterr().err


def test_spoiled_files_give_a_time_or_a_refusal(run):
    draw = random.Random(1)
    scraps = [
        "0",
        "-1",
        "1e9",
        "1e-9",
        "9" * 400,
        "nan",
        "inf",
        "~",
        "[]",
        "{}",
        "[[1]]",
        "*none",
        "&a",
        "!x",
        "?",
        "\0",
        "\n",
        "Ж",
    ]
    statuses = set()
    for _ in range(300):
        files = {"train": TRAIN, "path": PATH}
        name = draw.choice(list(files))
        words = re.split(r"([\w.]+)", files[name])
        for _ in range(draw.randint(1, 2)):
            words[draw.randrange(len(words))] = draw.choice(scraps)
        status, printed = run("--json", **{**files, name: "".join(words)})
        statuses.add(status)
        assert printed if status else 0 < json.loads(printed)["running_time_s"] < 1e9
    assert statuses == {0, 2}
