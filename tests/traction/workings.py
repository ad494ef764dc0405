"""Recomputes a working from its own formula and values."""

import math
import re

import pytest

SIGNS = {"·": "*", "−": "-", "²": "**2", "⌊": "floor(", "⌋": ")"}


def assert_adds_up(working):
    symbols = "|".join(map(re.escape, sorted(working.values, key=len, reverse=True)))
    text = re.sub(
        rf"(?<!\w)({symbols})(?![\w′″](?<!²))",
        lambda match: f"({working.values[match[0]]!r})",
        working.formula,
    )
    for sign, python in SIGNS.items():
        text = text.replace(sign, python)
    result = eval(text, {"floor": math.floor, "exp": math.exp})
    assert result == pytest.approx(working.result, rel=1e-4, abs=1e-9), working
