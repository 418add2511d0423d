"""Measures the largest error of the functions that --batch runs, at each instruction set, against mpmath."""

import argparse
import math
import random
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import mpmath

LEVELS = {"none": "fpu", "sse2": "sse2", "avx2": "avx2", "avx512": "avx512f"}


@dataclass(frozen=True)
class Function:
    formula: str
    exact: Callable[[mpmath.mpf], mpmath.mpf]
    low: float
    high: float


FUNCTIONS = (
    Function("sqrt(x)", mpmath.sqrt, 0, 1e6),
    Function("exp(x)", mpmath.exp, -700, 700),
    Function("ln(x)", mpmath.ln, 0, 1e6),
    Function("x^1.7", lambda x: x ** mpmath.mpf(1.7), 0, 1e6),
    Function("sin(x)", mpmath.sin, -1e6, 1e6),
    Function("cos(x)", mpmath.cos, -1e6, 1e6),
    Function("tan(x)", mpmath.tan, -1e6, 1e6),
    Function("arcsin(x)", mpmath.asin, -1, 1),
    Function("arccos(x)", mpmath.acos, -1, 1),
    Function("arctan(x)", mpmath.atan, -1e6, 1e6),
    Function("sinh(x)", mpmath.sinh, -700, 700),
    Function("cosh(x)", mpmath.cosh, -700, 700),
    Function("tanh(x)", mpmath.tanh, -20, 20),
    Function("erf(x)", mpmath.erf, -6, 6),
)


def arguments_for(function: Function, count: int) -> list[float]:
    """Half are spread evenly, and half over the orders of magnitude."""
    generator = random.Random(1)
    return [
        generator.uniform(function.low, function.high) * 10 ** (-generator.uniform(0, 9) * (index % 2))
        for index in range(count)
    ]


def largest_error(command: list[str], points: list[float], exact: list[mpmath.mpf]) -> float:
    """In units of the last place."""
    table = "x\n" + "".join(f"{point!r}\n" for point in points)
    output = subprocess.run(command, input=table, capture_output=True, text=True, check=True).stdout
    return max(
        float(abs(float(text) - value) / math.ulp(float(value)))
        for text, value in zip(output.split()[1:], exact, strict=True)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fluxc", type=Path, required=True)
    parser.add_argument("--points", type=int, default=20_000)
    arguments = parser.parse_args()
    mpmath.mp.prec = 100
    flags = Path("/proc/cpuinfo").read_text().split()
    levels = [level for level, flag in LEVELS.items() if flag in flags or level == "none"]

    print("| Function | Arguments | " + " | ".join(f"`{level}`" for level in levels) + " |")
    print("|---" * (2 + len(levels)) + "|")
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "functions"
        source = program.with_suffix(".flx")
        source.write_text("".join(f"export f{n}(x) := {f.formula}\n" for n, f in enumerate(FUNCTIONS)))
        subprocess.run([arguments.fluxc, source, "-o", program], check=True)
        for index, function in enumerate(FUNCTIONS):
            points = arguments_for(function, arguments.points)
            exact = [function.exact(mpmath.mpf(point)) for point in points]
            command = [str(program), f"f{index}", "--batch", "-", "--simd"]
            errors = " | ".join(f"{largest_error([*command, level], points, exact):.2f}" for level in levels)
            print(f"| `{function.formula}` | {function.low:g} to {function.high:g} | {errors} |", flush=True)


if __name__ == "__main__":
    main()
