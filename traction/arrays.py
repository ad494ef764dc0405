"""Names for the array types of the library."""

from collections.abc import Callable
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Speed = TypeVar("Speed", float, Floats)
Law: TypeAlias = Callable[[Floats], Floats]  # of speed in km/h
