"""Times the plot of samples/cxgraph/mandelbrot.cxg against Numba, and checks that both draw the same set.

The executable is timed as a whole process, which computes, colours and writes the PNG. Numba is timed
within this one, after its compilation: once for the escape counts alone, and once with colours and a PNG.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numba
import numpy as np
from numpy.typing import NDArray
from PIL import Image

SAMPLE = Path(__file__).resolve().parents[2] / "samples" / "cxgraph" / "mandelbrot.cxg"
WIDTH, HEIGHT = 1920, 1080
LEFT, RIGHT, TOP = -2.6, 1.4, 1.125
LIMIT = 256
HUES = 32
# Rounding differs between the two, and decides a few pixels on the set's edge.
MOST_DIFFERING = 1e-4


@numba.njit(parallel=True, fastmath=True)
def escape_counts(width: int, height: int) -> NDArray[np.int32]:
    counts = np.empty((height, width), np.int32)
    for row in numba.prange(height):
        y = TOP - 2 * TOP * (row + 0.5) / height
        for column in range(width):
            x = LEFT + (RIGHT - LEFT) * (column + 0.5) / width
            re, im, steps = 0.0, 0.0, 0
            while re * re + im * im <= 4 and steps < LIMIT:
                re, im, steps = re * re - im * im + x, 2 * re * im + y, steps + 1
            counts[row, column] = steps
    return counts


def draw_with_numba(path: Path) -> None:
    angles = 2 * np.pi * np.arange(LIMIT + 1)[:, None] / HUES - np.array([0, 2, 4]) * np.pi / 3
    palette = (127.5 + 127.5 * np.cos(angles)).astype(np.uint8)
    palette[LIMIT] = 0
    Image.fromarray(palette[escape_counts(WIDTH, HEIGHT)]).save(path, compress_level=1)


def clocks() -> NDArray[np.float64]:
    """Seconds on the wall, and of processor time in this process and its children."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return np.array([time.perf_counter(), time.process_time() + children.ru_utime + children.ru_stime])


def best_times(runners: dict[str, Callable[[], object]], rounds: int) -> dict[str, NDArray[np.float64]]:
    """The runners take turns, so that a busy moment of the machine slows all alike."""
    best = {name: np.full(2, np.inf) for name in runners}
    for _ in range(rounds):
        for name, run in runners.items():
            start = clocks()
            run()
            best[name] = np.minimum(best[name], clocks() - start)
    return best


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fluxc", type=Path, required=True)
    parser.add_argument("--rounds", type=int, default=7)
    options = parser.parse_args()
    threads = len(os.sched_getaffinity(0))
    numba.set_num_threads(threads)
    with tempfile.TemporaryDirectory() as folder:
        program, picture = Path(folder, "mandelbrot"), Path(folder, "fluxc.png")
        subprocess.run([options.fluxc, SAMPLE, "-o", program], check=True)
        command = [str(program), "--plot", str(picture), "--bare", "--size", f"{WIDTH}x{HEIGHT}"]
        command += ["--range", f"re={LEFT}:{RIGHT},im={-TOP}:{TOP}", "--threads", str(threads)]
        inside = escape_counts(WIDTH, HEIGHT) == LIMIT
        times = best_times(
            {
                "fluxc, whole process": lambda: subprocess.run(command, check=True),
                "Numba, counts only": lambda: escape_counts(WIDTH, HEIGHT),
                "Numba, with Pillow's PNG": lambda: draw_with_numba(Path(folder, "numba.png")),
            },
            options.rounds,
        )
        black = ~np.asarray(Image.open(picture).convert("RGB")).any(axis=2)

    ours = times["fluxc, whole process"]
    print(f"{WIDTH}x{HEIGHT}, at most {LIMIT} steps, {threads} threads, best of {options.rounds}")
    for name, seconds in times.items():
        wall, processor = (
            f"{1000 * own:6.0f} ms ({own / base:4.2f}x)" for own, base in zip(seconds, ours, strict=True)
        )
        print(f"{name:26} wall {wall}   processor {processor}")
    differing = int(np.count_nonzero(black != inside))
    print(f"{differing} of {inside.size} pixels differ in whether they are in the set")
    return int(differing > MOST_DIFFERING * inside.size)


if __name__ == "__main__":
    sys.exit(main())
