#!/usr/bin/env python3
"""Times four symbolic tasks in fluxc's algebra, SymEngine and GiNaC.

    bench/algebra/speed.py build

Needs Debian's libginac-dev when the build folder is configured, and the packages in requirements.txt. Each
figure is the least processor time of up to 20 runs inside one process, without start-up or printing.
"""

import argparse
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

TASKS = ["expand", "derivative", "series", "determinant"]


def symengine_work(task: str) -> Callable[[], object]:
    import symengine

    x, y, z, w = symengine.symbols("x y z w")
    e = (x + y + z + w) ** 15
    cells = symengine.DenseMatrix(7, 7, [symengine.Symbol(f"a{index}") for index in range(49)])
    tasks: dict[str, Callable[[], object]] = {
        "expand": lambda: symengine.expand(e * (e + w)),
        "derivative": lambda: symengine.diff(x**x * symengine.sin(x) / (1 + x**2), x, 10),
        "series": lambda: symengine.series(symengine.sin(symengine.tan(x)), x, 0, 200),
        "determinant": lambda: symengine.expand(cells.det()),
        "unexpanded": cells.det,
    }
    return tasks[task]


def best_time(work: Callable[[], object]) -> float:
    times: list[float] = []
    while len(times) < 20 and sum(times) < 1:
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
        del result
    return min(times)


def measure(command: list[str], patience: float) -> float | None:
    try:
        return float(subprocess.run(command, capture_output=True, check=True, timeout=patience).stdout)
    except subprocess.TimeoutExpired:
        return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("build", type=Path)
    parser.add_argument("--patience", type=float, default=30, help="seconds to wait for one system")
    parser.add_argument("--symengine", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.symengine:
        print(best_time(symengine_work(arguments.symengine)))
        return
    targets = ["speed_fluxc", "speed_ginac"]
    subprocess.run(["cmake", "--build", arguments.build, "--target", *targets], check=True, stdout=sys.stderr)
    fluxc, ginac = (str(arguments.build / "bench/algebra" / target) for target in targets)
    symengine = [sys.executable, __file__, str(arguments.build), "--symengine"]
    print("| Task | fluxc | SymEngine | GiNaC |\n|---|---|---|---|")
    for task in TASKS:
        ours, *peers = (measure([*c, task], arguments.patience) for c in ([fluxc], symengine, [ginac]))
        if ours is None:
            sys.exit(f"fluxc did not finish the {task} task")
        cells = [
            f"not done in {arguments.patience:g} s" if t is None else f"{t * 1000:.1f} ms ({t / ours:.1f}×)"
            for t in peers
        ]
        print(f"| {task} | {ours * 1000:.2f} ms | {' | '.join(cells)} |", flush=True)
    if unexpanded := measure([*symengine, "unexpanded"], arguments.patience):
        print(f"\nSymEngine's determinant as a nested quotient, not expanded: {unexpanded * 1000:.2f} ms")


if __name__ == "__main__":
    main()
