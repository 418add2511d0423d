"""Times --batch against DuckDB and Polars, CSV to CSV, and checks that all three give the same values.

The executable is timed as a whole process. The peers are timed within this one, without their start-up.
"""

import argparse
import math
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import duckdb
import numpy as np
import polars as pl

TARGET_RATIO = 3
TOLERANCE = 1e-12
ROWS_A_PIECE = 1_000_000

# DuckDB has no erf. This is Hart's approximation 5666 of the normal tail, highest power first.
TAIL_NUMERATOR = (
    3.52624965998911e-02, 0.700383064443688, 6.37396220353165, 33.912866078383,
    112.079291497871, 221.213596169931, 220.206867912376,
)  # fmt: skip
TAIL_DENOMINATOR = (
    8.83883476483184e-02, 1.75566716318264, 16.064177579207, 86.7807322029461,
    296.564248779674, 637.333633378831, 793.826512519948, 440.413735824752,
)  # fmt: skip


@dataclass(frozen=True)
class Case:
    function: str
    ranges: dict[str, tuple[float, float]]
    sql: str
    polars: Callable[[pl.LazyFrame], pl.LazyFrame]


class Timing(NamedTuple):
    wall: float
    processor: float


Runner = Callable[[Path], object]


def sql_polynomial(coefficients: tuple[float, ...], variable: str) -> str:
    text = f"{coefficients[0]:.17e}"
    for coefficient in coefficients[1:]:
        text = f"({text} * {variable} + {coefficient:.17e})"
    return text


def sql_normal(variable: str) -> str:
    size = f"abs({variable})"
    ratio = f"{sql_polynomial(TAIL_NUMERATOR, size)} / {sql_polynomial(TAIL_DENOMINATOR, size)}"
    return f"0.5 + sign({variable}) * (0.5 - exp(-{variable} * {variable} / 2) * {ratio})"


OPTION_SQL = f"""
    with a as (select *, sqrt("time") as root, strike * exp(-rate * "time") as discounted from input),
    b as (select *, (ln(spot / strike) + (rate + volatility * volatility / 2) * "time")
                    / (volatility * root) as d1 from a),
    c as (select *, d1 - volatility * root as d2 from b),
    d as (select *, {sql_normal("d1")} as n1, {sql_normal("d2")} as n2,
                    exp(-d1 * d1 / 2) / sqrt(2 * pi()) as density from c)
    select spot * n1 - discounted * n2 as price, n1 as delta, density / (spot * volatility * root) as gamma,
           spot * density * root as vega,
           -spot * density * volatility / (2 * root) - rate * discounted * n2 as theta,
           "time" * discounted * n2 as rho
    from d"""


def polars_wave(table: pl.LazyFrame) -> pl.LazyFrame:
    x, y, t = (pl.col(name) for name in "xyt")
    return table.select(wave=(x / y).log() * (-t).exp() + x.sin() * t.sqrt())


def polars_option(table: pl.LazyFrame) -> pl.LazyFrame:
    spot, strike, rate, volatility, years = (pl.col(name) for name in OPTION_RANGES)
    root, discounted, d1, n1, n2, density = (
        pl.col(name) for name in ("root", "discounted", "d1", "n1", "n2", "density")
    )
    return (
        table.with_columns(root=years.sqrt(), discounted=strike * (-rate * years).exp())
        .with_columns(
            d1=((spot / strike).log() + (rate + volatility * volatility / 2) * years) / (volatility * root)
        )
        .with_columns(
            n1=(1 + (d1 / math.sqrt(2)).erf()) / 2,
            n2=(1 + ((d1 - volatility * root) / math.sqrt(2)).erf()) / 2,
            density=(-d1 * d1 / 2).exp() / math.sqrt(2 * math.pi),
        )
        .select(
            price=spot * n1 - discounted * n2,
            delta=n1,
            gamma=density / (spot * volatility * root),
            vega=spot * density * root,
            theta=-spot * density * volatility / (2 * root) - rate * discounted * n2,
            rho=years * discounted * n2,
        )
    )


OPTION_RANGES = {
    "spot": (50.0, 150.0),
    "strike": (50.0, 150.0),
    "rate": (0.0, 0.1),
    "volatility": (0.1, 0.6),
    "time": (0.1, 3.0),
}
CASES = (
    Case(
        "wave",
        {"x": (1, 100), "y": (1, 100), "t": (0, 5)},
        "select ln(x / y) * exp(-t) + sin(x) * sqrt(t) as wave from input",
        polars_wave,
    ),
    Case("option", OPTION_RANGES, OPTION_SQL, polars_option),
)


def write_input(path: Path, case: Case, rows: int, decimals: int | None) -> None:
    random = np.random.default_rng(1)
    with path.open("wb") as file:
        for start in range(0, rows, ROWS_A_PIECE):
            size = min(ROWS_A_PIECE, rows - start)
            piece = pl.DataFrame({name: random.uniform(*ends, size) for name, ends in case.ranges.items()})
            piece.write_csv(file, include_header=start == 0, float_precision=decimals)


def largest_difference(ours: Path, theirs: Path) -> float:
    """Relative for values above 1 and absolute below, since the formulas subtract. Infinite for a gap."""
    left, right = (pl.read_csv(path).to_numpy() for path in (ours, theirs))
    if left.shape != right.shape:
        return math.inf
    largest = float(np.max(np.abs(left - right) / np.maximum(1, np.abs(right))))
    return math.inf if math.isnan(largest) else largest


def clocks() -> tuple[float, float]:
    """Seconds on the wall, and processor seconds of this process and its children."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.perf_counter(), time.process_time() + children.ru_utime + children.ru_stime


def time_runners(runners: dict[str, Runner], folder: Path, repeats: int) -> dict[str, Timing]:
    """The runners take turns, so that a busy spell on the machine falls on all of them."""
    runs: dict[str, list[Timing]] = {name: [] for name in runners}
    for _ in range(repeats):
        for name, runner in runners.items():
            output = folder / f"{name}.csv"
            output.unlink(missing_ok=True)
            os.sync()
            start = clocks()
            runner(output)
            runs[name].append(Timing(*(end - begin for begin, end in zip(start, clocks(), strict=True))))
    return {name: Timing(*map(statistics.median, zip(*times, strict=True))) for name, times in runs.items()}


def compare(case: Case, rows: int, program: Path, arguments: argparse.Namespace) -> bool:
    folder = program.parent
    table = folder / "input.csv"
    write_input(table, case, rows, None if arguments.all_digits else 6)
    with duckdb.connect(config={"threads": len(os.sched_getaffinity(0))}) as database:
        database.execute("set enable_progress_bar = false")
        database.read_csv(str(table)).create_view("input")
        runners: dict[str, Runner] = {
            "fluxc": lambda output: subprocess.run(
                [program, case.function, "--batch", table, "-o", output, "--no-progress"], check=True
            ),
            "DuckDB": lambda output: database.sql(case.sql).write_csv(str(output)),
            "Polars": lambda output: case.polars(pl.scan_csv(table)).sink_csv(output),
        }
        timings = time_runners(runners, folder, arguments.repeats)
    peers = ("DuckDB", "Polars")
    ratio = min(timings[peer].wall for peer in peers) / timings["fluxc"].wall
    processor_ratio = min(timings[peer].processor for peer in peers) / timings["fluxc"].processor
    difference = max(largest_difference(folder / "fluxc.csv", folder / f"{peer}.csv") for peer in peers)
    times = " | ".join(f"{timing.wall:.2f} s" for timing in timings.values())
    ratios = f"{ratio:.1f} | {processor_ratio:.1f}"
    size = f"{table.stat().st_size / 1e6:,.0f} MB"
    print(f"| {case.function} | {rows:,} | {size} | {times} | {ratios} | {difference:.0e} |", flush=True)
    return ratio >= TARGET_RATIO and difference <= TOLERANCE


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fluxc", type=Path, required=True)
    parser.add_argument("--rows", type=int, nargs="+", default=[2_000_000, 20_000_000])
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--all-digits", action="store_true", help="write inputs in full, not to 6 decimals")
    arguments = parser.parse_args()

    print(f"DuckDB {duckdb.__version__}, Polars {pl.__version__}, {len(os.sched_getaffinity(0))} cores\n")
    print("| Formula | Rows | Input | fluxc | DuckDB | Polars | Ratio | Ratio of CPU time | Difference |")
    print("|---" * 9 + "|")
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "formulas"
        subprocess.run([arguments.fluxc, Path(__file__).with_name("formulas.flx"), "-o", program], check=True)
        passed = [compare(case, rows, program, arguments) for case in CASES for rows in arguments.rows]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
