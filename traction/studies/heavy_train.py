"""What coupler forces mean for a heavy train: where it is at risk, its best placement, its greatest mass."""

import math
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

import numpy as np

from traction.findings import Finding, TractionError
from traction.line import CURVE_RESISTANCE_M, Line
from traction.motion import Journey, Method, run_train
from traction.motion.run import REST_TO_REST, try_run
from traction.overload import below_design_speed
from traction.ruling_grade import mass_on_grade_t, propose_ruling_grade
from traction.studies.chain import DraftGear
from traction.studies.couplers import CouplerForces, CouplerLimits, Event, Sense, coupler_forces, passage_of
from traction.studies.formation import MOST_WAGONS, Formation, with_whole_wagons
from traction.studies.target_speed import hardest_places, reduced_starting_mass
from traction.train import Train

__all__ = ["Risk", "SafeMass", "Trial", "risks_of", "spans_of"]

Cause: TypeAlias = Literal["couplers", "traction", "model"]
WITH_CURVES = Method(reverse_curves=True, cant=True)
MASS_LADDER = 8
SUSPECTS_A_ROUND = 12


@dataclass(frozen=True)
class Risk:
    """A stretch of line, its worst force, and the wagons, numbered from the head, that are at risk on it."""

    level: Literal["warning", "failure"]
    start_m: float
    end_m: float
    event: Event
    sense: Sense
    force_tf: float
    limit_tf: float
    wagons: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class SafeMass:
    """`formation` is None if none of the masses that were tried is safe."""

    formation: Formation | None
    set_by: Cause


@dataclass(frozen=True)
class Trial:
    """The line, and the assumptions under which formations are tried on it."""

    line: Line
    journey: Journey = REST_TO_REST
    method: Method = WITH_CURVES
    gear: DraftGear = field(default_factory=DraftGear)
    limits: CouplerLimits = field(default_factory=CouplerLimits)

    def forces(self, formation: Formation, screen: Collection[int] | None = None) -> CouplerForces:
        curve = run_train(self.line, formation.train, self.journey, self.method)
        passage = passage_of(formation, self.line, curve, self.method)
        return coupler_forces(passage, self.gear, self.limits, screen)

    def ranked(
        self, formations: Iterable[Formation], known: Iterable[CouplerForces] = ()
    ) -> list[CouplerForces]:
        """The best first. Screening can only understate, so a screened one that leads is tried in full."""
        found = {_layout(forces.passage.formation): forces for forces in known}
        for formation in formations:
            if _layout(formation) not in found:
                found[_layout(formation)] = self.forces(formation, screen=())
        ranking = sorted(found.values(), key=lambda forces: forces.use)
        while ranking[0].is_screened:
            ranking[0] = self.forces(ranking[0].passage.formation)
            ranking.sort(key=lambda forces: forces.use)
        return ranking

    def greatest_safe_mass(self, formation: Formation) -> SafeMass:
        """With the same locomotives, placement and mix of wagons, up to the norm on the ruling grade."""
        # The line's ruling grade is that of an ordinary train: a very long one settles on no climb.
        ruling = propose_ruling_grade(
            self.line, replace(formation.train, locomotives=(formation.train.series,))
        )
        norm_t = mass_on_grade_t(formation.train, ruling.grade_permille)
        wagon_t = formation.train.consist_mass_t / len(formation.wagons)
        most = MOST_WAGONS - len(formation.train.wagons)

        def scaled(count: int) -> Formation:
            return replace(formation, train=with_whole_wagons(formation.train, count * wagon_t))

        top = bisect_left(
            range(1, most + 1), True, key=lambda count: not self._hauls(scaled(count).train, norm_t)
        )
        if not top:
            return SafeMass(None, "traction")
        suspects: set[int] = set()
        count = top + 1
        # Screening finds a mass. If the whole line refutes it, the places that did so join the screen.
        while count := _last_safe(lambda n: self.forces(scaled(n), suspects).use <= 1, count - 1):
            forces = self.forces(scaled(count))
            if forces.use <= 1:
                cause: Cause = "model" if count == most else "traction" if count == top else "couplers"
                return SafeMass(scaled(count), cause)
            uses = np.max([envelope.uses for envelope in forces.envelopes], axis=(0, 1))
            suspects.update(np.argsort(-uses)[:SUSPECTS_A_ROUND].tolist())
        return SafeMass(None, "couplers")

    def restart_findings(self, train: Train) -> tuple[Finding, ...]:
        """If the train, once stopped on the hardest climb, cannot get away."""
        place = hardest_places(self.line, train.length_m)[0]
        grade = max(0, place.grade_permille + CURVE_RESISTANCE_M * place.curvature)
        most_t = reduced_starting_mass(train, grade).result
        details: dict[str, str | int | float] = {"km": place.position_m / 1000, "grade": grade}
        finding = Finding("cannot_start", train.name, most_t, train.consist_mass_t, details)
        return (finding,) if train.consist_mass_t > most_t else ()

    def _hauls(self, train: Train, norm_t: float) -> bool:
        """It gets through, starts anywhere, is held by its brakes, and keeps its design speed."""
        if train.consist_mass_t > norm_t:
            return False
        try:
            curve = try_run(self.line, train, self.journey, self.method)
        except TractionError:
            return False
        return curve is not None and not below_design_speed(train, curve) and not self.restart_findings(train)


def _last_safe(is_safe: Callable[[int], bool], top: int) -> int:
    """The most wagons, up to `top`, that pass; or 0. Fewer are not always safer, so a ladder is descended."""
    above = top
    for rung in dict.fromkeys(math.ceil(top * n / MASS_LADDER) for n in range(MASS_LADDER, 0, -1)):
        if rung and is_safe(rung):
            return rung + bisect_left(range(rung + 1, above), True, key=lambda count: not is_safe(count))
        above = rung
    return 0


def spans_of(marks: np.ndarray) -> list[tuple[int, int]]:
    """The first and the last index of each run of true values."""
    bounds = np.flatnonzero(np.diff(np.pad(marks.astype(int), 1))).reshape(-1, 2)
    return [(first, end - 1) for first, end in bounds.tolist()]


def risks_of(forces: CouplerForces, warning_tf: float) -> tuple[Risk, ...]:
    """Where a limit is passed, and then where only the warning level of compression is."""
    squeezes = [e for e in forces.envelopes if e.sense == "compression"]
    warned = [replace(e, limits_tf=np.full_like(e.limits_tf, warning_tf)) for e in squeezes]
    positions_m = forces.passage.positions_m
    edges_m = [positions_m[0], *((positions_m[:-1] + positions_m[1:]) / 2), positions_m[-1]]
    risks, taken = [], np.zeros(positions_m.size, bool)
    for level, envelopes in (("failure", forces.envelopes), ("warning", warned)):
        uses = np.array([envelope.uses for envelope in envelopes])
        is_at_risk = (uses.max(axis=(0, 1)) > 1) & ~taken
        taken |= is_at_risk
        for first, last in spans_of(is_at_risk):
            here = uses[:, :, first : last + 1]
            which, wagon, place = np.unravel_index(here.argmax(), here.shape)
            worst = envelopes[which]
            risk = Risk(
                level="failure" if level == "failure" else "warning",
                start_m=float(edges_m[first]),
                end_m=float(edges_m[last + 1]),
                event=worst.event,
                sense=worst.sense,
                force_tf=float(worst.forces_tf[wagon, first + place]),
                limit_tf=float(worst.limits_tf[wagon]),
                wagons=tuple((low + 1, high + 1) for low, high in spans_of(here.max(axis=(0, 2)) > 1)),
            )
            risks.append(risk)
    return tuple(risks)


def _layout(formation: Formation) -> tuple[object, ...]:
    """Equal for formations that come to the same vehicles in the same order."""
    return formation.wagons_ahead, formation.wagons
