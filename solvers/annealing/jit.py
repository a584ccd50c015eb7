"""How the kernels are compiled, and the bit counting they share."""

import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, Final, TypeVar, cast

import numba
import numpy as np
from numba.extending import intrinsic
from numpy.typing import NDArray

Function = TypeVar("Function", bound=Callable[..., Any])
Record = Any
"""One row of a structured array, whose fields Numba reads as attributes."""
Records = Any
Integers = NDArray[np.int64]
Indices = NDArray[np.uint32]

WORD: Final = 63
"""Bits used in each word of a bit set. The sign bit stays clear, so int64 arithmetic is safe."""

# Kernels allocate nothing, so reference counting (`_nrt`) is off: it would cost more than a move.
_OPTIONS: Final = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call. It is inlined, so it costs no call."""
    jit: Any = numba.njit
    return cast(Function, jit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function))


def entry_point(function: Function) -> Function:
    """Compile a kernel that Python calls: cached on disk, and run without the GIL."""
    jit: Any = numba.njit
    compiled = jit(nogil=True, **_OPTIONS)(function)
    with suppress(RuntimeError):  # With nowhere to write, each process compiles for itself.
        compiled.enable_caching()
    return cast(Function, compiled)


def source_digest() -> int:
    """Changes with any file of this package. Numba's cache watches the entry point's file alone."""
    files = sorted(Path(__file__).parent.glob("*.py"))
    return zlib.crc32(b"".join(file.read_bytes() for file in files))


def _population_count(_context: Any, word: Any) -> Any:
    return word(word), lambda _context, builder, _signature, values: builder.ctpop(values[0])


count_bits: Callable[[int], int] = cast(Any, intrinsic)(_population_count)


@kernel
def lowest_bit(word: int) -> int:
    return count_bits((word & -word) - 1)


def words_for(bits: int) -> int:
    return max(-(-bits // WORD), 1)


def pack_bits(flags: NDArray[np.bool_]) -> Integers:
    """[..., bit] -> [..., word]."""
    *shape, bits = flags.shape
    words = np.zeros((*shape, words_for(bits)), dtype=np.int64)
    for word in range(words.shape[-1]):
        part = flags[..., word * WORD : (word + 1) * WORD]
        words[..., word] = part @ (1 << np.arange(part.shape[-1], dtype=np.int64))
    return words
