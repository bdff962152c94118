#!/usr/bin/python3
"""Write benchmark problems as .mat files, and as .raw files for Java: problems.py DIR NAME...

Each file holds A, v, t, fn and mostly ref = fn(t*A)*v, with the columns of v for each t.
"""
import sys
from pathlib import Path

import numpy as np
import scipy.sparse as sp
from scipy.io import loadmat, savemat

import assorted
import field
import workloads

ALL = {**workloads.WORKLOADS, **workloads.SCALING, **field.FIELD, **field.MESHES, **assorted.FITTED, **assorted.HELD_OUT}


def write(folder: Path, name: str) -> Path:
    """Write one problem, unless it is there already, and return its file."""
    file = folder / f"{name}.mat"
    if not file.exists():
        problem = ALL[name]()
        problem["A"] = sp.csc_matrix(problem["A"])
        problem["A"].eliminate_zeros()
        problem["A"].sort_indices()
        folder.mkdir(parents=True, exist_ok=True)
        savemat(file, problem, oned_as="column")
    return file


def as_raw(problem: Path) -> Path:
    """The problem as big-endian arrays, each behind its length, in the order that Workload.java reads."""
    raw = problem.with_suffix(".raw")
    if not raw.exists():
        data = loadmat(problem)
        matrix, times, reference = data["A"].tocsc(), data["t"].ravel(), data.get("ref", np.zeros(0)).T.ravel()
        matrix.sort_indices()
        integers = [[ord(letter) for letter in data["fn"][0]], matrix.indptr, matrix.indices]
        imaginary = matrix.data.imag if np.iscomplexobj(matrix) else []
        reals = [matrix.data.real, imaginary, data["v"].T.ravel(), times.real, times.imag, reference.real, reference.imag]
        with raw.open("wb") as file:
            for kind, arrays in ((">i4", integers), (">f8", reals)):
                for array in arrays:
                    np.array([len(array)], ">i4").tofile(file)
                    np.asarray(array).astype(kind).tofile(file)
    return raw


if __name__ == "__main__":
    for wanted in sys.argv[2:]:
        as_raw(write(Path(sys.argv[1]), wanted))
