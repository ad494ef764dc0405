"""A plan's headline figures, each with its bound and its working."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from depot.document import Figure, Figures, Step
from depot.pipeline import Plan
from depot.reports.indicators import indicator_figure
from depot.reports.view import PlanView, RosterView
from depot.wording import word_unit, word_working
from rostering.turnaround import fleet_working

KEY_INDICATORS = (
    "locomotive_km_day",
    "productivity_tkm_day",
    "mean_section_speed_kmh",
    "energy_kwh_day",
    "fuel_kg_day",
)


def headline_figures(plan: Plan) -> Figures:
    """Totals only: no crew is named."""
    return headlines(PlanView(plan))


def headlines(view: PlanView) -> Figures:
    plan = view.plan
    indicators = filter(None, map(plan.indicators.depot.get, KEY_INDICATORS))
    return Figures(
        (
            _fleet(plan),
            _light_running(plan),
            *(crew_figures(view.month) if view.month else ()),
            _uncovered(plan),
            _violations(plan),
            *map(indicator_figure, indicators),
        )
    )


def _fleet(plan: Plan) -> Figure:
    turnaround = plan.turnaround
    if turnaround.optimal:
        remark = _("Optimal: it is proven that fewer cannot haul these trains.")
    elif turnaround.unhauled and turnaround.fleet_bound <= turnaround.fleet:
        remark = _("Some trains have no locomotive. The checks give the reason for each.")
    elif turnaround.unhauled:
        remark = _("Some trains have no locomotive. Hauling all takes at least {bound}.")
    else:
        remark = _("Not proven the least. The lower bound is {bound}.")
    if working := fleet_working(plan.turnaround_problem, turnaround):
        step = word_working(working)
    else:
        title = _("An open plan takes a locomotive for each of its R chains of work")
        step = Step("open_fleet", title, "M", "R", {"R": len(turnaround.rotations)}, turnaround.fleet)
    remark = remark.format(bound=turnaround.fleet_bound)
    return Figure("fleet", _("Locomotives"), turnaround.fleet, remark=remark, working=(step,))


def _light_running(plan: Plan) -> Figure:
    turnaround, minutes, unit = plan.turnaround, plan.turnaround.light_min, word_unit("min")
    runs = sum(task.kind == "light" for rotation in turnaround.rotations for task in rotation.tasks)
    if not runs:
        return Figure("light_min", _("Light running"), 0, unit, remark=_("There are no light runs."))
    remark = ""
    if turnaround.optimal and minutes == turnaround.light_bound:
        remark = _("Optimal: the least possible with this fleet.")
    elif turnaround.optimal:
        remark = _("Not proven the least. The lower bound is {bound}.").format(bound=turnaround.light_bound)
    title = _("The plan's n light runs, of mean length t")
    step = Step("light_min", title, "Σt", "n · t", {"n": runs, "t": minutes / runs}, minutes, unit)
    return Figure("light_min", _("Light running"), minutes, unit, remark=remark, working=(step,))


def crew_figures(month: RosterView) -> Iterator[Figure]:
    roster = month.roster
    steps = {working.key: word_working(working) for working in month.strength.workings}
    if roster.uncovered:
        remark = _("Some trips have no crew. Covering all takes at least {bound}.")
    elif roster.working_crews == roster.crew_bound:
        remark = _("Optimal: fewer crews cannot lawfully work these trips.")
    else:
        remark = _("The lower bound for these trips is {bound}.")
    bounds = tuple(step for key, step in steps.items() if key.startswith("crew_bound"))
    remark = remark.format(bound=roster.crew_bound)
    yield Figure("crews", _("Crews in the roster"), roster.working_crews, remark=remark, working=bounds)
    yield Figure(
        "attendance", _("Attendance strength"), roster.attendance, working=(steps["crew_attendance"],)
    )
    yield Figure("listed", _("Listed strength"), roster.listed, working=(steps["crew_listed"],))


def _uncovered(plan: Plan) -> Figure:
    total, trains = len(plan.uncovered), len(plan.turnaround.unhauled)
    if not total:
        return Figure("uncovered", _("Uncovered work"), 0, remark=_("All the work is covered."))
    title = _("Trains with no locomotive A, and trips with no crew B")
    step = Step("uncovered", title, "U", "A + B", {"A": trains, "B": total - trains}, total)
    extra = plan.roster.extra_crews_needed if plan.roster else 0
    remark = _("More crews needed: {count}.").format(count=extra) if extra else ""
    return Figure("uncovered", _("Uncovered work"), total, remark=remark, working=(step,))


def _violations(plan: Plan) -> Figure:
    remark = _("By a check that is independent of the solvers.")
    return Figure("violations", _("Violations"), len(plan.violations), remark=remark)
