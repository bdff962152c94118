"""Runs one program on one problem in a process of its own, and reads its time, error and memory."""
import os
import subprocess
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

import numpy as np
from scipy.io import loadmat

HERE = Path(__file__).resolve().parent
LIMIT_SECONDS = 60
LARGEST_ERROR = 1e-9
CALLS = 5


@dataclass
class Timing:
    seconds: float
    error: float
    peak_megabytes: float
    details: list[str]


def measure(command: list[str], limit: float = LIMIT_SECONDS, calls: int = CALLS) -> Optional[Timing]:
    """The command prints its best time, its error and any details. None if it fails, is late or is wrong."""
    settings = {**os.environ, "CALLS": str(calls)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, env=settings) as process:
        watchdog = threading.Timer(limit, process.kill)
        watchdog.start()
        lines = process.stdout.read().splitlines()
        watchdog.cancel()
        _, _, usage = os.wait4(process.pid, 0)
    try:
        seconds, error, *details = lines[-1].split()
        timing = Timing(float(seconds), float(error), usage.ru_maxrss / 1024, details)
    except (IndexError, ValueError):
        return None
    return timing if timing.error <= LARGEST_ERROR else None


def octave(runner: str, problem: Path, *method: str, limit: float = LIMIT_SECONDS, calls: int = CALLS) -> Optional[Timing]:
    return measure(["octave-cli", "-q", str(HERE / "host.m"), runner, str(problem), *method], limit, calls)


def python(runner: str, problem: Path, calls: int = CALLS) -> Optional[Timing]:
    return measure(["/usr/bin/python3", str(HERE / "peers.py"), runner, str(problem)], calls=calls)


def peers(problem: Path) -> dict[str, Optional[Timing]]:
    return {"SciPy": python("scipy", problem), "SLEPc": python("slepc", problem), "Cholesky": octave("direct", problem)}


def java_command(main: str, *options: str) -> list[str]:
    class_path = os.pathsep.join(["target/cfmatrix.jar", "target/benchmark/classes"])
    return ["java", *options, "-cp", class_path, f"org.cfmatrix.bench.{main}"]


def java(problem: Path, *options: str) -> Optional[Timing]:
    return measure([*java_command("JavaTimer", *options), str(as_raw(problem))])


def as_raw(problem: Path) -> Path:
    """The problem as big-endian arrays, each behind its length, in the order that JavaTimer reads."""
    raw = problem.with_suffix(".raw")
    if not raw.exists():
        data = loadmat(problem)
        matrix, times, reference = data["A"].tocsc(), data["t"].ravel(), data["ref"].T.ravel()
        matrix.sort_indices()
        integers = [[ord(letter) for letter in data["fn"][0]], matrix.indptr, matrix.indices]
        reals = [matrix.data, data["v"].ravel(), times.real, times.imag, reference.real, reference.imag]
        with raw.open("wb") as file:
            for kind, arrays in ((">i4", integers), (">f8", reals)):
                for array in arrays:
                    np.array([len(array)], ">i4").tofile(file)
                    np.asarray(array).astype(kind).tofile(file)
    return raw
