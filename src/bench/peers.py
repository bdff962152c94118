#!/usr/bin/python3
"""Time one peer on one problem of workloads.py: peers.py scipy|slepc FILE.mat.

Prints "seconds relative-error", or nothing where the peer cannot do the job.
Debian packages: python3-scipy python3-slepc4py-real python3-slepc4py-complex.
"""
import glob
import os
import sys
import time
from typing import Callable, Optional

import numpy as np
from scipy.io import loadmat
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import expm_multiply

TOLERANCE = 1e-10

Solver = Callable[[], np.ndarray]


def scipy_solver(A: csr_matrix, v: np.ndarray, t: np.ndarray, fn: str) -> Optional[Solver]:
    if fn != "exp":
        return None
    if len(t) == 1:
        return lambda: expm_multiply(t[0] * A, v)
    return lambda: expm_multiply(A, v, start=t[0], stop=t[-1], num=len(t)).T


def slepc_solver(A: csr_matrix, v: np.ndarray, t: np.ndarray, fn: str) -> Optional[Solver]:
    scalars = "complex" if np.iscomplexobj(t) or np.iscomplexobj(A) else "real"
    sys.path[:0] = glob.glob(f"/usr/lib/*cdir/*/*-{scalars}/lib/python3/dist-packages")
    from petsc4py import PETSc
    from slepc4py import SLEPc

    matrix = PETSc.Mat().createAIJ(A.shape, csr=(A.indptr, A.indices, A.data.astype(PETSc.ScalarType)))

    def solve() -> np.ndarray:
        mfn = SLEPc.MFN().create()
        mfn.setOperator(matrix)
        mfn.getFN().setType(fn)
        mfn.setTolerances(TOLERANCE, 1000)
        x, columns = v.astype(PETSc.ScalarType), []
        for step in np.diff(t, prepend=0):
            mfn.getFN().setScale(step)
            y = matrix.createVecRight()
            mfn.solve(PETSc.Vec().createWithArray(x), y)
            x = y.array.copy()
            columns.append(x)
        return np.array(columns).T

    return solve


if __name__ == "__main__":
    data = loadmat(sys.argv[2])
    make = {"scipy": scipy_solver, "slepc": slepc_solver}[sys.argv[1]]
    solve = make(data["A"].tocsr(), data["v"].ravel(), data["t"].ravel(), data["fn"][0])
    seconds = []
    while solve and len(seconds) < int(os.environ.get("CALLS", 5)) and sum(seconds) < 5:
        start = time.perf_counter()
        y = solve()
        seconds.append(time.perf_counter() - start)
    if seconds:
        ref = data["ref"]
        print(f"{min(seconds):.4g} {np.linalg.norm(y.reshape(ref.shape) - ref) / np.linalg.norm(ref):.1e}")
