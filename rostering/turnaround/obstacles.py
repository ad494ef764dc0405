"""Why no number of locomotives could haul every train."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from rostering.findings import Finding
from rostering.turnaround.linking import Linking
from rostering.turnaround.model import Model
from rostering.turnaround.records import HAUL, NEVER, PLAIN, Ints

MAX_TRACED_DUTIES = 3000
MAX_LISTED = 20


def why_not_circulating(linking: Linking) -> list[Finding]:
    """`linking` hauls as much as can be hauled, which is not everything."""
    model = linking.model
    stranded = {duty.number: duty for duty in linking.undone(HAUL)}
    return list(_imbalances(model)) or [
        Finding(
            "no_way_back", number, details={"origin": d.legs[0].origin, "destination": d.legs[-1].destination}
        )
        for number, d in list(stranded.items())[:MAX_LISTED]
    ]


def _imbalances(model: Model) -> Iterator[Finding]:
    if model.problem.dead_runs or not model.period:
        return
    trains: Counter[str] = Counter()
    locomotives: Counter[str] = Counter()
    for duty in model.duties:
        for station, sign in ((duty.legs[0].origin, 1), (duty.legs[-1].destination, -1)):
            locomotives[station] += sign
            trains[station] += sign * (duty.role == "lead")
    for station in (station.code for station in model.places.stations):
        reached = {code for routes in model.routes for code in routes.starting_at(station)}
        short = locomotives[station]
        if model.problem.light_runs:
            if short > 0 and sum(locomotives[code] for code in reached) > 0:
                yield Finding("no_light_run_reaches", station, 0, short)
        elif short != trains[station]:
            if short > 0:
                yield Finding("more_locomotives_leave", station, 0, short)
        elif short:
            rule = "more_arrive" if short < 0 else "one_more_leaves" if short == 1 else "more_leave"
            yield Finding(rule, station, 0, abs(short))


def beyond_servicing(model: Model) -> list[Finding]:
    """The trains that lie on no round from one servicing to the next that is short enough."""
    rule = model.problem.servicing
    if rule is None:
        return []
    findings = {}
    limits = (
        ("minutes", "servicing_out_of_time", "interval_min", 60),
        ("metres", "servicing_out_of_range", "interval_m", 1000),
    )
    for measure, name, field, scale in limits:
        limit = int(model.tables.rules[0][field])
        rounds = _shortest_rounds(model, measure, limit)
        for index in np.flatnonzero((rounds > min(limit, NEVER - 1)) & (model.tables.duties["kind"] == HAUL)):
            number = model.duties[index].number
            if rounds[index] >= NEVER:
                findings[number] = Finding("servicing_out_of_reach", number)
            else:
                findings.setdefault(number, Finding(name, number, limit / scale, int(rounds[index]) / scale))
    return list(findings.values())[:MAX_LISTED]


def _shortest_rounds(model: Model, measure: str, limit: int) -> Ints:
    """For each duty, a lower bound where it is above `limit`. An open plan may start and end at any duty."""
    duties, ways = model.tables.duties, model.tables.ways
    own = duties[measure]
    if not model.period:
        return own
    suffix = "min" if measure == "minutes" else "m"
    exists = ways["need"][..., 1:] < NEVER
    to_site = np.where(exists, ways[f"before_{suffix}"][..., 1:], NEVER).min(axis=(0, 2, 3), initial=NEVER)
    from_site = np.where(exists, ways[f"after_{suffix}"][..., 1:], NEVER).min(axis=(0, 1, 3), initial=NEVER)
    before, after = from_site[duties["origin"]], to_site[duties["destination"]]
    if (before + own + after <= min(limit, NEVER - 1)).all():
        return own

    plain = ways[..., PLAIN]
    if len(duties) > MAX_TRACED_DUTIES:  # from station to station, as if no locomotive ever waited
        light = plain["light" if measure == "minutes" else "before_m"]
        steps = np.where(plain["need"] < NEVER, light, NEVER).min(axis=0).astype(np.int64)
        steps[model.places.anywhere] = NEVER
        np.minimum.at(steps, (duties["origin"], duties["destination"]), own)
        still = np.zeros(len(steps), dtype=np.int64)
        out, back = _nearest(from_site, still, steps), _nearest(to_site, still, steps.T)
        return out[duties["origin"]] + own + back[duties["destination"]]
    ends = np.ix_(duties["destination"], duties["origin"])
    need = plain["need"].min(axis=0)[ends]
    if measure == "minutes":
        steps = need + (duties["departure"][None, :] - duties["arrival"][:, None] - need) % model.period
    else:
        steps = np.where(plain["need"] < NEVER, plain["before_m"], NEVER).min(axis=0)[ends]
    steps = np.where(need < NEVER, steps, NEVER)
    return _nearest(before, own, steps) + own + _nearest(after, own, steps.T)


def _nearest(direct: Ints, own: Ints, steps: Ints) -> Ints:
    """Dijkstra's method: each duty's distance from servicing, `direct` or through other duties."""
    distance, done = direct.astype(np.int64), np.zeros(len(own), dtype=bool)
    for _ in range(len(own)):
        duty = np.where(done, 2 * NEVER, distance).argmin()
        done[duty] = True
        distance = np.minimum(distance, distance[duty] + own[duty] + steps[duty])
    return distance
