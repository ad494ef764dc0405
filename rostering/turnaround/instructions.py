"""Marks the links that the planner has pinned, forbidden or approved on the duties' records."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from rostering.data.turnaround import Link, Turnaround, TurnaroundProblem
from rostering.findings import Finding, PlanningError
from rostering.turnaround.changes import Work, links_of
from rostering.turnaround.duties import Duty
from rostering.turnaround.records import DEAD, HAUL, NEVER, NONE, PLAIN, Records, Tables


def _duties_by_train(duties: tuple[Duty, ...]) -> dict[str, list[int]]:
    by_train = defaultdict(list)
    for index, duty in enumerate(duties):
        by_train[duty.number].append(index)
    return by_train


def mark_forbids(problem: TurnaroundProblem, duties: tuple[Duty, ...], records: Records) -> NDArray[np.bool_]:
    """Returns the table of trains, by each duty's `forbids`, that may not follow it."""
    trains = {train.number: index for index, train in enumerate(problem.timetable.trains)}
    by_train = _duties_by_train(duties)
    barred = defaultdict(list)
    for link in problem.links:
        for index in by_train[link.arriving] if link.kind == "forbid" else ():
            if link.day in (None, duties[index].day):
                barred[index].append(trains[link.departing])
    table = np.zeros((1 + len(barred), len(trains) + 1), dtype=bool)
    for row, (index, followers) in enumerate(barred.items(), start=1):
        records["forbids"][index] = row
        table[row, followers] = True
    return table


def mark_pins(problem: TurnaroundProblem, duties: tuple[Duty, ...], tables: Tables) -> None:
    by_train = _duties_by_train(duties)
    pinned = tables.duties["pinned"]
    claimed: dict[int, int] = {}
    findings = []

    def leads(number: str) -> list[int]:
        return [i for i in by_train[number] if duties[i].kind == HAUL and duties[i].role == "lead"]

    for link in (link for link in problem.links if link.kind == "pin"):
        arrivals = [index for index in leads(link.arriving) if link.day in (None, duties[index].day)]
        departures = leads(link.departing)
        for index in _bound_by(link, arrivals, departures, tables):
            target = _first_reached(tables, index, departures)
            if (
                target == NONE
                or tables.forbidden[tables.duties[index]["forbids"], tables.duties[target]["train"]]
            ):
                findings.append(_pin_finding("pin_impossible", link))
            elif claimed.setdefault(target, index) != index or pinned[index] not in (NONE, target):
                findings.append(_pin_finding("pins_clash", link))
            else:
                pinned[index] = target
                continue
            break
    if findings:
        raise PlanningError(findings)


def _pin_finding(rule: str, link: Link) -> Finding:
    return Finding(rule, link.arriving, details={"departing": link.departing})


def _bound_by(link: Link, arrivals: list[int], departures: list[int], tables: Tables) -> list[int]:
    """A pin for every day does not bind the last runs of an open plan, which nothing follows."""
    if tables.rules[0]["period"] or link.day is not None:
        return arrivals
    duties = tables.duties
    last = max(duties["departure"][departures], default=-NEVER)
    stations = duties["destination"][arrivals]
    ready = duties["arrival"][arrivals] + tables.ways["need"][0, stations, stations, PLAIN]
    return [index for index, minute in zip(arrivals, ready, strict=True) if minute <= last] or arrivals


def _first_reached(tables: Tables, index: int, departures: list[int]) -> int:
    duty, period = tables.duties[index], int(tables.rules[0]["period"])
    waits = []
    for target in departures:
        usable = tables.pools["table"][tables.allowed[index] & tables.allowed[target]]
        needs = tables.ways["need"][usable, duty["destination"], tables.duties[target]["origin"], PLAIN]
        need = int(needs.min(initial=NEVER))
        wait = int(tables.duties[target]["departure"] - duty["arrival"]) - need
        if need < NEVER and (period or wait >= 0):
            waits.append((wait % period if period else wait, target))
    return min(waits)[1] if waits else NONE


def mark_approved_links(
    problem: TurnaroundProblem, previous: Turnaround, duties: tuple[Duty, ...], records: Records
) -> None:
    by_work = defaultdict(list)
    for index, duty in enumerate(duties):
        if duty.locomotive:
            by_work[Work("locomotive", duty.locomotive.number)].append(index)
        elif duty.repair:
            by_work[Work("repair", duty.repair.locomotive, station=duty.repair.station)].append(index)
        elif duty.train:
            role = "dead" if duty.kind == DEAD else duty.role
            station = duty.legs[0].origin if role == "pusher" else ""
            by_work[Work(role, duty.number, duty.day, station)].append(index)
    for (before, before_copy), (after, after_copy) in links_of(problem, previous).items():
        if before_copy < len(by_work[before]) and after_copy < len(by_work[after]):
            records["approved"][by_work[before][before_copy]] = by_work[after][after_copy]
