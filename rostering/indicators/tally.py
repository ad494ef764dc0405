"""The sums behind the indicators: what the locomotives of each series do on each arm in one period."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields

from rostering.audit.itinerary import Context, Itinerary, Move
from rostering.data.timetable import Leg, Train
from rostering.data.turnaround import Turnaround, TurnaroundProblem

Arm = tuple[str, str]


@dataclass(frozen=True)
class LegRun:
    """What traction found for one leg of a train."""

    moving_min: float
    energy_kwh: float | None = None
    fuel_kg: float | None = None


@dataclass
class Tally:
    """Train figures count each train once, however many locomotives it has."""

    trains: float = 0
    legs: float = 0
    train_km: float = 0
    gross_tkm: float = 0
    timetable_min: float = 0
    moving_min: float = 0
    energy_kwh: float = 0
    electric_tkm: float = 0
    fuel_kg: float = 0
    diesel_tkm: float = 0
    hauling_km: float = 0
    light_km: float = 0
    hauling_min: float = 0
    light_min: float = 0
    servicing_min: float = 0
    waiting_min: float = 0
    unmeasured_legs: float = 0
    unweighed_legs: float = 0
    uncalculated_legs: float = 0
    unmeasured_light_runs: float = 0

    @classmethod
    def total(cls, tallies: Iterable["Tally"]) -> "Tally":
        parts = list(tallies)
        return cls(**{item.name: sum(getattr(part, item.name) for part in parts) for item in fields(cls)})

    @property
    def locomotive_min(self) -> float:
        return self.hauling_min + self.light_min + self.servicing_min + self.waiting_min


def tally_turnaround(
    problem: TurnaroundProblem, turnaround: Turnaround, leg_runs: Mapping[tuple[str, Leg], LegRun]
) -> dict[tuple[Arm | None, str], Tally]:
    """Tallies by arm and series. The arm is None for a locomotive that hauls nothing."""
    counter = _Counter(Context(problem), leg_runs)
    for rotation in turnaround.rotations:
        counter.add(counter.context.itinerary("", rotation))
    return dict(counter.tallies)


class _Counter:
    def __init__(self, context: Context, leg_runs: Mapping[tuple[str, Leg], LegRun]) -> None:
        self.context = context
        self.leg_runs = leg_runs
        self.tallies: dict[tuple[Arm | None, str], Tally] = defaultdict(Tally)
        self.arms: dict[Arm, Arm] = {}
        for train in context.trains:
            for leg in train.legs:
                arm = self.arms.setdefault((leg.origin, leg.destination), (leg.origin, leg.destination))
                self.arms[leg.destination, leg.origin] = arm

    def add(self, itinerary: Itinerary) -> None:
        """A stand, or a light run off the arms, is charged to the arm of the train that it leads to."""
        rotation, moves = itinerary.rotation, itinerary.moves
        series = rotation.locomotive_class
        leading = {task.start_min for task in rotation.tasks if task.kind == "train" and task.role == "lead"}
        hauled = [self._legs(move)[0] for move in moves if move.kind == "train" and move.run]
        arm = None
        if hauled:
            leg = hauled[0 if itinerary.cycle_min else -1]
            arm = self.arms[leg.origin, leg.destination]
        last_tally = self.tallies[arm, series]
        servicing = self._servicing_min(itinerary)

        for index, move in reversed(list(enumerate(moves))):
            if move.kind == "train" and move.run:
                arm = self._add_train(move, series, is_lead=move.start_min in leading)
            else:
                self._add_light(
                    self.tallies[self.arms.get((move.origin, move.destination), arm), series], move
                )
            if index > 0 or itinerary.cycle_min:
                tally, serviced_min = self.tallies[arm, series], servicing.pop(index, 0)
                tally.servicing_min += serviced_min
                tally.waiting_min += itinerary.stands[index].duration_min - serviced_min
        if not itinerary.cycle_min or not moves:
            idle_min = self.context.period_min * rotation.locomotives
            idle_min -= moves[-1].end_min - moves[0].start_min if moves else 0
            last_tally.servicing_min += sum(servicing.values())
            last_tally.waiting_min += idle_min - sum(servicing.values())

    def _legs(self, move: Move) -> list[Leg]:
        return [self.context.trains[move.run.train].legs[index] for index in move.legs] if move.run else []

    def _servicing_min(self, itinerary: Itinerary) -> dict[int | None, int]:
        """By stand. What a servicing stand has beyond the rule's time is waiting."""
        rule, minutes = self.context.problem.servicing, defaultdict[int | None, int](int)
        for task in itinerary.rotation.tasks:
            if task.kind in ("service", "repair"):
                duration_min = task.end_min - task.start_min
                if rule and task.kind == "service":
                    duration_min = min(duration_min, rule.service_min)
                minutes[itinerary.stand_of(task.origin, task.start_min, task.end_min)] += duration_min
        return minutes

    def _add_light(self, tally: Tally, move: Move) -> None:
        tally.light_min += move.end_min - move.start_min
        tally.light_km += move.length_km
        tally.unmeasured_light_runs += not move.length_km

    def _add_train(self, move: Move, series: str, is_lead: bool) -> Arm:
        """Returns the arm of its first leg. A stop on the way is charged to the leg that follows it."""
        legs = self._legs(move)
        first_arm = self.arms[legs[0].origin, legs[0].destination]
        self.tallies[first_arm, series].trains += is_lead
        since_min = legs[0].departure_min
        for leg in legs:
            tally = self.tallies[self.arms[leg.origin, leg.destination], series]
            tally.hauling_min += leg.arrival_min - since_min
            tally.hauling_km += leg.length_km or 0
            tally.unmeasured_legs += not leg.length_km
            if is_lead and move.run:
                tally.timetable_min += leg.arrival_min - since_min
                self._add_leg(tally, self.context.trains[move.run.train], leg)
            since_min = leg.arrival_min
        return first_arm

    def _add_leg(self, tally: Tally, train: Train, leg: Leg) -> None:
        gross_tkm = (leg.length_km or 0) * (train.mass_t or 0)
        tally.legs += 1
        tally.train_km += leg.length_km or 0
        tally.gross_tkm += gross_tkm
        tally.unweighed_legs += not gross_tkm
        run = self.leg_runs.get((train.number, leg))
        if run is None:
            tally.uncalculated_legs += 1
            return
        tally.moving_min += run.moving_min
        if run.energy_kwh is not None:
            tally.energy_kwh += run.energy_kwh
            tally.electric_tkm += gross_tkm
        if run.fuel_kg is not None:
            tally.fuel_kg += run.fuel_kg
            tally.diesel_tkm += gross_tkm
