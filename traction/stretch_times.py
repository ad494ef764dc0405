"""Times between halts, as a timetable takes them: passing at speed, with additions to start and to stop."""

from dataclasses import dataclass

from traction.line import Halt, Line
from traction.motion import Journey, Method, SideTrack, SpeedCurve, Stop, run_train
from traction.motion.run import USUAL_METHOD, try_run
from traction.train import Train
from traction.working import Working

__all__ = ["StretchTime", "speed_workings", "stretch_times"]


@dataclass(frozen=True)
class StretchTime:
    """An addition is None if the train, once stopped at that halt, cannot get away or stalls after it."""

    start: Halt
    end: Halt
    passing_min: float
    start_addition_min: float | None
    stop_addition_min: float | None


def stretch_times(
    line: Line,
    train: Train,
    method: Method = USUAL_METHOD,
    frog: str | None = None,
    ends: tuple[str, str] = ("", ""),
) -> tuple[StretchTime, ...]:
    """With a `frog`, a train that stops does so on a side track behind such a switch."""
    stretches = line.stretches(*ends)
    passing = run_train(line, train, Journey(None, None), method)

    def additions(position_m: float) -> tuple[float | None, float | None]:
        """The minutes lost before a stop here, and after it."""
        side_tracks = (SideTrack(position_m, frog),) if frog else ()
        stopping = try_run(line, train, Journey(None, None, (Stop(position_m),), side_tracks), method)
        if stopping is None:
            return None, None
        before_s = stopping.time_at(position_m) - passing.time_at(position_m)
        return max(0, before_s / 60), max(0, (stopping.total_s - passing.total_s - before_s) / 60)

    lost = {
        halt.position_m: additions(halt.position_m) for halt in {halt for pair in stretches for halt in pair}
    }
    return tuple(
        StretchTime(
            start,
            end,
            (passing.time_at(end.position_m) - passing.time_at(start.position_m)) / 60,
            lost[start.position_m][1],
            lost[end.position_m][0],
        )
        for start, end in stretches
    )


def speed_workings(curve: SpeedCurve) -> tuple[Working, Working]:
    """The technical speed, and the section speed, which counts the stands."""
    moving = {"L": curve.length_m / 1000, "t_х": curve.running_s / 60}
    standing = {**moving, "t_ст": (curve.total_s - curve.running_s) / 60}
    return (
        Working("run_technical_speed", "v_т", "60·L / t_х", moving, curve.technical_speed_kmh, "km/h"),
        Working(
            "run_section_speed", "v_уч", "60·L / (t_х + t_ст)", standing, curve.section_speed_kmh, "km/h"
        ),
    )
