"""Matrices of meshes, reaction networks, graphs and quantum systems."""
from typing import Callable, Sequence

import numpy as np
import scipy.sparse as sp
from scipy.spatial import Delaunay

Reaction = tuple[tuple[int, ...], Callable[..., np.ndarray]]


def mesh_laplacian(points: np.ndarray) -> sp.spmatrix:
    """Linear finite elements on the Delaunay mesh of the points, with the lumped mass scaled in."""
    cells, size, dims = Delaunay(points).simplices, *points.shape
    edges = points[cells[:, 1:]] - points[cells[:, :1]]
    volume = np.abs(np.linalg.det(edges)) / (2 if dims == 2 else 6)
    solid = volume > 0.02 * np.linalg.norm(edges, axis=2).max(1) ** dims
    cells, edges, volume = cells[solid], edges[solid], volume[solid]
    gradients = np.linalg.inv(edges)
    gradients = np.concatenate([-gradients.sum(2, keepdims=True), gradients], 2)
    local = volume[:, None, None] * np.einsum("cki,ckj->cij", gradients, gradients)
    rows, columns = np.repeat(cells, dims + 1, 1), np.tile(cells, dims + 1)
    K = sp.csr_matrix((local.ravel(), (rows.ravel(), columns.ravel())), (size, size))
    mass = np.bincount(cells.ravel(), np.repeat(volume / (dims + 1), dims + 1), size)
    used = np.flatnonzero(mass)
    scale = sp.diags(mass[used] ** -0.5)
    A = scale @ K[used][:, used] @ scale
    return (A + A.T) / 2


def jittered_points(side: int, dims: int, seed: int) -> np.ndarray:
    grid = np.indices((side,) * dims).reshape(dims, -1).T
    return (grid + 0.7 * np.random.default_rng(seed).random(grid.shape)) / side


def graded_points(side: int, dims: int, seed: int, grading: float) -> np.ndarray:
    """Points in a cube that crowd towards its centre, the more the larger the grading."""
    points = jittered_points(side, dims, seed) * 2 - 1
    return points * np.abs(points).max(1, keepdims=True) ** grading


def generator(shape: tuple[int, ...], reactions: Sequence[Reaction]) -> sp.spmatrix:
    """The master equation on a box of counts; each reaction is (change, rate as a function of the counts)."""
    counts, size = np.indices(shape).reshape(len(shape), -1), np.prod(shape)
    Q = sp.csr_matrix((size, size))
    for change, rate in reactions:
        after = counts + np.array(change)[:, None]
        inside = np.flatnonzero(((after >= 0) & (after < np.array(shape)[:, None])).all(0))
        rates = (rate(*counts) * np.ones(size))[inside]
        Q += sp.csr_matrix((rates, (np.ravel_multi_index(after[:, inside], shape), inside)), (size, size))
    return Q - sp.diags(np.asarray(Q.sum(0)).ravel())


def swirling_flow(side: int, speed: float) -> sp.spmatrix:
    """Diffusion in a square, with a wind that turns about its centre."""
    swirl = lambda along, across: speed / side * (2 * across / side - 1) * (1 - (2 * along / side - 1) ** 2)
    return generator((side, side), [
        ((1, 0), lambda x, y: 1 + swirl(x, y) / 2), ((-1, 0), lambda x, y: 1 - swirl(x, y) / 2),
        ((0, 1), lambda x, y: 1 - swirl(y, x) / 2), ((0, -1), lambda x, y: 1 + swirl(y, x) / 2),
    ])  # fmt: skip


def graph_with_hubs(size: int, edges_per_node: int, rng: np.random.Generator) -> sp.spmatrix:
    ends = (size * rng.random((2, edges_per_node * size)) ** 2).astype(int)
    W = sp.csr_matrix((rng.random(edges_per_node * size), tuple(ends)), (size, size))
    return W + W.T


def decay_chains(size: int, rng: np.random.Generator) -> sp.spmatrix:
    """Decay and capture with rates from 1e-16 to 1e6, as in a burnup calculation."""
    decay, capture = 10 ** rng.uniform(-16, 6, size), 10 ** rng.uniform(-11, -7, size)
    A = sp.lil_matrix((size, size))
    for k in range(1, size - 1):
        A[max(k - rng.integers(1, 40), 0), k] += decay[k]
        A[k + 1, k] += capture[k]
    A = sp.csc_matrix(A)
    return A - sp.diags(np.asarray(A.sum(0)).ravel())


def heisenberg_chain(fields: np.ndarray) -> tuple[sp.spmatrix, int]:
    """The Hamiltonian with half the spins up, and the index of the Néel state."""
    sites = len(fields)
    states = np.arange(2**sites)
    states = states[sum((states >> k) & 1 for k in range(sites)) == sites // 2]
    spin = [((states >> k) & 1) - 0.5 for k in range(sites)]
    H = sp.diags(sum(h * s for h, s in zip(fields, spin)) + sum(a * b for a, b in zip(spin, spin[1:])))
    for k in range(sites - 1):
        flips = np.flatnonzero(spin[k] != spin[k + 1])
        H += sp.csr_matrix((np.full(len(flips), 0.5), (np.searchsorted(states, states[flips] ^ (3 << k)), flips)), H.shape)
    return H, np.searchsorted(states, int("01" * (sites // 2), 2))


def driven_cavity(photons: int, drive: float, loss: float) -> sp.spmatrix:
    """The Lindblad generator of an atom in a cavity."""
    a = sp.kron(sp.diags(np.sqrt(np.arange(1, photons)), 1), sp.identity(2))
    s = sp.kron(sp.identity(photons), sp.diags([1.0], [1], (2, 2)))
    H, one = 0.3 * a.T @ a + a.T @ s + s.T @ a + drive * (a + a.T), sp.identity(2 * photons)
    L = -1j * (sp.kron(one, H) - sp.kron(H.T, one))
    for rate, c in (loss, a), (0.05, s):
        L += rate * (sp.kron(c, c) - sp.kron(one, c.T @ c) / 2 - sp.kron(c.T @ c, one) / 2)
    return L


def unit_vector(size: int, index: int = 0) -> np.ndarray:
    return np.eye(1, size, index).ravel()
