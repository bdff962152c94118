"""Runs cfmatrix-spark on two executor processes, and the local library beside it."""
import os
import subprocess
import time
from pathlib import Path

import numpy as np
import scipy.sparse as sp
from scipy.io import loadmat, mmread, mmwrite

BUILD = Path("target/spark").resolve()
OPENED = ("sun.nio.ch", "java.nio", "java.lang.invoke", "java.util")


def build() -> None:
    subprocess.run(["mvn", "--quiet", "--batch-mode", "--file", "src/spark/reactor.xml", "-DskipTests", "package"], check=True, stdout=2)


def lattice(side: int, axes: int, t: float, executor_megabytes: int, driver_megabytes: int) -> list[str]:
    """The words that LatticeTimer prints. Without executors it times the local library."""
    opens = [f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in OPENED]
    class_path = os.pathsep.join(["test-classes", "cfmatrix-spark.jar", "home/jars/*"])
    command = ["java", *opens, f"-Xmx{driver_megabytes}m", "-cp", class_path, "org.cfmatrix.spark.bench.LatticeTimer"]
    settings = {**os.environ, "SPARK_HOME": str(BUILD / "home"), "SPARK_SCALA_VERSION": "2.12", "SPARK_LOCAL_IP": "127.0.0.1"}
    arguments = [str(word) for word in (side, axes, t, executor_megabytes)]
    return subprocess.run(command + arguments, check=True, cwd=BUILD, env=settings, stdout=subprocess.PIPE, text=True).stdout.split()


def by_command(problem: Path, t: complex, partitions: int) -> tuple[np.ndarray, float]:
    """exp(tA)v from bin/cfmatrix-spark, and its seconds from start to end."""
    matrix, vector, result = (problem.with_suffix(f".{part}.mtx") for part in "Avy")
    data = loadmat(problem)
    mmwrite(matrix, sp.coo_matrix(data["A"]), precision=17, symmetry="general")
    mmwrite(vector, data["v"], precision=17)
    options = {"master": "local-cluster[2,1,2048]", "matrix": matrix, "vector": vector, "output": result,
               "function": "exp", "time": f"{t.real}{t.imag:+}i", "partitions": partitions}  # fmt: skip
    start = time.perf_counter()
    subprocess.run(["bin/cfmatrix-spark", "--quiet", "--overwrite", *(f"--{key}={value}" for key, value in options.items())], check=True)
    return mmread(result).ravel(), time.perf_counter() - start
