"""Works the heavy-train study out."""

from dataclasses import dataclass, fields, replace
from typing import Any

from depot.calculations.base import Request
from depot.calculations.studies.heavy.form import ORDERS, parse_blocks, parse_placement
from depot.calculations.studies.subject import opposite
from depot.calculations.traction.forms import Case, case_of
from depot.pipeline.consists import train_of
from depot.pipeline.lines import route_between
from depot.pipeline.runs import Run
from traction.studies.chain import DraftGear
from traction.studies.couplers import CouplerForces, CouplerLimits
from traction.studies.curves import CantExcess, cant_excesses
from traction.studies.formation import Formation, usual_placements, with_whole_wagons
from traction.studies.heavy_train import Risk, SafeMass, Trial, risks_of
from traction.train import Train

RAIL_BOND_LIMIT_A = 1100  # above it, the published trials on alternating current damaged rail bonds


@dataclass(frozen=True)
class HeavyStudy:
    """`placements` and `orders` have the best first, and include the formation that is studied."""

    case: Case
    run: Run
    trial: Trial
    forces: CouplerForces
    risks: tuple[Risk, ...]
    placements: list[CouplerForces]
    orders: list[CouplerForces]
    safe: SafeMass
    best_safe: SafeMass | None  # with the best placement, if another is studied
    excesses: tuple[CantExcess, ...]
    current_limit_a: float | None
    skew_rad: float

    @property
    def formation(self) -> Formation:
        return self.forces.passage.formation


def compute(request: Request) -> HeavyStudy:
    given, case = request.parameters, case_of(request)
    places = parse_placement(given["placement"])
    case = replace(case, train=_train(case, given, len(places)))
    run = _run(case, given)
    gear, limits = ({f.name: given[f.name] for f in fields(kind)} for kind in (DraftGear, CouplerLimits))
    trial = Trial(run.line, run.journey, run.method, DraftGear(**gear), CouplerLimits(**limits))
    usual = [Formation(case.train, p, given["order"]) for p in usual_placements(len(case.train.locomotives))]
    with run.naming_failures():
        asked = [trial.forces(_placed(usual[0], places))] if places else []
        placements = trial.ranked(usual, asked)
        request.stop.report("heavy_train", 0.4)
        forces = asked[0] if asked else placements[0]
        formation, best = forces.passage.formation, placements[0].passage.formation
        orders = trial.ranked((replace(formation, order=order) for order in ORDERS), [forces])
        request.stop.report("heavy_train", 0.6)
        safe = trial.greatest_safe_mass(formation)
        best_safe = None if best == formation else trial.greatest_safe_mass(best)
    usual_limit_a = RAIL_BOND_LIMIT_A if case.train.series.supply == "ac" else None
    return HeavyStudy(
        *(
            case,
            run,
            trial,
            forces,
            risks_of(forces, given["warning_tf"]),
            placements,
            orders,
            safe,
            best_safe,
        ),
        excesses=_excesses(case, given["cant_tolerance"]),
        current_limit_a=given["current_limit_a"] or usual_limit_a,
        skew_rad=given["skew_rad"],
    )


def _train(case: Case, given: dict[str, Any], placed: int) -> Train:
    own = train_of(case.scenario, case.train.name)
    units = placed or given["units"] or max(2, len(own.locomotives))
    train = replace(case.train, locomotives=(case.train.series,) * units)
    if blocks := parse_blocks(given["blocks"], len(own.wagons)):
        return replace(
            train, wagons=tuple(replace(own.wagons[group], count=count) for group, count in blocks)
        )
    return with_whole_wagons(train, given["mass_t"] or own.consist_mass_t * units / len(own.locomotives))


def _run(case: Case, given: dict[str, Any]) -> Run:
    """Always of a train with its length, on the real profile."""
    run = case.run()
    curves = {"reverse_curves": given["reverse_curves"], "cant": given["cant"]}
    method = replace(run.method, average_grade=True, length_at_limits=True, **curves)
    return replace(run, line=case.route.line, method=method)


def _placed(formation: Formation, places: list[int | None]) -> Formation:
    shares = (1.0 if ahead is None else ahead / len(formation.wagons) for ahead in places)
    return replace(formation, placement=tuple(sorted(shares)))


def _excesses(case: Case, tolerance_m_s2: float) -> tuple[CantExcess, ...]:
    lasting = tuple(row for row in case.scenario.restrictions if row.last_day is None)
    scenario = case.scenario.model_copy(update={"restrictions": lasting})
    route = route_between(scenario, case.route.stations[0], case.route.stations[-1])
    return cant_excesses(route.line, opposite(scenario, route).line, tolerance_m_s2)
