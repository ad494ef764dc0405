"""Compiles hot loops with numba. Where it is absent, the same functions run as plain Python."""

from collections.abc import Callable
from typing import TypeVar, cast

try:
    from numba import config, njit
    from numba.extending import register_jitable

    IS_COMPILED = not config.DISABLE_JIT
except ImportError:
    IS_COMPILED = False

Function = TypeVar("Function", bound=Callable[..., object])


def jit(function: Function) -> Function:
    """For functions that allocate no array: without reference counts they compile and run much faster."""
    if not IS_COMPILED:
        return function
    return cast(Function, njit(cache=True, nogil=True, error_model="numpy", _nrt=False)(function))


def jitable(function: Function) -> Function:
    """Compiled when compiled code calls it, and plain when Python does, which then waits for no compiler."""
    if not IS_COMPILED:
        return function
    return cast(Function, register_jitable(error_model="numpy", _nrt=False, no_cfunc_wrapper=True)(function))
