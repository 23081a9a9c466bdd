"""Wraps a kernel with numba. Importing this module imports numba, which is most of the cost of loading kernels."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.extending import register_jitable

_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}


class _QuickCache(FunctionCache):
    """A cache that loads machine code without first setting up numba's compiler, which halves the cost of loading.

    That is safe because kernels do not use numba's allocator. On a miss, the compiler sets itself up.
    """

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Return the cached code for these argument types, or None."""
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)  # type: ignore[no-untyped-call]


def register_helper(function: Callable[..., Any]) -> None:
    """Let compiled kernels call the function."""
    register_jitable(**_OPTIONS)(function)


def wrap_kernel(function: Callable[..., Any], cache_folder: Path) -> Any:
    """Return a function that runs compiled. Its first call loads it from the folder, or compiles it into there."""
    dispatcher: Any = numba.njit(nogil=True, **_OPTIONS)(function)
    # numba reads the folder when a cache is made; the host program's own setting is put back.
    config: Any = numba.config
    previous, config.CACHE_DIR = config.CACHE_DIR, str(cache_folder)
    try:
        # `cache=True` would put numba's own cache here; it has no public way to supply another.
        dispatcher._cache = _QuickCache(function)  # type: ignore[no-untyped-call]  # noqa: SLF001
    finally:
        config.CACHE_DIR = previous
    return dispatcher
