"""Compiles hot loops where numba is installed, and leaves them as plain Python where it is not."""

from collections.abc import Callable
from functools import cache, wraps
from threading import Lock
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])
_HELPERS: list[Callable[..., Any]] = []
_REGISTERING = Lock()
# The loops allocate nothing, so they need no reference counting; without it they compile and run faster.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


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
                register_jitable(**_OPTIONS)(_HELPERS.pop())
        return njit(cache=True, nogil=True, **_OPTIONS)(function)

    @wraps(function)
    def call(*args: Any) -> Any:
        return compiled()(*args)

    return cast(F, call)
