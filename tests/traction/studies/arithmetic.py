"""Works a formula out from its printed text, as a reader with a calculator would."""

import math
import re
from statistics import NormalDist

SIGNS = {"·": "*", "−": "-", "²": "**2", "10⁶": "1e6", "⌊": "floor(", "⌋": "+1e-9)", "Φ": "cdf"}


def evaluated(working):
    symbols = "|".join(map(re.escape, sorted(working.values, key=len, reverse=True)))
    text = re.sub(
        rf"max|{symbols}", lambda m: f"({working.values[m[0]]})" if m[0] != "max" else "max", working.formula
    )
    for sign, plain in SIGNS.items():
        text = text.replace(sign, plain)
    return eval(re.sub(r"\|(.*?)\|", r"abs(\1)", text), {"floor": math.floor, "cdf": NormalDist().cdf})


def misprinted(workings):
    return [w.key for w in workings if not math.isclose(evaluated(w), w.result, rel_tol=1e-6, abs_tol=1e-9)]
