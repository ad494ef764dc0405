"""The time-space network of a problem, with servicing left out.

Each station has a line of arrivals and a line of departures, along which locomotives wait. Of the arrivals
that first reach the same departure only the last gets an arc to it, since the others can wait for that one.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from rostering.turnaround.linking import NATURAL
from rostering.turnaround.model import Model
from rostering.turnaround.network import Network, NetworkBuilder
from rostering.turnaround.records import ANCHOR, DEAD, NEVER, NONE, PLAIN, Ints, Records


@dataclass(frozen=True)
class Line:
    minutes: Ints
    nodes: Ints


def timespace_network(model: Model, duties_by_pool: dict[int, Ints], with_servicing: bool = False) -> Network:
    """`with_servicing` adds arcs by way of a servicing, so that these can be counted."""
    builder = NetworkBuilder()
    for pool, duties in duties_by_pool.items():
        ways = model.tables.ways[model.tables.pools[pool]["table"]]
        arrivals, departures = _add_pool(builder, model, pool, duties, ways[:, :, PLAIN])
        for row, column in product(arrivals, departures) if with_servicing else ():
            if mode := ways[row, column, PLAIN]["handy"]:
                way = ways[row, column, mode]
                _connect_lines(builder, pool, arrivals[row], departures[column], way, model.period, mode)
    return builder.build()


def merged_network(model: Model) -> Network:
    """As if one series could do everything that any can."""
    ways = model.tables.ways[:, :, :, PLAIN]
    quickest = np.take_along_axis(ways, ways["need"].argmin(axis=0)[None], axis=0)[0]
    builder = NetworkBuilder()
    _add_pool(builder, model, 0, np.flatnonzero(model.tables.allowed.any(axis=1)), quickest)
    return builder.build()


def _add_pool(
    builder: NetworkBuilder, model: Model, pool: int, chosen: Ints, ways: Records
) -> tuple[dict[int, Line], dict[int, Line]]:
    """Returns its lines of arrivals and of departures."""
    duties, period = model.tables.duties[chosen], model.period
    laps = duties["arrival"] // period if period else np.zeros(len(duties), dtype=np.int64)
    arrivals, ends = _add_lines(builder, pool, duties["destination"], duties["arrival"] - laps * period, 0)
    departures, starts = _add_lines(builder, pool, duties["origin"], duties["departure"], period)
    for row, arriving in arrivals.items():
        for column in np.flatnonzero(ways["need"][row] < NEVER).tolist():
            if column in departures:
                _connect_lines(builder, pool, arriving, departures[column], ways[row, column], period)

    if (duties["pinned"] != NONE).any() or (duties["approved"] != NONE).any() or duties["forbids"].any():
        # A link between two particular duties needs nodes that are theirs alone.
        own_starts, own_ends = builder.add_nodes(len(duties)), builder.add_nodes(len(duties))
        free = (duties["pinned"] == NONE) & (duties["forbids"] == 0)
        builder.add_arcs(starts, own_starts, pool)
        builder.add_arcs(own_ends[free], ends[free], pool, changes=duties["approved"][free] != NONE)
        starts, ends = own_starts, own_ends
        before, after = _named_links(model, chosen)
        way = ways[duties["destination"][before], duties["origin"][after]]
        short = duties["arrival"][before] + way["need"] - duties["departure"][after]
        crossings = -(-short // period) - laps[before] if period else np.zeros_like(short)
        approved = duties["approved"][before]
        changes = (approved != NONE) & (approved != chosen[after])
        exists = (way["need"] < NEVER) & ((short <= 0) | (period > 0))
        fields = {"locomotives": crossings[exists], "light": way["light"][exists], "changes": changes[exists]}
        builder.add_arcs(ends[before[exists]], starts[after[exists]], pool, **fields)

    locomotives = laps + (duties["kind"] == ANCHOR)
    builder.add_arcs(starts, ends, pool, duty=chosen, locomotives=locomotives, changes=duties["kind"] == DEAD)
    return arrivals, departures


def _add_lines(
    builder: NetworkBuilder, pool: int, places: Ints, minutes: Ints, period: int
) -> tuple[dict[int, Line], Ints]:
    """The line at each place, closed into a ring if there is a `period`, and each event's node."""
    lines = {}
    nodes = np.zeros(len(places), dtype=np.int64)
    for place in np.unique(places).tolist():
        here = places == place
        moments, position = np.unique(minutes[here], return_inverse=True)
        line = lines[place] = Line(moments, builder.add_nodes(len(moments)))
        nodes[here] = line.nodes[position]
        builder.add_arcs(line.nodes[:-1], line.nodes[1:], pool)
        if period and len(moments) > 1:
            builder.add_arcs(line.nodes[-1], line.nodes[0], pool, locomotives=1)
    return lines, nodes


def _connect_lines(
    builder: NetworkBuilder,
    pool: int,
    arriving: Line,
    departing: Line,
    way: Records,
    period: int,
    mode: int = NATURAL,
) -> None:
    ready, count = arriving.minutes + way["need"], len(departing.minutes)
    if period:
        reached = np.searchsorted(departing.minutes, ready % period) + ready // period * count
    else:
        reached = np.searchsorted(departing.minutes, ready[ready <= departing.minutes[-1]])
    last = np.flatnonzero(np.diff(reached, append=NEVER))
    laps, position = np.divmod(reached[last], count)
    builder.add_arcs(
        arriving.nodes[last], departing.nodes[position], pool, locomotives=laps, light=way["light"], mode=mode
    )


def _named_links(model: Model, chosen: Ints) -> tuple[Ints, Ints]:
    """As positions in `chosen`: pinned and approved links, and all that are left to a duty with forbids."""
    duties = model.tables.duties[chosen]
    position = np.full(len(model.duties) + 1, NONE)
    position[chosen] = np.arange(len(chosen))
    pinned = duties["pinned"] != NONE
    restricted = ~pinned & (duties["forbids"] > 0)
    named = position[np.where(pinned, duties["pinned"], np.where(restricted, NONE, duties["approved"]))]
    rows, after = np.nonzero(~model.tables.forbidden[duties["forbids"][restricted]][:, duties["train"]])
    before = np.concatenate([np.flatnonzero(named != NONE), np.flatnonzero(restricted)[rows]])
    return before, np.concatenate([named[named != NONE], after])
