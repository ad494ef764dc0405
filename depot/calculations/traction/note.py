"""The traction part of a plan's calculation note."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from django.utils.translation import gettext_lazy as _

from depot.calculations.traction import blocks, charts, mass
from depot.calculations.traction.catalogue import series_table
from depot.calculations.traction.forces import forces_chart, forces_table
from depot.calculations.traction.forms import Case, train_title
from depot.calculations.traction.origins import ENERGY_FIGURES, MASS_FIGURES, MOTION_FIGURES, origin_notes
from depot.calculations.traction.running_time import Timing, stretch_table, timing_of
from depot.document import Block, Section, Table
from depot.pipeline.consists import train_of
from depot.pipeline.lines import has_profile, route_between
from depot.pipeline.runs import set_up_run
from depot.scenario import Scenario, ScenarioError
from depot.wording.errors import describe_error
from traction.equilibrium import equilibrium_time
from traction.findings import TractionError
from traction.forces import force_table
from traction.mass import MassNorm, MassRules, mass_norm

MOST_RUNS, MOST_CHARTS = 16, 4


def note_sections(scenario: Scenario) -> tuple[Section, ...]:
    """For the runs that most trains make. Nothing, if no train has both a consist and a profile."""
    timings, failures = _timings(scenario)
    title = _("Traction calculation")
    if not timings:
        return (blocks.section("traction", title, *failures),) if failures else ()
    locomotives = tuple({s.name: s for timing in timings for s in timing.run.train.locomotives}.values())
    main, forces = timings[0].case, force_table(timings[0].case.train)
    return (
        blocks.section(
            "traction",
            title,
            *(_runs_table(timings), *failures, *blocks.warnings(f for t in timings for f in t.run.warnings)),
            series_table("traction_series", locomotives),
            *origin_notes(locomotives, MOTION_FIGURES + MASS_FIGURES + ENERGY_FIGURES),
            *_mass_blocks([timing.case for timing in timings]),
            blocks.workings(timings[0].run.consumption.workings, main.title),
            forces_table(
                "traction_force_table", f"{_('Specific forces')}: {train_title(main.train)}", forces
            ),
            forces_chart("traction_forces", forces),
        ),
        blocks.section(
            "speed_curves",
            _("Speed curves"),
            *_run_blocks(timings[:MOST_CHARTS]),
        ),
    )


def _timings(scenario: Scenario) -> tuple[list[Timing], list[Block]]:
    """A run that fails is only noted: its trains have their arrivals given, or there would be no plan."""
    legs = Counter(
        (
            row.origin,
            row.destination,
            row.consist,
            row.stops,
            row.locomotives,
            row.pushers,
            row.pusher_classes[:1],
        )
        for row in scenario.trains
        if row.consist and scenario.profile
    )
    timings, failures = [], list[Block]()
    profiled = (leg for leg, _count in legs.most_common() if has_profile(scenario, *leg[:2]))
    for origin, destination, consist, stops, units, pushers, pusher_series in islice(profiled, MOST_RUNS):
        try:
            route = route_between(scenario, origin, destination)
            names = pusher_series or (train_of(scenario, consist).series.name,)
            case = Case(scenario, route, train_of(scenario, consist, route, units, names * pushers))
            timings.append(timing_of(case, set_up_run(scenario, route, case.train, stops)))
        except (TractionError, ScenarioError) as error:
            failures += (blocks.note(line, "warning") for line in describe_error(error))
    return timings, failures


def _way(timing: Timing) -> str:
    """Runs of one consist over one route may differ only in their stops."""
    count = len(timing.run.journey.stops)
    return (
        str(_("{way}, stops: {count}")).format(way=timing.case.way, count=count) if count else timing.case.way
    )


def _runs_table(timings: list[Timing]) -> Table:
    columns = (
        *(blocks.text("route", _("Route")), blocks.text("train", _("Consist"))),
        blocks.number("length_km", _("Length"), "km", 1),
        blocks.number("running_min", _("Running time"), "min", 2),
        blocks.number("equilibrium_min", _("By equilibrium speeds"), "min", 1),
        blocks.number("technical_kmh", _("Technical speed"), "km/h", 1),
    )
    uses = {
        "fuel_kg": blocks.number("fuel_kg", _("Fuel for the run"), "kg", 0),
        "energy_kwh": blocks.number("energy_kwh", _("Electric energy for the run"), "kWh", 0),
    }
    used = [name for name in uses if any(getattr(t.run.consumption, name) is not None for t in timings)]
    rows = (
        (
            *(_way(t), train_title(t.run.train), t.run.line.length_m / 1000, t.run.curve.running_s / 60),
            *(equilibrium_time(t.steady, len(t.run.journey.stops)).result, t.run.curve.technical_speed_kmh),
            *(getattr(t.run.consumption, name) for name in used),
        )
        for t in timings
    )
    return blocks.table("traction_runs", "", (*columns, *(uses[name] for name in used)), rows)


def _mass_blocks(cases: list[Case]) -> Iterator[Block]:
    """Each freight run's norm, and the working of the one with the least to spare."""
    norms: list[tuple[Case, MassNorm]] = []
    for case in {case.title: case for case in cases}.values():
        if case.train.consist_mass_t and not case.train.is_passenger:
            try:
                rules = MassRules(track_length_m=mass.shortest_track_m(case))
                norms.append((case, mass_norm(case.route.line, case.train, rules)))
            except TractionError as error:
                yield from blocks.warnings(error.findings)
    if not norms:
        return
    columns = (
        *(blocks.text("route", _("Route")), blocks.text("train", _("Consist"))),
        blocks.number("ruling_permille", _("The ruling grade"), "‰", 2),
        *(blocks.number("mass_t", _("Allows"), "t", 0), blocks.text("binding", _("Set by"))),
    )
    rows = (
        (c.way, train_title(c.train), n.ruling_permille, n.mass_t, mass.CHECKS[n.binding]) for c, n in norms
    )
    yield blocks.table("traction_masses", mass.TITLE, columns, rows)
    tightest, norm = min(norms, key=lambda pair: pair[1].mass_t - pair[0].train.consist_mass_t)
    yield mass.verdict(tightest, norm)
    yield blocks.workings(norm.workings, tightest.title)


def _run_blocks(timings: list[Timing]) -> Iterator[Block]:
    for number, timing in enumerate(timings, 1):
        run, title = timing.run, f"{_way(timing)}; {train_title(timing.run.train)}"
        yield charts.speed_chart(f"speed_{number}", title, run.line, run.curve)
        yield stretch_table(f"stretch_times_{number}", f"{_('Times between halts')}: {title}", timing)
