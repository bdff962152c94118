#!/usr/bin/python3
"""Print the figures of docs/internals/performance.md, from the root: benchmark.py [PART...]."""
import math
import subprocess
import sys
from pathlib import Path
from statistics import geometric_mean, median
from typing import Callable, Iterable, Optional

from numpy.linalg import norm

import assorted
import chart
import cluster
import field
import runners
import workloads
from runners import Timing

FOLDER = Path("target/benchmark")
BOTH_SETS = [*field.FIELD, *workloads.WORKLOADS]
SMALL_ROUNDS = 11
WARM_UP_SECONDS = 10
GOOD_CHOICE = 1.3
HEAPS = (32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096, 6144)
SPARK_FIELD = {"mesh-heat": 0.0002, "spin-chain": complex(0, -10), "recirculation": 500}
# The side, the axes, t, and the heap of each executor.
SPARK_LATTICES = [(1000, 2, 1000, 2048), (3163, 2, 1000, 6144), (3163, 2, 100, 6144), (3163, 2, 100, 512), (100, 3, 1000, 2048), (216, 3, 1000, 6144)]


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---|" + "--:|" * (len(cells) - 1))


def seconds(timing: Optional[Timing]) -> str:
    return f"{timing.seconds:.3g}" if timing else "–"


def written(name: str) -> Path:
    """Written by a process of its own, since a child's peak memory starts from that of this one."""
    file = FOLDER / f"{name}.mat"
    if not file.with_suffix(".raw").exists():
        subprocess.run([sys.executable, "-B", runners.HERE / "problems.py", FOLDER, name], check=True)
    return file


def fastest_peer(problem: Path) -> float:
    return min((timing.seconds for timing in runners.peers(problem) if timing), default=runners.LIMIT_SECONDS)


def compare(names: Iterable[str]) -> dict[str, float]:
    heading("workload", "cfmatrix", "error", "SciPy", "SLEPc", "direct", "Lanczos", "speed-up", "first call", "peak MB")
    ratios = {}
    for name in names:
        problem = written(name)
        ours, others = runners.octave("product", problem), runners.peers(problem)
        if ours is None:
            sys.exit(f"cfmatrix fails on {name}")
        ratios[name] = fastest_peer(problem) / ours.seconds
        first, memory = f"{float(ours.details[0]):.2g}", f"{ours.peak_megabytes:.0f}"
        row(name, seconds(ours), f"{ours.error:.0e}", *map(seconds, others), f"{ratios[name]:.2f}", first, memory)
    print(f"\nGeometric mean {geometric_mean(ratios.values()):.2f}, worst {min(ratios.values()):.2f}.")
    return ratios


def peers() -> None:
    (FOLDER / "speed-up.svg").write_text(chart.draw(compare(field.FIELD) | compare(workloads.WORKLOADS)))


def calls() -> None:
    for cases in ("dense", "small", "paper"):
        heading("call", "cfmatrix", "plain Octave", "ratio")
        subprocess.run(["octave-cli", "-q", runners.HERE / "calls.m", cases], check=True)


def jobs() -> None:
    for folder in ("single", "loops", "ordinary"):
        path = runners.HERE / "jobs" / folder
        if path.exists():
            print(f"\nThe jobs in `{folder}`:", flush=True)
            subprocess.run(["octave-cli", "-q", runners.HERE / "jobs" / "race.m", path], check=True)


def floors() -> None:
    folder = runners.HERE / "jobs"
    names = ["covariances", "driven", "pulse", "rates", "rosenbrock", "spectral"]
    subprocess.run(["env", "BARE=1", "octave-cli", "-q", folder / "race.m", folder / "loops", *names], check=True)


def quantities() -> None:
    heading("call", "cfmatrix", "plain Octave", "ratio")
    subprocess.run(["octave-cli", "-q", runners.HERE / "handles.m"], check=True)
    subprocess.run(["octave-cli", "-q", "--path", runners.HERE, "--eval", "diagonals"], check=True)
    subprocess.run(["octave-cli", "-q", runners.HERE / "forms.m"], check=True)
    subprocess.run(["octave-cli", "-q", runners.HERE / "singular.m"], check=True)
    subprocess.run(["octave-cli", "-q", runners.HERE / "driven.m"], check=True)


def small() -> None:
    """Milliseconds vary too much for one process to tell, and fall as the JIT compiler works."""
    heading("best of", "cfmatrix", "SciPy", "SLEPc", "speed-up")
    problem = written("small")
    for count in (5, 20, 500):
        rounds = [
            [runners.octave("product", problem, calls=count)]
            + [runners.python(peer, problem, count) for peer in ("scipy", "slepc")]
            for _ in range(SMALL_ROUNDS)
        ]
        ours, *others = medians = [median(timing.seconds for timing in column) for column in zip(*rounds)]
        row(f"{count} calls", *(f"{time:.2g}" for time in medians), f"{min(others) / ours:.1f}")


def layers_of(names: Iterable[str]) -> None:
    heading("workload", "products", "best peer", "warm", "bridge", "prepared", "speed-up, warm", "ceiling")
    speed_ups, ceilings = [], []
    for name in names:
        problem = written(name)
        peer, bridge = fastest_peer(problem), runners.octave("bridge", problem)
        warm = runners.octave("product", problem, warm_up=WARM_UP_SECONDS)
        prepared = runners.octave("prepared", problem, warm_up=WARM_UP_SECONDS / 2)
        speed_ups.append(peer / warm.seconds)
        ceilings.append(peer / min(warm.seconds, bridge.seconds + prepared.seconds if prepared else math.inf))
        products = runners.java(problem, "-Druns=1").details[1]
        row(name, products, f"{peer:.3g}", *map(seconds, (warm, bridge, prepared)), f"{speed_ups[-1]:.2f}", f"{ceilings[-1]:.2f}")
    print(f"\nGeometric means {geometric_mean(speed_ups):.2f} and {geometric_mean(ceilings):.2f}.")


def layers() -> None:
    layers_of(field.FIELD)
    layers_of(workloads.WORKLOADS)


def against_forced(names: list[str], shown_from: float) -> None:
    heading("problem", "unknowns", "route", "auto", "krylov", "multigrid", "direct", "auto / best")
    ratios = []
    lines = runners.java_rows("MethodTimer", [written(name) for name in names])
    for name, (size, route, *words) in zip(names, lines):
        auto, *forced = times = [float(word) for word in words]
        ratios.append(auto / min(forced) if min(forced) < math.inf else 1)
        if ratios[-1] >= shown_from:
            row(name, size, route, *(f"{time:.3g}" if time < math.inf else "–" for time in times), f"{ratios[-1]:.2f}")
    good = sum(ratio <= GOOD_CHOICE for ratio in ratios)
    print(f"\n{good} of {len(ratios)} within {GOOD_CHOICE}; geometric mean {geometric_mean(ratios):.2f}, worst {max(ratios):.2f}.")


def methods() -> None:
    against_forced(BOTH_SETS, 0)


def choice() -> None:
    against_forced(list(assorted.HELD_OUT), GOOD_CHOICE)


def factor() -> None:
    heading("unknowns", "entries of L", "multiply-adds", "ordering", "factors", "one solve", "whole call", "heap MB", "below that")
    for name in field.MESHES:
        problem = written(name)
        timing = runners.java(problem, "-Druns=2")
        heap, below = least_heap(problem, timing)
        row(*runners.java_rows("FactorTimer", [problem])[0], seconds(timing), heap, below)


def scaling() -> None:
    heading("problem", "unknowns", "seconds", "route", "products", "heap MB")
    for name in workloads.SCALING:
        problem = written(name)
        timing = runners.java(problem)
        row(*name.split("-"), seconds(timing), *timing.details, least_heap(problem, timing)[0])


def least_heap(problem: Path, unlimited: Timing) -> tuple[str, str]:
    """The least of the heaps in which a call takes its usual route, and its route in the next smaller one."""
    low, high, below = 0, len(HEAPS) - 1, "–"
    while low < high:
        middle = (low + high) // 2
        timing = runners.java(problem, f"-Xmx{HEAPS[middle]}m", "-Druns=1")
        if timing and timing.details[0] == unlimited.details[0]:
            high = middle
        else:
            low, below = middle + 1, timing.details[0] if timing else "–"
    return str(HEAPS[high]), below


def bandwidth() -> None:
    heading("kernel", "ms", "GB/s", "of the triad")
    subprocess.run(runners.java_command("Bandwidth"), check=True)


def spark_on_the_field() -> None:
    heading("problem", "t", "two blocks", "one task", "difference")
    for name, t in SPARK_FIELD.items():
        (blocks, slow), (task, fast) = (cluster.by_command(written(name), t, partitions) for partitions in (2, 1))
        row(name, f"{t.imag:g}i" if t.imag else f"{t:g}", f"{slow:.0f}", f"{fast:.0f}", f"{norm(blocks - task) / norm(task):.0e}")


def spark_on_lattices() -> None:
    heading("unknowns", "t", "heap MB", "products", "local", "Spark", "ratio", "error", "blocks", "s", "ms a step", "kB a step", "set-up MB")
    for side, axes, t, megabytes in SPARK_LATTICES:
        local = float(cluster.lattice(side, axes, t, 0, 6144)[0])
        total, error, products, blocks, depth, step, shuffled, set_up = cluster.lattice(side, axes, t, megabytes, 512)
        times = f"{local:.3g}", f"{float(total):.3g}", f"{float(total) / local:.1f}"
        costs = f"{float(step) * 1e3:.0f}", f"{float(shuffled) / 1e3:.0f}", f"{float(set_up) / 1e6:.0f}"
        row(f"{side}^{axes}", str(t), str(megabytes), products, *times, error, blocks, depth, *costs)


def spark() -> None:
    cluster.build()
    spark_on_the_field()
    spark_on_lattices()


PARTS: dict[str, Callable[[], None]] = {
    part.__name__: part for part in (peers, calls, jobs, floors, quantities, small, layers, methods, choice, factor, scaling, bandwidth, spark)
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(f"The parts are: {', '.join(PARTS)}.")
    for wanted in sys.argv[1:] or PARTS:
        PARTS[wanted]()
