"""Seeded irregular problems of many sizes and stiffnesses, on which auto is timed beside the forced methods.

They have no reference: the methods are compared with each other.
"""
from typing import Callable

import numpy as np
import scipy.sparse as sp
from numpy.random import Generator
from scipy.spatial import cKDTree

import models
from workloads import Problem


def log_uniform(rng: Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def exponential(A: sp.spmatrix, rng: Generator, norm: complex) -> Problem:
    """The time gives tA this norm."""
    return dict(A=A, v=rng.random(A.shape[0]), t=norm / abs(A).sum(0).max(), fn="exp")


def with_cut(A: sp.spmatrix, rng: Generator, condition: float) -> Problem:
    """A root or the logarithm of a semidefinite A, shifted to about this condition number."""
    shifted = A + abs(A).sum(0).max() / condition * sp.identity(A.shape[0])
    return dict(A=shifted, v=rng.standard_normal(A.shape[0]), t=1.0, fn=rng.choice(["invsqrt", "sqrt", "log"]))


def mesh(rng: Generator, dims: int) -> sp.spmatrix:
    side = round(log_uniform(rng, 5e3, 1e5 if dims == 2 else 5e4) ** (1 / dims))
    return models.mesh_laplacian(models.graded_points(side, dims, rng.integers(1000), rng.uniform(0, 0.7)))


def laplacian(W: sp.spmatrix) -> sp.spmatrix:
    return sp.diags(np.asarray(W.sum(0)).ravel()) - W


def roads(rng: Generator) -> sp.spmatrix:
    """Each point of a plane is linked to its nearest, with weights over up to four decades."""
    size, links = round(log_uniform(rng, 1e4, 1e5)), rng.integers(3, 7)
    points = rng.random((size, 2))
    nearest = cKDTree(points).query(points, links + 1)[1][:, 1:]
    weights = 10 ** (rng.uniform(0, 4) * rng.random(size * links))
    W = sp.csr_matrix((weights, (np.repeat(np.arange(size), links), nearest.ravel())), (size, size))
    return laplacian(W + W.T)


def hubs(rng: Generator) -> sp.spmatrix:
    return laplacian(models.graph_with_hubs(round(log_uniform(rng, 3e3, 6e4)), rng.integers(2, 6), rng))


def reactions(rng: Generator, species: int) -> sp.spmatrix:
    """Each species is made at a rate that the next represses, and decays."""
    side = round(log_uniform(rng, 4e3, 5e4) ** (1 / species))
    listed = []
    for k, change in enumerate(np.eye(species, dtype=int)):
        most, half, decay = side * rng.uniform(0.3, 0.6), side * rng.uniform(0.1, 0.3), log_uniform(rng, 0.3, 3)
        made = lambda *x, k=k, most=most, half=half, decay=decay: decay * (1 + most / (1 + (x[(k + 1) % species] / half) ** 2))
        listed += [(tuple(change), made), (tuple(-change), lambda *x, k=k, decay=decay: decay * x[k])]
    return models.generator((side,) * species, listed)


def flow(rng: Generator) -> sp.spmatrix:
    side = round(log_uniform(rng, 70, 300))
    return models.swirling_flow(side, side * log_uniform(rng, 0.03, 1.5))


def spins(rng: Generator) -> sp.spmatrix:
    return models.heisenberg_chain(rng.uniform(-3, 3, 2 * rng.integers(7, 10)))[0]


def cavity(rng: Generator) -> sp.spmatrix:
    return models.driven_cavity(rng.integers(25, 80), rng.uniform(0.3, 2), log_uniform(rng, 0.1, 3))


KINDS: dict[str, Callable[[Generator], Problem]] = {
    "heat-2d": lambda rng: exponential(-mesh(rng, 2), rng, log_uniform(rng, 1e2, 1e8)),
    "heat-3d": lambda rng: exponential(-mesh(rng, 3), rng, log_uniform(rng, 1e2, 1e7)),
    "root-2d": lambda rng: with_cut(mesh(rng, 2), rng, log_uniform(rng, 1e2, 1e8)),
    "root-3d": lambda rng: with_cut(mesh(rng, 3), rng, log_uniform(rng, 1e2, 1e6)),
    "roads-heat": lambda rng: exponential(-roads(rng), rng, log_uniform(rng, 1e2, 1e8)),
    "roads-root": lambda rng: with_cut(roads(rng), rng, log_uniform(rng, 1e2, 1e7)),
    "hubs-heat": lambda rng: exponential(-hubs(rng), rng, log_uniform(rng, 1e2, 1e5)),
    "hubs-root": lambda rng: with_cut(hubs(rng), rng, log_uniform(rng, 1e2, 1e5)),
    "two-species": lambda rng: exponential(reactions(rng, 2), rng, log_uniform(rng, 1e2, 1e6)),
    "three-species": lambda rng: exponential(reactions(rng, 3), rng, log_uniform(rng, 1e2, 1e5)),
    "flow": lambda rng: exponential(flow(rng), rng, log_uniform(rng, 1e2, 1e5)),
    "decay": lambda rng: exponential(models.decay_chains(round(log_uniform(rng, 2e3, 3e4)), rng), rng, log_uniform(rng, 1e4, 1e14)),
    "spins": lambda rng: exponential(spins(rng), rng, -1j * log_uniform(rng, 30, 1e3)),
    "cavity": lambda rng: exponential(cavity(rng), rng, log_uniform(rng, 30, 3e3)),
}


def problems(seeds: range) -> dict[str, Callable[[], Problem]]:
    return {
        f"{kind}-{seed}": lambda make=make, key=(seed, index): make(np.random.default_rng(key))
        for seed in seeds
        for index, (kind, make) in enumerate(KINDS.items())
    }


# The cost model is fitted to the first set. The second is kept for measuring it.
FITTED = problems(range(4)) | problems(range(100, 104))
HELD_OUT = problems(range(200, 204))
