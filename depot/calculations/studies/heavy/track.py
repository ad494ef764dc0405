"""The heavy-train study's chapters on what the train does to the line: curves, bogies, and current."""

from django.utils.translation import gettext as _

from depot.calculations.studies.heavy.study import HeavyStudy
from depot.calculations.traction import blocks, charts
from depot.charts import plot
from depot.document import Block, Note, Section, Table
from depot.language import format_number
from traction.studies.curves import FREE_SKEW_RAD, PUBLISHED_FLANGE_FORCES, curve_drag
from traction.studies.heavy_train import spans_of


def curves_section(study: HeavyStudy) -> Section:
    title = _("Curves, cant and bogies")
    if not study.run.line.curves:
        lack = _("The scenario gives no curves on this route, so reverse curves and cant are not checked.")
        return blocks.section("curves", title, blocks.note(lack), *_bogies(study))
    return blocks.section("curves", title, *_resistance(study), *_cant(study), *_bogies(study))


def _resistance(study: HeavyStudy) -> list[Block]:
    run = study.run
    drag = curve_drag(run.line, run.train.length_m, run.curve)
    kinds = (
        ("plain_curves", _("Curves by 700/R"), drag.plain),
        ("reverse_curves", _("With reverse curves"), drag.reverse),
        ("with_cant", _("With reverse curves and cant"), drag.with_cant),
    )
    lines = [plot.Line(name, drag.positions_m / 1000, values.round(3)) for _key, name, values in kinds]
    panel = plot.Panel(charts.axis(_("Resistance from curves"), "N/kN", 0), lines, height=0.7)
    remark = _("greatest, over the whole train")
    return [
        blocks.figures(*(blocks.figure(key, name, w.max(), "N/kN", 2, remark) for key, name, w in kinds)),
        charts.line_chart("curve_resistance", "", run.line, panel),
    ]


def _cant(study: HeavyStudy) -> list[Block]:
    if all(curve.cant_mm is None for curve in study.run.line.curves):
        return [blocks.note(_("The scenario gives no cant for these curves, so it is not checked."))]
    if not study.excesses:
        return [blocks.note(_("No lasting restriction leaves an inner rail overloaded."), "good")]
    worst = min(study.excesses, key=lambda excess: excess.workings[0].result)
    message = _("Curves in which a lasting restriction leaves the inner rail overloaded: {count}.")
    title = _("The curve at km {km}").format(km=format_number(worst.curve.start_m / 1000, 2))
    return [
        blocks.note(message.format(count=len(study.excesses)), "warning"),
        _cant_table(study),
        blocks.note(
            _(
                "Where the restriction covers only a part of a curve, the proposal keeps the cant that the "
                "speed on the rest of it needs, at an unbalanced acceleration of 0.7 m/s²."
            )
        ),
        blocks.workings(worst.workings, title),
    ]


def _cant_table(study: HeavyStudy) -> Table:
    columns = (
        *(blocks.start_column(), blocks.length_column()),
        blocks.number("radius_m", _("Radius of the curve"), "m", 0),
        blocks.number("speed_kmh", _("Permitted speed"), "km/h", 0),
        blocks.number("cant_mm", _("Cant now"), "mm", 0),
        blocks.number("unbalanced_m_s2", _("Unbalanced acceleration"), "m/s²", 2),
        blocks.number("balanced_mm", _("Cant that balances the speed"), "mm", 0),
        blocks.number("suitable_mm", _("Cant proposed"), "mm", 0),
    )
    rows = (
        (
            *(excess.curve.start_m / 1000, excess.curve.length_m, excess.curve.radius_m, excess.speed_kmh),
            *(excess.cant_mm, excess.workings[0].result, excess.workings[-1].result, excess.suitable_mm),
        )
        for excess in study.excesses
    )
    return blocks.table("cant", "", columns, rows)


def _bogies(study: HeavyStudy) -> list[Block]:
    skews = {"skew": format_number(study.skew_rad, 4), "limit": format_number(FREE_SKEW_RAD)}
    if study.skew_rad <= FREE_SKEW_RAD:
        message = _("Bogie frames skew by {skew} rad, within {limit} rad: they take curves in the usual way.")
        return [blocks.note(message.format(**skews), "good")]
    message = _(
        "Bogie frames skew by {skew} rad, more than {limit} rad: in curves both flanges run on the outer "
        "rail. The forces below are published for a loaded wagon at 10 m/s on a radius of 300 m, with "
        "150 mm of cant and 25‰. They are a reference, and are not computed for this line."
    )
    columns = (
        blocks.number("skew_rad", _("Skew of the frame"), "rad", 2),
        blocks.number("greater_kn", _("Greater flange force"), "kN", 0),
        blocks.number("lesser_kn", _("Lesser flange force"), "kN", 0),
    )
    published = blocks.table("flanges", _("Published flange forces"), columns, PUBLISHED_FLANGE_FORCES)
    return [blocks.note(message.format(**skews), "warning"), published]


def current_section(study: HeavyStudy) -> Section:
    run, limit_a, title = study.run, study.current_limit_a, _("Total line current")
    if run.train.series.is_diesel:
        return blocks.section("current", title)
    currents_a, edges_m = run.consumption.line_currents_a, run.curve.positions_m
    layers = [charts.stepped("", edges_m, currents_a.round(-1))]
    rules = [plot.Rule(_("Limit of the current"), y=limit_a)] if limit_a else []
    panel = plot.Panel(charts.axis(title, "A"), [*layers, *rules], height=0.7)
    over = spans_of(abs(currents_a) > limit_a) if limit_a else []
    columns = (blocks.start_column(), blocks.length_column(), blocks.number("current_a", title, "A", 0))
    rows = [
        (edges_m[a] / 1000, edges_m[b + 1] - edges_m[a], abs(currents_a[a : b + 1]).max()) for a, b in over
    ]
    return blocks.section(
        "current",
        title,
        blocks.figures(
            blocks.figure("current_a", _("Greatest line current"), abs(currents_a).max(), "A", 0),
            blocks.figure("current_limit_a", _("Limit of the current"), limit_a, "A", 0),
        ),
        charts.line_chart("line_current", "", run.line, panel),
        blocks.table("over_current", _("Where the current passes the limit"), columns, rows),
    )


def current_verdict(study: HeavyStudy) -> Note | None:
    run, limit_a = study.run, study.current_limit_a
    if run.train.series.is_diesel:
        return None
    if not limit_a:
        return blocks.note(_("The line current is not checked: give a limit for this supply."))
    over_m = run.curve.steps_m[abs(run.consumption.line_currents_a) > limit_a].sum()
    values = {"limit": format_number(limit_a, 0), "km": format_number(over_m / 1000, 1)}
    if over_m:
        message = _("The line current passes {limit} A over {km} km. Rail bonds may be damaged.")
        return blocks.note(message.format(**values), "warning")
    return blocks.note(_("The line current stays within {limit} A.").format(**values), "good")
