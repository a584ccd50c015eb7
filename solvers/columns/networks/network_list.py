"""Every nurse's network in one typed list, so that a kernel can visit many nurses in a call."""

import numpy as np
from numba.typed import List

from solvers.columns.jit import Ints, Shifts, entry_point
from solvers.columns.networks.network import Network, own_cost, trace


@entry_point
def repeated(network: Network, times: int) -> list[Network]:
    """A list that kernels can take. Built here because Numba caches none of its list methods."""
    networks: list[Network] = List()
    for _ in range(times):
        networks.append(network)
    return networks


@entry_point
def put(networks: list[Network], nurse: int, network: Network) -> None:
    networks[nurse] = network


@entry_point
def cost_of(networks: list[Network], nurse: int, schedule: Shifts, path: Ints) -> float:
    """Her own cost for `schedule`, infinite if it is not legal. Its path is left in `path`."""
    if trace(networks[nurse], schedule, path):
        return own_cost(networks[nurse].transitions, path)
    path[0] = -1
    return np.inf
