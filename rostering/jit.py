"""Compiles hot loops with numba. Where it is absent, the same functions run as plain Python."""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

try:
    from numba import config, njit
    from numba.extending import register_jitable

    IS_COMPILED = not config.DISABLE_JIT  # type: ignore[attr-defined]
except ImportError:
    IS_COMPILED = False

Function = TypeVar("Function", bound=Callable[..., object])

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False}


def jit(function: Function) -> Function:
    """For functions that allocate no array: without reference counts they compile and run much faster."""
    if not IS_COMPILED:
        return function
    # numba's cache watches only the function's own file, but is named after the function.
    function.__qualname__ += "_" + _fingerprint(function.__module__)
    return cast(Function, njit(cache=True, nogil=True, **_OPTIONS)(function))


def jitable(function: Function) -> Function:
    """Compiled when compiled code calls it, and plain when Python does, which then waits for no compiler."""
    if not IS_COMPILED:
        return function
    return register_jitable(no_cfunc_wrapper=True, **_OPTIONS)(function)


@cache
def _fingerprint(module: str) -> str:
    """Of a module's source, and that of the modules beside it that it draws on."""
    package = module.rpartition(".")[0]
    sources, pending = {}, [module]
    while pending:
        name = pending.pop()
        path = Path(__file__).parents[1].joinpath(*name.split(".")).with_suffix(".py")
        if name not in sources and path.is_file():
            sources[name] = path.read_text(encoding="utf-8")
            pending += re.findall(rf"^from ({re.escape(package)}\.\w+) import", sources[name], re.MULTILINE)
    return hashlib.sha256("".join(sources.values()).encode()).hexdigest()[:8]
