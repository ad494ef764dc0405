"""Charts along a line: the profile, and a speed curve above it."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from depot.charts import plot
from depot.charts.plot.layers import Layer
from depot.document import Chart
from depot.language import Text
from depot.wording import word_unit
from traction.arrays import Floats
from traction.line import Line
from traction.motion import Mode, SpeedCurve

MODES: dict[Mode, Text] = {
    Mode.POWER: pgettext_lazy("driving", "Full power"),
    Mode.HOLD: pgettext_lazy("driving", "Holding speed"),
    Mode.COAST: pgettext_lazy("driving", "Coasting"),
    Mode.RETARD: pgettext_lazy("driving", "Holding by brakes"),
    Mode.BRAKE: pgettext_lazy("driving", "Braking"),
    Mode.STAND: pgettext_lazy("driving", "Standing"),
}
SPEED = gettext_lazy("Speed")
SPANS_ACROSS = 500  # a phase narrower than this share of the chart could not be seen


def axis(title: Text, unit: str = "", low: float | None = None, high: float | None = None) -> plot.Axis:
    return plot.Axis(str(title), word_unit(unit), low, high)


def speed_axis() -> plot.Axis:
    return axis(SPEED, "km/h", 0)


def line_chart(key: str, title: Text, line: Line, *panels: plot.Panel) -> Chart:
    """The panels against distance, over the line's profile."""
    ground = plot.Panel(
        axis(_("Height"), "m"), [plot.Area("", line.edges_m / 1000, line.heights_m)], height=0.3
    )
    distance = axis(_("Distance"), "km", 0, line.length_m / 1000)
    return plot.xy_chart(key, str(title), distance, *panels, ground, wide=True)


def halt_rules(line: Line) -> list[plot.Rule]:
    return [plot.Rule(end.name, x=end.position_m / 1000) for _start, end in line.stretches()[:-1]]


def speed_line(
    label: Text, curve: SpeedCurve, weight: Literal["strong", "normal", "faint"] = "strong"
) -> plot.Line:
    return plot.Line(str(label), curve.positions_m / 1000, curve.speeds_kmh, weight=weight)


def stepped(label: Text, edges_m: Floats, values: Floats, right: bool = False) -> plot.Line:
    """Each value holds from its edge to the next."""
    changes = np.flatnonzero(np.concatenate(([True], values[1:] != values[:-1])))
    x, y = np.append(edges_m[changes], edges_m[-1]) / 1000, np.append(values[changes], values[-1])
    return plot.Line(str(label), x, y, "step", right=right)


def speed_chart(
    key: str,
    title: Text,
    line: Line,
    curve: SpeedCurve,
    others: Sequence[plot.Line] = (),
    label: Text = SPEED,
) -> Chart:
    """Speed, limits and time, then the modes, then the profile."""
    course = curve.course
    layers: list[Layer] = [
        speed_line(label, curve),
        stepped(_("Speed limit"), course.edges_m, course.limits_kmh),
        *others,
        plot.Line(_("Time"), curve.positions_m / 1000, curve.times_s / 60, right=True),
        *halt_rules(line),
    ]
    top_kmh = float(min(course.limits_kmh.max(), 1.5 * curve.speeds_kmh.max()))
    speeds = plot.Panel(axis(SPEED, "km/h", 0, 1.1 * top_kmh), layers, right=axis(_("Time"), "min", 0))
    return line_chart(key, title, line, speeds, _modes_panel(curve))


def _modes_panel(curve: SpeedCurve) -> plot.Panel:
    phases = curve.phases(curve.running_s / SPANS_ACROSS)
    spans = [
        plot.Spans(str(label), [(p.start_m / 1000, p.end_m / 1000) for p in phases if p.mode == mode], look)
        for look, (mode, label) in enumerate(MODES.items())
        if mode != Mode.STAND
    ]
    return plot.Panel(None, [layer for layer in spans if layer.ranges], height=0.1)
