"""The inner loop of simulated annealing over a plan's links."""

import math

import numpy as np
from numpy.typing import NDArray

from rostering.jit import jit, jitable
from rostering.turnaround.ledger import drafted_overruns, overrun, swap_drafts
from rostering.turnaround.moves import Dice, relink, reselect, roll
from rostering.turnaround.records import FAULTS, FLEET, LIGHT, SKIPPED, UNHAULED, Ints, Ledger, Tables

Prices = NDArray[np.float64]  # of a unit of each total, in units of the temperature


@jitable
def _energy(totals: Ints, prices: Prices, free_fleet: int) -> float:
    energy = -prices[FLEET] * min(totals[FLEET], free_fleet)
    for total in range(len(totals)):
        energy += prices[total] * totals[total]
    return energy


@jitable
def _beats(totals: Ints, best: Ints) -> bool:
    for total in range(len(best)):
        if totals[total] != best[total]:
            return totals[total] < best[total]
    return False


@jitable
def _pick_duty(tables: Tables, ledger: Ledger, dice: Dice) -> int:
    """Any duty, but more often one that overruns its servicing."""
    duty = roll(dice, len(tables.duties))
    if ledger.totals[FAULTS] and tables.rules[0]["service_min"] and roll(dice, 2):
        ledger.visits[-1] += 1
        for _ in range(4):
            if overrun(tables, ledger, duty):
                break
            duty = roll(dice, len(tables.duties))
    return duty


@jit
def anneal(
    tables: Tables, ledger: Ledger, dice: Dice, prices: Prices, free_fleet: int, best: Ints, tries: int
) -> int:
    """Try changes, and stop early at a valid plan whose first totals beat `best`. Returns the tries left.

    The first `free_fleet` locomotives cost nothing.
    """
    totals, links = ledger.totals, ledger.links
    energy = _energy(totals, prices, free_fleet)
    for done in range(tries):
        duty = _pick_duty(tables, ledger, dice)
        if links[duty]["mode"] == SKIPPED or roll(dice, 3 if totals[UNHAULED] else 12) == 0:
            count = reselect(tables, ledger, dice, duty)
        else:
            count = relink(tables, ledger, dice, duty)
        if count == 0:
            continue
        allowance = -math.log((roll(dice, 1 << 30) + 1) / (1 << 30))
        if _is_hopeless(ledger, count, prices, free_fleet, allowance):
            continue
        faults = totals[FAULTS]
        overruns = drafted_overruns(tables, ledger, count)
        swap_drafts(tables, ledger, count)
        totals[FAULTS] -= overruns
        if _energy(totals, prices, free_fleet) <= energy + allowance:
            totals[FAULTS] += drafted_overruns(tables, ledger, count)
        if _energy(totals, prices, free_fleet) > energy + allowance:
            swap_drafts(tables, ledger, count)
            totals[FAULTS] = faults
            continue
        energy = _energy(totals, prices, free_fleet)
        if totals[FAULTS] == 0 and _beats(totals, best):
            return tries - done - 1
    return 0


@jitable
def _is_hopeless(ledger: Ledger, count: int, prices: Prices, free_fleet: int, allowance: float) -> bool:
    """Whether the drafts cost more than curing all the faults that they could would gain."""
    fleet, light = ledger.totals[FLEET], 0
    for slot in range(count):
        new = ledger.drafts[slot]
        old = ledger.links[new["duty"]]
        if new["mode"] == SKIPPED or old["mode"] == SKIPPED:
            return False
        fleet += new["locomotives"] - old["locomotives"]
        light += new["light"] - old["light"]
    cost = (
        prices[FLEET] * (max(fleet, free_fleet) - max(ledger.totals[FLEET], free_fleet))
        + prices[LIGHT] * light
    )
    return cost > 0 and cost > allowance + prices[FAULTS] * ledger.totals[FAULTS]
