"""Compiles hot loops where numba is installed, and leaves them as plain Python where it is not."""

from collections.abc import Callable
from functools import cache, wraps
from threading import Lock
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])
_HELPERS: list[Callable[..., Any]] = []
_REGISTERING = Lock()


def helper(function: F) -> F:
    """Mark a function that `jit` loops call."""
    _HELPERS.append(function)
    return function


def jit(function: F) -> F:
    """numba is imported at the first call, so that importing the library stays quick."""

    @cache
    def compiled() -> Callable[..., Any]:
        try:
            from numba import njit
            from numba.extending import register_jitable
        except ImportError:
            return function
        with _REGISTERING:
            while _HELPERS:
                register_jitable(error_model="numpy")(_HELPERS.pop())
        return njit(cache=True, nogil=True, error_model="numpy")(function)

    @wraps(function)
    def call(*args: Any) -> Any:
        return compiled()(*args)

    return cast(F, call)
