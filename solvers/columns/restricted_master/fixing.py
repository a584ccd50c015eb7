"""Fixing cells: it removes columns from the pool, and arcs from the pricing networks."""

from solvers.columns.formulation.column_pool import (
    ColumnPool,
    drop_incompatible,
)
from solvers.columns.jit import Bools, Ints, Longs, entry_point
from solvers.columns.networks.network import Network
from solvers.columns.networks.network_list import cost_of
from solvers.columns.networks.restriction import open_transitions, restrict


@entry_point
def restrict_nurses(
    source: list[Network],
    networks: list[Network],
    paths: Ints,
    pool: ColumnPool,
    nurses: Longs,
    cells: Bools,
) -> None:
    """Restrict these nurses' networks and columns to `cells` [nurse, day, shift]."""
    for nurse in nurses:
        networks[nurse] = restrict(
            source[nurse], open_transitions(source[nurse].transitions, cells[nurse])
        )
        slot = drop_incompatible(pool, nurse, cells[nurse])
        # Pricing searches a corridor around her last path, so that path must still be allowed.
        cost_of(networks, nurse, pool.schedule[nurse, slot], paths[nurse])
