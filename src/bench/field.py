"""Problems from the fields that use f(A)v, none with constant coefficients. v may have several columns."""
from typing import Callable

import numpy as np
import scipy.sparse as sp

import models
from models import unit_vector
from references import lanczos_reference, stiff_reference, talbot_reference, taylor_reference
from workloads import Problem


def exp_problem(A: sp.spmatrix, v: np.ndarray, t: complex, reference: Callable[..., np.ndarray]) -> Problem:
    return dict(A=A, v=v, t=t, fn="exp", ref=reference(A, v, t))


def graded_mesh(side: int) -> Problem:
    A = -models.mesh_laplacian(models.graded_points(side, 2, 1, 0.5))
    return dict(A=A, v=np.random.default_rng(1).random(A.shape[0]), t=0.05, fn="exp")


def mesh_heat() -> Problem:
    problem = graded_mesh(400)
    return exp_problem(problem["A"], problem["v"], problem["t"], stiff_reference)


def matern_3d() -> Problem:
    A = models.mesh_laplacian(models.jittered_points(45, 3, 2))
    A, v = A + 100 * sp.identity(A.shape[0]), np.random.default_rng(2).standard_normal(A.shape[0])
    return dict(A=A, v=v, t=1.0, fn="invsqrt", ref=lanczos_reference(A, v, lambda z: z**-0.5, 1500))


def spin_chain() -> Problem:
    H, neel = models.heisenberg_chain(np.random.default_rng(3).uniform(-2, 2, 20))
    return exp_problem(H, unit_vector(H.shape[0], neel), -10j, taylor_reference)


def lindblad() -> Problem:
    L = models.driven_cavity(120, 2, 0.2)
    return exp_problem(L, unit_vector(L.shape[0]), 5.0, taylor_reference)


def toggle_switch() -> Problem:
    Q = models.generator((250, 250), [
        ((1, 0), lambda x, y: 5 + 150 / (1 + (y / 40) ** 2)), ((-1, 0), lambda x, y: x),
        ((0, 1), lambda x, y: 5 + 140 / (1 + (x / 45) ** 3)), ((0, -1), lambda x, y: y),
    ])  # fmt: skip
    return exp_problem(Q, unit_vector(Q.shape[0]), 100.0, lambda A, v, t: stiff_reference(A, taylor_reference(A, v, 4), t - 4))


def recirculation(side: int = 350) -> Problem:
    x, y = np.indices((side, side)).reshape(2, -1) / side
    v = np.exp(-60 * ((x - 0.3) ** 2 + (y - 0.4) ** 2))
    return exp_problem(models.swirling_flow(side, 300), v, 500.0, taylor_reference)


def graph_block(size: int = 100_000) -> Problem:
    rng = np.random.default_rng(4)
    W = models.graph_with_hubs(size, 5, rng)
    scale = sp.diags((np.asarray(W.sum(0)).ravel() + 1e-3) ** -0.5)
    A = scale @ W @ scale
    return exp_problem((A + A.T) / 2 - sp.identity(size), rng.standard_normal((size, 32)), 5.0, taylor_reference)


def decay_network(size: int = 3000) -> Problem:
    rng = np.random.default_rng(5)
    return exp_problem(models.decay_chains(size, rng), rng.random(size), 1e7, lambda A, v, t: talbot_reference(t * A, v))


FIELD: dict[str, Callable[[], Problem]] = {
    "mesh-heat": mesh_heat,
    "matern-3d": matern_3d,
    "spin-chain": spin_chain,
    "lindblad": lindblad,
    "toggle-switch": toggle_switch,
    "recirculation": recirculation,
    "graph-block": graph_block,
    "decay-network": decay_network,
}

# With a tenth of the unknowns of mesh-heat, with all, and with ten times as many. They have no reference.
MESHES: dict[str, Callable[[], Problem]] = {f"mesh-{side**2}": lambda side=side: graded_mesh(side) for side in (126, 400, 1265)}
