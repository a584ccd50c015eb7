"""How this package's kernels are compiled, and the array types they pass around."""

import inspect
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Bools = NDArray[np.bool_]
Shifts = NDArray[np.int16]
Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]

Function = TypeVar("Function", bound=Callable[..., Any])

_checksums: dict[str, int] = {}


def entry_point(function: Function) -> Function:
    """A kernel that Python calls: compiled on first use, kept on disk, and run without the GIL."""
    # Numba's cache does not notice an edit to a kernel in another file. It is keyed by name, so the
    # name carries a checksum of those files.
    function.__qualname__ += f"_{_checksum(function):08x}"
    compiled = _compile(function, nogil=True, _nrt=True)
    with suppress(RuntimeError):  # With nowhere to write, each process compiles for itself.
        cast(Any, compiled).enable_caching()
    return compiled


def kernel(function: Function) -> Function:
    """A kernel that only other kernels call."""
    return _compile(function, no_cpython_wrapper=True, _nrt=True)


def leaf(function: Function) -> Function:
    """A kernel that allocates no arrays, so it skips reference counts, which threads share."""
    return _compile(function, no_cpython_wrapper=True, _nrt=False)


def _compile(function: Function, **options: bool) -> Function:
    _checksum(function)
    jit: Any = numba.njit
    return cast(Function, jit(error_model="numpy", no_cfunc_wrapper=True, **options)(function))


def _checksum(function: Callable[..., Any]) -> int:
    """Of the function's file and, in turn, of the files of kernels that it imports from."""
    if function.__module__ not in _checksums:
        imported = {getattr(value, "__module__", "") for value in function.__globals__.values()}
        inherited = sorted(_checksums[name] for name in imported if name in _checksums)
        source = Path(inspect.getfile(function)).read_bytes()
        _checksums[function.__module__] = zlib.crc32(source + str(inherited).encode())
    return _checksums[function.__module__]
