"""The innermost step of the dynamic programme, as SIMD instructions.

Its loops are too short for LLVM to vectorise well by itself.
"""

from typing import Any

from llvmlite import ir  # type: ignore[import-untyped]
from numba import types
from numba.extending import intrinsic

VECTOR_WIDTH = 16


def _min_plus(
    _context: Any, table: Any, to: Any, source: Any, cost: Any, mask: Any, at: Any
) -> Any:
    """On one vector: table[to:] = max(mask[at:], min(table[to:], table[source:] + cost))."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        table, to, source, cost, mask, at = values
        vector = ir.VectorType(ir.IntType(32), VECTOR_WIDTH)

        def address(array: Any, index: Any) -> Any:
            data = context.make_array(signature.args[0])(context, builder, array).data
            return builder.bitcast(builder.gep(data, [index]), vector.as_pointer())

        def load(array: Any, index: Any) -> Any:
            return builder.load(address(array, index), align=4, typ=vector)

        def pick(comparison: str, a: Any, b: Any) -> Any:
            return builder.select(builder.icmp_signed(comparison, a, b), a, b)

        zeros = ir.Constant(vector, None)
        costs = builder.insert_element(zeros, cost, ir.IntType(32)(0))
        costs = builder.shuffle_vector(costs, zeros, zeros)
        lower = pick("<", load(table, to), builder.add(load(table, source), costs))
        builder.store(pick(">", lower, load(mask, at)), address(table, to), align=4)

    row = types.int32[::1]
    return types.void(row, types.intp, types.intp, types.int32, row, types.intp), emit


min_plus: Any = intrinsic(_min_plus)
