"""Audits a plan that is given only as files."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from django.utils.translation import gettext_lazy as _

from depot.pipeline.crews import crew_problem
from depot.pipeline.timetable import TimetableStage, build_timetable
from depot.pipeline.turnaround import turnaround_problem
from depot.planfiles.reading import Source, make_roster, read_turnaround
from depot.planfiles.rows import ROSTER_FILE, TRAINS_FILE, TURNAROUND_FILE, RosterRow, TrainTimesRow
from depot.scenario import Issue, Scenario, ScenarioError, read_table
from depot.scenario.issues import refusal
from rostering.audit import audit_roster, audit_turnaround
from rostering.data.crews import CrewProblem, Handover
from rostering.data.roster import Roster
from rostering.data.timetable import DAY_MIN, Leg, Timetable
from rostering.data.turnaround import Turnaround
from rostering.findings import Finding


@dataclass(frozen=True)
class RosterFile:
    problem: CrewProblem
    roster: Roster
    warnings: tuple[Issue, ...]


@dataclass(frozen=True)
class FolderAudit:
    """`turnaround` or `roster` is None where the folder has no such file."""

    turnaround: Turnaround | None
    roster: Roster | None
    violations: tuple[Finding, ...]
    warnings: tuple[Issue, ...]


def read_roster(
    source: Source,
    scenario: Scenario,
    timetable: Timetable,
    turnaround: Turnaround | None = None,
    handover: Handover | None = None,
    name: str = ROSTER_FILE,
) -> RosterFile:
    """A roster with the problem to audit it against. Where the scenario sets no month, it is the roster's."""
    table = read_table(source, RosterRow, name)
    if scenario.settings.month is None and table.rows:
        [(month, _rows)] = Counter(row.sign_on.date().replace(day=1) for row in table.rows).most_common(1)
        scenario = scenario.model_copy(
            update={"settings": scenario.settings.model_copy(update={"month": month})}
        )
    problem = crew_problem(scenario, timetable, turnaround or Turnaround(()), handover)
    if problem is None:
        raise refusal(name, _("A roster cannot be checked: the scenario has no station that is a crew base."))
    return RosterFile(problem, make_roster(table.rows, problem), table.warnings)


def audit_folder(scenario: Scenario, folder: Path, handover: Handover | None = None) -> FolderAudit:
    """Check whichever of the plan's files are there. Raises `ScenarioError` with all that cannot be read."""
    files = {path.name.lower(): path for path in folder.iterdir()}
    if TURNAROUND_FILE not in files and ROSTER_FILE not in files:
        message = _("It holds neither {first} nor {second}.")
        raise refusal(str(folder), message, first=TURNAROUND_FILE, second=ROSTER_FILE)
    stage = build_timetable(scenario)
    timetable, turnaround, roster = stage.timetable, None, None
    findings: list[Finding] = []
    warnings: list[Issue] = []
    errors: list[Issue] = []

    @contextmanager
    def collecting() -> Iterator[None]:
        try:
            yield
        except ScenarioError as error:
            errors.extend(error.issues)

    with collecting():
        if TRAINS_FILE in files:
            timetable, findings = _take_arrivals(stage, read_table(files[TRAINS_FILE], TrainTimesRow).rows)
    with collecting():
        if TURNAROUND_FILE in files:
            problem = turnaround_problem(scenario, timetable)
            links = read_turnaround(files[TURNAROUND_FILE], problem)
            turnaround = links.turnaround
            findings += audit_turnaround(problem, turnaround, links.rotation_names)
            warnings += links.warnings
    with collecting():
        if ROSTER_FILE in files:
            crews = read_roster(files[ROSTER_FILE], scenario, timetable, turnaround, handover)
            roster = crews.roster
            findings += audit_roster(crews.problem, roster)
            warnings += crews.warnings
    if errors:
        raise ScenarioError(errors)
    return FolderAudit(turnaround, roster, tuple(findings), tuple(warnings))


def _take_arrivals(stage: TimetableStage, rows: Sequence[TrainTimesRow]) -> tuple[Timetable, list[Finding]]:
    """An arrival that the scenario leaves to traction is the plan's to give, if the train can make it."""
    stated: dict[tuple[str, str, str], list[TrainTimesRow]] = defaultdict(list)
    for row in rows:
        stated[row.number, row.origin, row.destination].append(row)
    findings: list[Finding] = []

    def as_stated(number: str, leg: Leg, running_min: float | None) -> Leg:
        own = stated.get((number, leg.origin, leg.destination))
        if not own:
            return leg
        row = next((row for row in own if (row.departure_min - leg.departure_min) % DAY_MIN == 0), None)
        duration_min = row.arrival_min - row.departure_min if row else None
        where: dict[str, str | int | float] = {"origin": leg.origin, "destination": leg.destination}
        if duration_min is None or (
            running_min is None and duration_min != leg.arrival_min - leg.departure_min
        ):
            times = {"departure": leg.departure_min, "arrival": leg.arrival_min}
            findings.append(Finding("train_retimed", number, details=where | times))
        elif running_min is not None and duration_min < running_min:
            findings.append(Finding("train_quicker_than_traction", number, running_min, duration_min, where))
        else:
            return replace(leg, arrival_min=leg.departure_min + duration_min)
        return leg

    trains = []
    for train in stage.timetable.trains:
        figures = stage.running_min.get(train.number) or (None,) * len(train.legs)
        legs = tuple(as_stated(train.number, *pair) for pair in zip(train.legs, figures, strict=True))
        trains.append(train if legs == train.legs else replace(train, legs=legs))
    return replace(stage.timetable, trains=tuple(trains)), findings
