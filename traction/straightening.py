"""Profile straightening: neighbouring elements merged into one grade, with their curves folded in."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from traction.line import CURVE_RESISTANCE_M, Element, Line, Restriction
from traction.motion.grades import Relief
from traction.working import Working

__all__ = ["ElementTest", "StraightGrade", "straighten", "straightened_line"]

MERGING_LIMIT = 2000  # over an element's difference in grade, the longest that it may be
LONGEST_GROUP = 300  # elements; it keeps the search linear on a finely surveyed line


@dataclass(frozen=True)
class ElementTest:
    index: int
    length_m: float
    grade_permille: float
    longest_m: float | None  # None where its grade is the straightened one


@dataclass(frozen=True)
class StraightGrade:
    start_m: float
    length_m: float
    mean_permille: float
    curves_permille: float
    elements: tuple[ElementTest, ...]

    @property
    def forward_permille(self) -> float:
        return self.curves_permille + self.mean_permille

    @property
    def backward_permille(self) -> float:
        return self.curves_permille - self.mean_permille

    @property
    def workings(self) -> tuple[Working, ...]:
        length = {"S_с": self.length_m}
        parts = {"i′": self.mean_permille, "i″": self.curves_permille}
        rise = {"Σ(i·S)": self.mean_permille * self.length_m, **length}
        turn = {"Σ(S_кр/R)": self.curves_permille * self.length_m / CURVE_RESISTANCE_M, **length}
        return (
            Working("straightened_grade", "i′", "Σ(i·S) / S_с", rise, self.mean_permille, "‰"),
            Working("curves_grade", "i″", "700·Σ(S_кр/R) / S_с", turn, self.curves_permille, "‰"),
            Working("forward_grade", "i_с", "i′ + i″", parts, self.forward_permille, "‰"),
            Working("backward_grade", "i_с", "i″ − i′", parts, self.backward_permille, "‰"),
        )


def straighten(line: Line, keep: Collection[int] = ()) -> tuple[StraightGrade, ...]:
    """The fewest grades that pass the test; of such groupings, the one that strays least from the profile.

    The end stations, halts, the steepest grade and the elements in `keep` stay as they are.
    """
    indices = [index for index, element in enumerate(line.elements) if element.length_m > 0]
    steepness = np.abs(line.grades_permille) * (line.lengths_m > 0)
    steepest = np.flatnonzero((steepness == steepness.max()) & (steepness > 0)).tolist()
    halts = {index for index in indices if line.elements[index].halt}
    alone = {indices[0], indices[-1], *steepest, *halts, *keep}
    curves = Relief.of_curves(line)
    return tuple(_merged(line, group, curves) for group in _best_groups(line, indices, alone))


def straightened_line(line: Line, grades: Sequence[StraightGrade]) -> Line:
    """The line as the textbook runs it: curves are in the grades, and each limit stays where it was."""
    elements = tuple(
        Element(grade.length_m, grade.forward_permille, halt=line.elements[grade.elements[0].index].halt)
        for grade in grades
    )
    limits = tuple(
        Restriction(start_m, start_m + element.length_m, element.speed_limit_kmh)
        for element, start_m in zip(line.elements, line.edges_m.tolist(), strict=False)
        if element.speed_limit_kmh
    )
    return replace(line, elements=elements, curves=(), restrictions=line.restrictions + limits)


def _best_groups(line: Line, indices: list[int], alone: set[int]) -> list[list[int]]:
    """The shortest path over the places where a group may end."""
    lengths, grades = line.lengths_m[indices].tolist(), line.grades_permille[indices].tolist()
    best = [(0, 0.0, 0)]  # groups, straying, and where the last group starts
    for end in range(1, len(indices) + 1):
        options = []
        length = rise = square = 0.0
        low, high, signs = -np.inf, np.inf, set()
        for first in range(end - 1, -1, -1):
            grade, slack = grades[first], MERGING_LIMIT / lengths[first]
            low, high = max(low, grade - slack), min(high, grade + slack)
            signs |= {grade > 0} if grade else set()
            is_fixed = indices[first] in alone or indices[end - 1] in alone
            if first < end - 1 and (is_fixed or len(signs) > 1 or low > high or end - first > LONGEST_GROUP):
                break
            length, rise = length + lengths[first], rise + grade * lengths[first]
            square += grade**2 * lengths[first]
            if low <= rise / length <= high:
                options.append((best[first][0] + 1, best[first][1] + square - rise**2 / length, first))
        best.append(min(options))
    groups, end = [], len(indices)
    while end:
        groups.append(indices[best[end][2] : end])
        end = best[end][2]
    return groups[::-1]


def _merged(line: Line, group: list[int], curves: Relief) -> StraightGrade:
    start_m, length_m = float(line.edges_m[group[0]]), float(line.lengths_m[group].sum())
    mean = float(line.lengths_m[group] @ line.grades_permille[group]) / length_m
    tests = []
    for index in group:
        element = line.elements[index]
        difference = abs(element.grade_permille - mean)
        longest_m = MERGING_LIMIT / difference if difference > 1e-9 else None
        tests.append(ElementTest(index, element.length_m, element.grade_permille, longest_m))
    from_curves = float(curves.mean(np.array([start_m]), np.array([start_m + length_m]))[0])
    return StraightGrade(start_m, length_m, mean, from_curves, tuple(tests))
