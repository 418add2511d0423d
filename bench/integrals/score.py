#!/usr/bin/env python3
"""Scores fluxc on a table of indefinite integrals.

    bench/integrals/score.py build/fluxc TABLE [--every N] [--unsolved]

The table has tab-separated columns `problem`, `variable`, `best_size` and `integrand`, under a heading.
Needs mpmath. The status is 1 if an answer is wrong, or fluxc fails or runs out of time.
"""

import argparse
import csv
import random
import statistics
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from formulas import Formula, NotElementary, NoValue, Point
from mpmath import mp

SECONDS = 5
POINTS_A_SIDE = 4


class Verdict(Enum):
    RIGHT = "right"
    UNSOLVED = "unsolved"
    WRONG = "wrong"
    FAILED = "failed"
    SLOW = "out of time"


@dataclass(frozen=True)
class Result:
    verdict: Verdict
    seconds: float
    answer: str = ""
    concise: bool = False


def real_points(integrand: Formula, variable: str) -> Iterator[Point]:
    """Points on each side of 0, with positive parameters, where every part of the integrand is real."""
    generator = random.Random(0)
    for side in (1, -1):
        found = 0
        for reach in (1, 3, 8) * 200:
            point = {name: mp.mpf(generator.uniform(0.25, 2.75)) for name in sorted(integrand.names)}
            point[variable] = side * mp.mpf(generator.uniform(0.02, reach))
            if found < POINTS_A_SIDE and integrand.is_real_at(point):
                found += 1
                yield point


def has_slope(answer: Formula, integrand: Formula, variable: str, point: Point) -> bool:
    """By a central difference; the second, longer one is for answers whose terms cancel."""
    for digits in (45, 240):
        with mp.workdps(digits):
            step = mp.mpf(10) ** -(digits // 3)
            try:
                ends = [answer.at(point | {variable: point[variable] + shift}) for shift in (step, -step)]
            except NoValue:
                return False
            if mp.almosteq((ends[0] - ends[1]) / (2 * step), integrand.at(point), 1e-10, 1e-14):
                return True
    return False


def attempt(fluxc: Path, row: dict[str, str]) -> Result:
    command = [str(fluxc), "--bignum", "-e", f"int({row['integrand']}, {row['variable']})"]
    start = time.perf_counter()
    try:
        run = subprocess.run(command, capture_output=True, text=True, timeout=SECONDS, check=False)
    except subprocess.TimeoutExpired:
        return Result(Verdict.SLOW, SECONDS)
    seconds = time.perf_counter() - start
    text = run.stdout.strip()
    if run.returncode != 0:
        return Result(Verdict.FAILED, seconds, text or run.stderr.strip())
    try:
        answer = Formula(text.removesuffix(" + ic"))
    except NotElementary:
        return Result(Verdict.UNSOLVED, seconds, text)
    integrand = Formula(row["integrand"])
    points = list(real_points(integrand, row["variable"]))
    if not points or not all(has_slope(answer, integrand, row["variable"], point) for point in points):
        return Result(Verdict.WRONG, seconds, text)
    return Result(Verdict.RIGHT, seconds, text, answer.size <= 2 * int(row["best_size"]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("fluxc", type=Path)
    parser.add_argument("table", type=Path)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every N-th problem only")
    parser.add_argument("--unsolved", action="store_true", help="list the unsolved problems too")
    options = parser.parse_args()
    if options.every < 1:
        parser.error("--every needs a positive number")
    try:
        with options.table.open(newline="") as table:
            rows = list(csv.DictReader(table, delimiter="\t"))[:: options.every]
    except OSError as error:
        parser.error(str(error))
    if not rows or not {"problem", "variable", "best_size", "integrand"} <= rows[0].keys():
        parser.error(f"{options.table} is not a table of integrals")

    results = []
    for row in rows:
        result = attempt(options.fluxc.resolve(), row)
        results.append(result)
        if result.verdict != Verdict.RIGHT and (result.verdict != Verdict.UNSOLVED or options.unsolved):
            print(f"{result.verdict.value}: {row['problem']} {row['integrand']} => {result.answer[:160]}")
    counts = Counter(result.verdict for result in results)
    faults = len(rows) - counts[Verdict.RIGHT] - counts[Verdict.UNSOLVED]
    concise = sum(result.concise for result in results)
    seconds = [result.seconds for result in results]
    print(
        f"{len(rows)} problems: {counts[Verdict.RIGHT] / len(rows):.1%} right, "
        f"{concise / len(rows):.1%} concise, {faults} faults; "
        f"median {1000 * statistics.median(seconds):.0f} ms, longest {1000 * max(seconds):.0f} ms"
    )
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
