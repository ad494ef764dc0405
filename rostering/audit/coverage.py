"""Which train each row of a roster is, and whether every train has one crew."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise

from rostering.audit.journeys import Journey, Stage, light_calls, list_journeys
from rostering.audit.month import Month
from rostering.audit.network import Network
from rostering.data.crews import CrewProblem, SignTimes, WorkedLeg
from rostering.data.roster import Trip, TripLeg
from rostering.data.timetable import DAY_MIN
from rostering.findings import Finding

Hop = tuple[Journey, int, int]
# With no month before, a train that comes home this early may belong to that month's trips.
CARRY_OVER_MIN = 2 * DAY_MIN


class Coverage:
    """What signs on before `past_min` is history, and may have followed an earlier timetable."""

    def __init__(self, problem: CrewProblem, past_min: int | None = None) -> None:
        self.problem = problem
        self.past_min = past_min
        self.month = Month(problem)
        self.network = Network(problem.timetable.sections)
        self.crew_points = {s.code: s.crew_point for s in problem.timetable.stations if s.crew_point}
        self._journeys = list_journeys(problem, self.network)
        self._by_number: dict[str, list[Journey]] = defaultdict(list)
        for journey in self._journeys:
            self._by_number[journey.number].append(journey)
        self._light_runs = [journey for journey in self._journeys if journey.kind == "light"]
        self._drivers: dict[Hop, list[str]] = defaultdict(list)
        self._excused: Counter[Hop] = Counter()
        for worked in problem.handover.worked_legs if problem.handover else ():
            self._take_over(worked)

    def enter(self, trip: Trip) -> list[Stage | None]:
        """Note what the trip's crew drives. Each leg's stage is None if no such train runs then."""
        stages = []
        for leg in trip.legs:
            stage = self._find(leg)
            for hop in stage.hops if stage and leg.role == "drive" else ():
                self._drivers[hop].append(trip.crew)
            stages.append(stage)
        return stages

    def excuse(self, trip: Trip) -> list[Stage]:
        """Note a trip that the roster itself lists as uncovered, and give the stages that it would drive."""
        stages = []
        for leg in trip.legs:
            if leg.role == "drive" and (stage := self._find(leg)):
                self._excused.update(stage.hops)
                stages.append(stage)
        return stages

    def is_past(self, sign_on_min: int) -> bool:
        return self.past_min is not None and sign_on_min < self.past_min

    def sign_times(self, stage: Stage) -> list[tuple[int, int]]:
        """The minutes before departure and after arrival, for each series that may work the stage."""
        table = self.problem.sign_times
        from_depot, to_depot = (
            self.crew_points.get(stage.journey.calls[index].station) in ("base", "rest")
            for index in (stage.first, stage.last)
        )
        series = () if stage.journey.kind == "shift" else stage.journey.series
        return [
            (
                t.depot_on_min if from_depot else t.station_on_min,
                t.depot_off_min if to_depot else t.station_off_min,
            )
            for t in (table.get(name) or table.get("") or SignTimes() for name in series)
        ] or [(0, 0)]

    def check(self) -> Iterator[Finding]:
        for journey in self._journeys:
            points = [index for index, call in enumerate(journey.calls) if call.station in self.crew_points]
            for offset_min in journey.offsets(-CARRY_OVER_MIN, self.month.length_min + CARRY_OVER_MIN):
                for first, last in pairwise(points):
                    stage = Stage(journey, offset_min, first, last)
                    yield from self._check_stage(stage, self._is_due(stage) and self._is_due_as_whole(stage))

    def _is_due_as_whole(self, stage: Stage) -> bool:
        """A light run makes no stop: it is the crews' work only if both its ends are crew points."""
        if stage.journey.kind != "light":
            return True
        whole = stage._replace(first=0, last=len(stage.journey.calls) - 1)
        return self._is_due(whole) and {whole.stations[0], whole.stations[-1]} <= self.crew_points.keys()

    def _check_stage(self, stage: Stage, is_due: bool) -> Iterator[Finding]:
        journey = stage.journey
        most = max((self._drivers.get(hop, []) for hop in stage.hops), key=len)
        least = min(map(self._crews_on, stage.hops))
        if len(most) > max(journey.crews, 1):
            rule, actual = "too_many_crews", len(most)
        elif is_due and least < journey.crews:
            rule, actual = f"{journey.kind}_without_crew", least
        else:
            return
        where = {"origin": stage.stations[0], "destination": stage.stations[-1], "crews": ", ".join(most)}
        yield self.month.fault(rule, journey.number, stage.departure_min, journey.crews, actual, **where)

    def _crews_on(self, hop: Hop) -> int:
        return len(self._drivers.get(hop, ())) + self._excused[hop]

    def _is_due(self, stage: Stage) -> bool:
        sign_on_min = stage.departure_min - max(on_min for on_min, _ in self.sign_times(stage))
        if stage.departure_min not in self.month or self.is_past(sign_on_min):
            return False
        if self.problem.handover or stage.journey.kind == "shift" or stage.departure_min >= CARRY_OVER_MIN:
            return True
        origin, *_, destination = (self.crew_points.get(station) for station in stage.stations)
        return origin == "base" and destination != "base"

    def _find(self, leg: TripLeg) -> Stage | None:
        def misfit(stage: Stage) -> tuple[bool, bool, bool, int]:
            early_min, late_min = stage.departure_min - leg.sign_on_min, leg.sign_off_min - stage.arrival_min
            taken = any(self._crews_on(hop) >= stage.journey.crews for hop in stage.hops)
            return (
                min(early_min, late_min) < 0,
                stage.journey.number != leg.number,
                taken,
                abs(early_min - late_min),
            )

        stages = (
            Stage(journey, offset_min, first, last)
            for journey in self._candidates(leg.number)
            for first, last in combinations(range(len(journey.calls)), 2)
            if (journey.calls[first].station, journey.calls[last].station) == (leg.origin, leg.destination)
            for offset_min in journey.offsets(leg.sign_on_min, leg.sign_off_min)
        )
        touched = (
            s for s in stages if s.departure_min < leg.sign_off_min and leg.sign_on_min < s.arrival_min
        )
        return min(touched, key=misfit, default=None) or self._unplanned_light_run(leg)

    def _candidates(self, number: str) -> list[Journey]:
        """A light run is known by its place and time, since programs number them as they like."""
        named = [journey for journey in self._by_number.get(number, ()) if journey.kind != "light"]
        return named or self._light_runs

    def _unplanned_light_run(self, leg: TripLeg) -> Stage | None:
        """With no turnaround to go by, a row that is no train may be a light run that fits its time."""
        if (
            self.problem.turnaround.rotations
            or leg.number in self._by_number
            or leg.origin == leg.destination
        ):
            return None
        path = self.network.light_path(leg.origin, leg.destination)
        if path is None or path.minutes[-1] > leg.sign_off_min - leg.sign_on_min:
            return None
        start_min = leg.sign_on_min + (leg.sign_off_min - leg.sign_on_min - path.minutes[-1]) // 2
        calls = light_calls(
            self.network, leg.origin, leg.destination, start_min, start_min + path.minutes[-1]
        )
        return Stage(Journey("light", leg.number, tuple(calls), None, series=()), 0, 0, len(calls) - 1)

    def _take_over(self, worked: WorkedLeg) -> None:
        """The month before has driven the departure of this sign-on, as far as the next crew point."""
        stages = (
            Stage(journey, offset_min, first, self._next_point(journey, first))
            for journey in self._candidates(worked.number)
            for first, call in enumerate(journey.calls[:-1])
            if call.station == worked.origin
            for offset_min in journey.offsets(worked.sign_on_min, worked.sign_on_min + DAY_MIN)
        )

        def misfit(stage: Stage) -> tuple[int, bool, bool]:
            lead_min = stage.departure_min - worked.sign_on_min
            off_by_min = min(abs(lead_min - on_min) for on_min, _ in self.sign_times(stage))
            return off_by_min, stage.hops[0] in self._drivers, stage.journey.number != worked.number

        near = (stage for stage in stages if 0 <= stage.departure_min - worked.sign_on_min < DAY_MIN // 2)
        stage = min(near, key=misfit, default=None)
        if stage is None:
            return
        for hop in stage.hops:
            self._drivers[hop].append("—")
        if stage.journey.kind == "light":
            self._excused.update(stage._replace(first=stage.last, last=len(stage.journey.calls) - 1).hops)

    def _next_point(self, journey: Journey, first: int) -> int:
        later = range(first + 1, len(journey.calls))
        return next((index for index in later if journey.calls[index].station in self.crew_points), later[-1])
