#!/usr/bin/python3
"""Time one peer on one problem file: peers.py scipy|slepc FILE.mat. SLEPc may run under mpiexec.

Prints "seconds relative-error", or nothing where the peer cannot do the job.
Debian packages: python3-scipy python3-slepc4py-real python3-slepc4py-complex.
"""
import glob
import os
import sys
import time
from typing import Callable

import numpy as np
from scipy.io import loadmat
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import expm_multiply

TOLERANCE = 1e-10


def measure(solve: Callable[[], np.ndarray], ref: np.ndarray, total: Callable[[float], float] = lambda x: x) -> str:
    """total adds a number over all processes."""
    seconds = []
    while len(seconds) < int(os.environ.get("CALLS", 5)) and total(sum(seconds)) < 5 * total(1):
        start = time.perf_counter()
        y = solve()
        total(0)
        seconds.append(time.perf_counter() - start)
    squares = [total(np.linalg.norm(x) ** 2) for x in (y.reshape(ref.shape) - ref, ref)]
    return f"{min(seconds):.4g} {np.sqrt(squares[0] / squares[1]):.1e}"


def run_scipy(A: csr_matrix, V: np.ndarray, t: np.ndarray, fn: str, ref: np.ndarray) -> None:
    if fn == "exp" and len(t) == 1:
        print(measure(lambda: expm_multiply(t[0] * A, V.squeeze()), ref))
    elif fn == "exp":
        print(measure(lambda: expm_multiply(A, V[:, 0], start=t[0], stop=t[-1], num=len(t)).T, ref))


def run_slepc(A: csr_matrix, V: np.ndarray, t: np.ndarray, fn: str, ref: np.ndarray) -> None:
    scalars = "complex" if np.iscomplexobj(t) or np.iscomplexobj(A) else "real"
    sys.path[:0] = glob.glob(f"/usr/lib/*cdir/*/*-{scalars}/lib/python3/dist-packages")
    from petsc4py import PETSc
    from slepc4py import SLEPc

    mine = slice(*PETSc.Vec().createMPI(A.shape[0]).getOwnershipRange())
    rows, one_each = A[mine], PETSc.Vec().createMPI((1, None))
    matrix = PETSc.Mat().createAIJ(A.shape, csr=(rows.indptr, rows.indices, rows.data.astype(PETSc.ScalarType)))

    def total(number: float) -> float:
        one_each.set(number)
        return one_each.sum().real

    def solve() -> np.ndarray:
        mfn = SLEPc.MFN().create()
        mfn.setOperator(matrix)
        mfn.getFN().setType(fn)
        mfn.setTolerances(TOLERANCE, 1000)
        columns = []
        for v in V[mine].T:
            x = v.astype(PETSc.ScalarType)
            for step in np.diff(t, prepend=0):
                mfn.getFN().setScale(step)
                y = matrix.createVecRight()
                mfn.solve(PETSc.Vec().createWithArray(x), y)
                x = y.array.copy()
                columns.append(x)
        return np.array(columns).T

    PETSc.Sys.Print(measure(solve, ref[mine], total))


if __name__ == "__main__":
    data = loadmat(sys.argv[2])
    run = {"scipy": run_scipy, "slepc": run_slepc}[sys.argv[1]]
    run(data["A"].tocsr(), data["v"], data["t"].ravel(), data["fn"][0], data["ref"])
