"""`oborot run`: the quickest run of a railtoolkit train over a railtoolkit path."""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from depot.language import format_number

if TYPE_CHECKING:
    from traction.motion import SpeedCurve
    from traction.railtoolkit import RunningPath

SHARE_OF_LENGTH = {"front": 0, "middle": 0.5, "rear": 1}


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser("run", help="time a railtoolkit train over a railtoolkit path")
    parser.add_argument("train", type=Path, metavar="TRAIN.yaml", help="rolling stock, schema 2022.05")
    parser.add_argument("path", type=Path, metavar="PATH.yaml", help="a running path, schema 2022.05")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--trace", type=Path, metavar="FILE.csv", help="write the speed curve there")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    from depot.bounded_yaml import read_yaml
    from traction import railtoolkit
    from traction.motion import run_train

    train = railtoolkit.read_train(read_yaml(options.train), options.train.name)
    path = railtoolkit.read_path(read_yaml(options.path), options.path.name)
    curve = run_train(path.line, train, method=railtoolkit.METHOD)
    if options.trace:
        _write_trace(curve, path.start_m, options.trace)
    result = {
        "running_time_s": round(curve.total_s, 3),
        "length_m": round(curve.length_m, 3),
        "max_speed_kmh": round(float(curve.speeds_kmh.max()), 3),
        "traction_work_kwh": round(curve.work_kwh(curve.forces.traction_kn), 3),
        "points": _passings(curve, path),
    }
    print(json.dumps(result) if options.json else _worded(result))
    return 0


def _passings(curve: "SpeedCurve", path: "RunningPath") -> list[dict[str, Any]]:
    """The points of interest that the measured part of the train reaches."""
    passings = []
    for position_m, name, measure in path.points:
        head_m = position_m - path.start_m + SHARE_OF_LENGTH[measure] * curve.dynamics.length_m
        if 0 <= head_m <= curve.length_m:
            time_s, speed_kmh = round(curve.time_at(head_m), 3), round(float(curve.speed_at(head_m)), 3)
            passings.append(
                {"name": name, "position_m": position_m, "time_s": time_s, "speed_kmh": speed_kmh}
            )
    return passings


def _write_trace(curve: "SpeedCurve", start_m: float, file: Path) -> None:
    from traction.motion import Mode

    modes = [Mode(mode).name.lower() for mode in (*curve.modes, Mode.STAND)]
    points = zip(curve.positions_m + start_m, curve.times_s, curve.speeds_kmh, modes, strict=True)
    lines = (f"{m:.2f},{s:.2f},{kmh:.3f},{mode}\n" for m, s, kmh, mode in points)
    file.write_text("position_m,time_s,speed_kmh,mode\n" + "".join(lines), encoding="utf-8")


def _worded(result: dict[str, Any]) -> str:
    summary = _("{km} km in {seconds} s, at up to {speed} km/h; traction work {work} kWh.").format(
        km=format_number(result["length_m"] / 1000),
        seconds=format_number(result["running_time_s"], 1),
        speed=format_number(result["max_speed_kmh"], 1),
        work=format_number(result["traction_work_kwh"], 1),
    )
    passings = (
        _("{point}: {seconds} s, {speed} km/h").format(
            point=point["name"],
            seconds=format_number(point["time_s"], 1),
            speed=format_number(point["speed_kmh"], 1),
        )
        for point in result["points"]
    )
    return "\n".join((summary, *passings))
