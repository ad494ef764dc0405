"""Breaks of profile, and the regrading that removes them with the least earthwork."""

import math
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from traction.arrays import Floats
from traction.findings import Finding, TractionError, require_between
from traction.line import Element, Line

__all__ = ["Earthwork", "ProfileBreak", "Regrading", "profile_breaks", "regrade"]

USUAL_BREAK_PERMILLE = 6
GRADE_DIGITS = 3
GRADE_TOLERANCE = 1.5 * 10**-GRADE_DIGITS  # what rounding the new grades may add to a break
MOST_CUTS = 8  # at each end of an element
STATION_WEIGHT = 1000  # a station's site moves only if nothing else helps
UNMOVED_M = 1e-4


@dataclass(frozen=True)
class ProfileBreak:
    position_m: float
    before_permille: float
    after_permille: float

    @property
    def change_permille(self) -> float:
        return abs(self.after_permille - self.before_permille)


@dataclass(frozen=True)
class Earthwork:
    """A stretch that keeps its heights at both ends. The cut and the fill are the deepest on it."""

    start_m: float
    end_m: float
    old_permille: tuple[float, ...]
    new_permille: tuple[float, ...]
    cut_m: float
    fill_m: float


@dataclass(frozen=True)
class Regrading:
    """`parts` holds, for each element of the old line, those that take its place."""

    line: Line
    parts: tuple[tuple[Element, ...], ...]
    earthworks: tuple[Earthwork, ...]


def profile_breaks(line: Line, limit_permille: float = USUAL_BREAK_PERMILLE) -> tuple[ProfileBreak, ...]:
    is_real = line.lengths_m > 0
    grades, starts_m = line.grades_permille[is_real].tolist(), line.edges_m[:-1][is_real].tolist()
    joints = map(ProfileBreak, starts_m[1:], grades, grades[1:])
    return tuple(joint for joint in joints if joint.change_permille > limit_permille + GRADE_TOLERANCE)


def regrade(
    line: Line,
    limit_permille: float = USUAL_BREAK_PERMILLE,
    element_m: float = 200,
    steepest_permille: float | None = None,
) -> Regrading:
    """No new element is shorter than `element_m`, or steeper than the line is now or than is asked."""
    require_between(0.5, 200, limit_permille=limit_permille)
    require_between(10, 10_000, element_m=element_m)
    require_between(0, 200, steepest_permille=steepest_permille)
    steepest = math.inf if steepest_permille is None else steepest_permille
    grades = line.grades_permille[line.lengths_m > 0]
    if not profile_breaks(line, limit_permille) and np.abs(grades).max() <= steepest:
        return Regrading(line, tuple((element,) for element in line.elements), ())
    mean_permille = 1000 * abs(float(line.heights_m[-1])) / line.length_m
    if mean_permille > steepest:
        raise TractionError(Finding("grade_below_mean", limit=mean_permille, actual=steepest))
    cuts = min(MOST_CUTS, 1 + math.ceil(float(np.abs(np.diff(grades)).max(initial=0)) / limit_permille))
    pieces = [_pieces(element, element_m, cuts) for element in line.elements]
    old = Line(tuple(piece for own in pieces for piece in own))
    bounds = max(float(grades.min()), -steepest), min(float(grades.max()), steepest)
    lifts_m = _least_lifts_m(old, limit_permille, bounds)
    new_grades = (old.grades_permille + 1000 * np.diff(lifts_m) / old.lengths_m).round(GRADE_DIGITS) + 0.0
    following = iter(new_grades.tolist())
    parts = tuple(
        _joined(element, [replace(piece, grade_permille=next(following)) for piece in own])
        for element, own in zip(line.elements, pieces, strict=True)
    )
    regraded = replace(line, elements=tuple(part for own in parts for part in own))
    return Regrading(regraded, parts, _earthworks(old, new_grades, lifts_m))


def _pieces(element: Element, piece_m: float, cuts: int) -> list[Element]:
    """Short pieces at both ends, which may take grades of their own. A station's site stays whole."""
    if not element.length_m:
        return []
    count = 0 if element.halt else min(2 * cuts, max(0, math.floor(element.length_m / piece_m) - 1))
    short, middle = replace(element, length_m=piece_m), element.length_m - count * piece_m
    return [*[short] * (count // 2), replace(element, length_m=middle), *[short] * (count - count // 2)]


def _joined(element: Element, pieces: list[Element]) -> tuple[Element, ...]:
    runs = groupby(pieces, key=lambda piece: piece.grade_permille)
    joined = tuple(
        replace(element, length_m=round(sum(piece.length_m for piece in run), 6), grade_permille=grade)
        for grade, run in runs
    )
    return joined or (element,)


def _least_lifts_m(line: Line, limit_permille: float, bounds: tuple[float, float]) -> Floats:
    """How far each edge rises: a linear programme for the least area between the two profiles."""
    from scipy import sparse
    from scipy.optimize import linprog

    lengths_m, grades = line.lengths_m, line.grades_permille
    # Lifts are in millimetres, so that over metres they give ‰.
    tilts = sparse.diags([-1 / lengths_m, 1 / lengths_m], [0, 1], (grades.size, grades.size + 1), "csr")
    bends = tilts[1:] - tilts[:-1]
    rows = sparse.vstack((tilts, -tilts, bends, -bends), "csr")[:, 1:-1]
    changes = np.diff(grades)
    room = (bounds[1] - grades, grades - bounds[0], limit_permille - changes, limit_permille + changes)
    weights = lengths_m * [STATION_WEIGHT if element.halt else 1 for element in line.elements]
    costs = (weights[:-1] + weights[1:]) / 2000
    solved = linprog(np.tile(costs, 2), sparse.hstack((rows, -rows)), np.concatenate(room))
    if not solved.success:
        raise TractionError(Finding("regrading_not_found", limit=limit_permille))
    fills_mm, cuts_mm = np.split(solved.x, 2)
    return np.pad(fills_mm - cuts_mm, 1) / 1000


def _earthworks(old: Line, new_grades: Floats, lifts_m: Floats) -> tuple[Earthwork, ...]:
    moved = np.abs(lifts_m) > UNMOVED_M
    spans = np.flatnonzero(moved[1:] != moved[:-1]).reshape(-1, 2).tolist()
    return tuple(
        Earthwork(
            start_m=float(old.edges_m[first]),
            end_m=float(old.edges_m[last + 1]),
            old_permille=tuple(grade for grade, _ in groupby(old.grades_permille[first : last + 1].tolist())),
            new_permille=tuple(grade for grade, _ in groupby(new_grades[first : last + 1].tolist())),
            cut_m=max(0.0, -float(lifts_m[first : last + 1].min())),
            fill_m=max(0.0, float(lifts_m[first : last + 1].max())),
        )
        for first, last in spans
    )
