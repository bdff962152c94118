"""f(A)v by methods that owe nothing to cfmatrix, with far more work than they need."""
from typing import Callable, Iterator

import numpy as np
import scipy.linalg as la
import scipy.sparse as sp
from scipy.sparse.linalg import expm_multiply, splu


def taylor_reference(A: sp.spmatrix, v: np.ndarray, t: complex) -> np.ndarray:
    return expm_multiply(t * sp.csr_matrix(A), v)


def stiff_reference(A: sp.spmatrix, v: np.ndarray, t: float, pieces: int = 4, steps: int = 50) -> np.ndarray:
    """exp(tA)v by shift-and-invert Arnoldi, with far more steps than it needs."""
    shift = t / pieces / 20
    solve = splu(sp.csc_matrix(sp.identity(A.shape[0]) - shift * A), diag_pivot_thresh=0).solve
    for _ in range(pieces):
        V, H = np.zeros((steps + 1, len(v))), np.zeros((steps + 1, steps))
        V[0] = v / la.norm(v)
        for j in range(steps):
            w = solve(V[j])
            for _ in range(2):
                h = V[: j + 1] @ w
                H[: j + 1, j] += h
                w -= h @ V[: j + 1]
            H[j + 1, j] = la.norm(w)
            V[j + 1] = w / H[j + 1, j]
        v = la.norm(v) * la.expm(20 * (np.eye(steps) - la.inv(H[:steps])))[:, 0] @ V[:steps]
    return v


def lanczos_reference(A: sp.spmatrix, v: np.ndarray, scalar: Callable[[np.ndarray], np.ndarray], steps: int) -> np.ndarray:
    """f(A)v for a real symmetric A, by two passes of Lanczos's process."""
    A, alpha, beta = sp.csr_matrix(A), [], []

    def basis() -> Iterator[np.ndarray]:
        q, before, b = v / la.norm(v), 0, 0
        for _ in range(steps):
            yield q
            w = A @ q - b * before
            a = q @ w
            w -= a * q
            b = la.norm(w)
            alpha.append(a), beta.append(b)
            before, q = q, w / b

    for _ in basis():
        pass
    values, vectors = la.eigh(np.diag(alpha) + np.diag(beta[:-1], -1), driver="evd")
    return la.norm(v) * sum(c * q for c, q in zip(vectors @ (scalar(values) * vectors[0]), basis()))


def talbot_reference(A: sp.spmatrix, v: np.ndarray, nodes: int = 28) -> np.ndarray:
    """exp(A)v for a real A with eigenvalues near the negative axis, by the trapezoidal rule on a contour."""
    angle = np.pi * np.arange(1, nodes, 2) / nodes
    z = nodes * (0.5017 * angle / np.tan(0.6407 * angle) - 0.6122 + 0.2645j * angle)
    dz = 0.5017 / np.tan(0.6407 * angle) - 0.5017 * 0.6407 * angle / np.sin(0.6407 * angle) ** 2 + 0.2645j
    one = sp.identity(A.shape[0])
    return 2 * sum(np.exp(p) * d * splu(sp.csc_matrix(p * one - A)).solve(v + 0j) for p, d in zip(z, dz)).imag
