"""Problems on grids with constant coefficients, and one graph.

References use no sparse f(A)v method, the graph's aside: they come from Kronecker structure.
"""
from functools import reduce
from typing import Any, Callable, Optional

import numpy as np
import scipy.linalg as la
import scipy.sparse as sp
from scipy.fft import dstn
from scipy.sparse.linalg import expm_multiply

Problem = dict[str, Any]


def random_vector(size: int) -> np.ndarray:
    return np.random.default_rng(1).random(size)


def second_difference(size: int) -> sp.spmatrix:
    return sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (size, size))


def exp_of_kronecker_sum(factor: sp.spmatrix, dims: int, times: Any, v: Optional[np.ndarray] = None) -> Problem:
    size = factor.shape[0]
    v = random_vector(size**dims) if v is None else v
    columns = []
    for t in np.atleast_1d(times):
        step, x = la.expm(t * factor.toarray()), v.reshape((size,) * dims)
        for _ in range(dims):
            x = np.tensordot(x, step, (0, 1))
        columns.append(x.ravel())
    return dict(A=reduce(sp.kronsum, [factor] * dims), v=v, t=times, fn="exp", ref=np.array(columns).T)


def of_laplacian(fn: str, scalar: Callable[[np.ndarray], np.ndarray], size: int, dims: int, t: float = 1.0) -> Problem:
    line = 4 * np.sin(np.arange(1, size + 1) * np.pi / (2 * size + 2)) ** 2
    spectrum = reduce(np.add.outer, [line] * dims)
    v = random_vector(size**dims)
    ref = dstn(scalar(t * spectrum) * dstn(v.reshape(spectrum.shape), 1, norm="ortho"), 1, norm="ortho")
    return dict(A=reduce(sp.kronsum, [second_difference(size)] * dims), v=v, t=t, fn=fn, ref=ref.ravel())


def inverse_root(size: int) -> Problem:
    return of_laplacian("invsqrt", lambda z: z**-0.5, size, 2)


def queues(size: int = 60) -> Problem:
    rates = sp.diags([0.9, 1.0], [-1, 1], (size, size))
    empty = np.zeros(size**3)
    empty[0] = 1
    return exp_of_kronecker_sum(rates - sp.diags(np.asarray(rates.sum(0)).ravel()), 3, 50.0, empty)


def graph(size: int = 200_000) -> Problem:
    rng = np.random.default_rng(2)
    ends = (size * rng.random((2, 4 * size)) ** 2).astype(int)
    edges = sp.csr_matrix((np.ones(4 * size), tuple(ends)), (size, size))
    adjacency, v = ((edges + edges.T) > 0).astype(float), np.ones(size)
    return dict(A=adjacency, v=v, t=0.5, fn="exp", ref=expm_multiply(0.5 * adjacency, v))


WORKLOADS: dict[str, Callable[[], Problem]] = {
    "small": lambda: exp_of_kronecker_sum(-second_difference(30), 2, 5.0),
    "heat-mild": lambda: exp_of_kronecker_sum(-second_difference(1000), 2, 1.0),
    "heat-stiff": lambda: exp_of_kronecker_sum(-second_difference(500), 2, 2500.0),
    "heat-100-times": lambda: exp_of_kronecker_sum(-second_difference(300), 2, np.linspace(0.5, 50, 100)),
    "convection": lambda: exp_of_kronecker_sum(sp.diags([1.5, -2, 0.5], [-1, 0, 1], (400, 400)), 2, 100.0),
    "schroedinger": lambda: exp_of_kronecker_sum(second_difference(400), 2, -25j),
    "queues": queues,
    "graph": graph,
    "invsqrt-2d": lambda: inverse_root(500),
    "log-3d": lambda: of_laplacian("log", np.log, 60, 3),
}

# Each has ten times the unknowns of the one before. The stiff ones refine the grid of one problem.
SCALING: dict[str, Callable[[], Problem]] = {
    f"{name}-{size**2}": lambda make=make, size=size: make(size)
    for name, make in {
        "mild": lambda size: of_laplacian("exp", np.exp, size, 2, -1.0),
        "stiff": lambda size: of_laplacian("exp", np.exp, size, 2, -0.01 * size**2),
        "stiffer": lambda size: of_laplacian("exp", np.exp, size, 2, -0.2 * size**2),
        "invsqrt": inverse_root,
    }.items()
    for size in (100, 316, 1000)
}
