"""The audit of a turnaround."""

from collections.abc import Sequence

from rostering.audit.berths import check_booked_berths, check_unbooked_berths, find_booked_stations
from rostering.audit.haulage import check_haulage
from rostering.audit.itinerary import Context, Itinerary
from rostering.audit.locomotives import assign_locomotives, check_locomotive
from rostering.audit.movements import check_movements
from rostering.audit.servicing import check_servicing, find_upkeep
from rostering.data.turnaround import Locomotive, Turnaround, TurnaroundProblem
from rostering.findings import Finding


def audit_turnaround(
    problem: TurnaroundProblem, turnaround: Turnaround, rotation_names: Sequence[str] = ()
) -> tuple[Finding, ...]:
    """Every rule that `turnaround` breaks. A train that it lists as unhauled breaks none.

    Findings call a rotation by its entry in `rotation_names`, else by its locomotive or its place from 1.
    """
    context = Context(problem)
    rotations = turnaround.rotations
    names = rotation_names or [
        rotation.locomotive or str(place) for place, rotation in enumerate(rotations, 1)
    ]
    itineraries = [context.itinerary(name, rotation) for name, rotation in zip(names, rotations, strict=True)]
    booked_stations = find_booked_stations(context, itineraries)

    def fits(itinerary: Itinerary, locomotive: Locomotive) -> bool:
        if any(check_locomotive(context, itinerary, locomotive)):
            return False
        return not any(check_servicing(context, find_upkeep(context, itinerary, locomotive, booked_stations)))

    locomotives, findings = assign_locomotives(context, itineraries, fits)
    findings += check_haulage(context, turnaround, itineraries)
    upkeeps = []
    for itinerary, locomotive in zip(itineraries, locomotives, strict=True):
        findings += check_movements(context, itinerary)
        if locomotive:
            findings += check_locomotive(context, itinerary, locomotive)
        upkeeps.append(find_upkeep(context, itinerary, locomotive, booked_stations))
    servicing = [finding for upkeep in upkeeps for finding in check_servicing(context, upkeep)]
    findings += servicing or check_unbooked_berths(context, upkeeps, booked_stations)
    findings += check_booked_berths(context, itineraries)
    return tuple(findings)
