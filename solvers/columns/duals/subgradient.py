"""The Lagrangian heuristic's dual update, made after each sweep from an integer solution."""

from solvers.columns.duals.augmented_lagrangian import DualState
from solvers.columns.duals.proximal import proximal_step
from solvers.columns.jit import entry_point


@entry_point
def update_centre(dual_state: DualState, centre_step: float) -> None:
    """Move each centre by `centre_step * rho` times its residual: down where cover is short."""
    curves, counts, centre, _, rho, _ = dual_state
    for row in range(len(centre)):
        centre[row] = proximal_step(curves, row, centre[row], counts[row], centre_step * rho[row])
