"""The two containers of the beam search: a binary heap, and a hash set of rows."""

from solvers.columns.jit import Floats, Longs, leaf

VACANT = -1


@leaf
def heapify(keys: Floats, items: Longs, size: int) -> None:
    for top in range(size // 2 - 1, -1, -1):
        sift_down(keys, items, top, size)


@leaf
def sift_down(keys: Floats, items: Longs, top: int, size: int) -> None:
    key, item = keys[top], items[top]
    while 2 * top + 1 < size:
        child = 2 * top + 1
        child += child + 1 < size and keys[child + 1] < keys[child]
        if keys[child] >= key:
            break
        keys[top], items[top], top = keys[child], items[child], child
    keys[top], items[top] = key, item


@leaf
def add_if_new(rows: Longs, row: int, length: int, slots: Longs) -> bool:
    """Add `row` to the open hash table `slots`, unless one there has the same first `length`."""
    digest = 0
    for index in range(length):
        digest = digest * 1000003 + rows[row, index]
    slot = ((((digest * 0x2545F4914F6CDD1D) >> 32) & 0x7FFFFFFF) * len(slots)) >> 31
    while slots[slot] != VACANT:
        same = True
        for index in range(length):
            same &= rows[row, index] == rows[slots[slot], index]
        if same:
            return False
        slot = slot + 1 if slot + 1 < len(slots) else 0
    slots[slot] = row
    return True
