"""Measures what a small program costs to build and to start, and how time grows with a program's size.

Usage: bench/core/compiler.py FLUXC
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

Command = Sequence[str | Path]
SAMPLES = Path(__file__).resolve().parents[2] / "samples"


def seconds(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def compare(title: str, ours: Command, other: Command, rounds: int) -> None:
    """Alternates the two, so that a busy machine slows both alike."""
    pairs = [(seconds(ours), seconds(other)) for _ in range(rounds)]
    first, second = (statistics.median(times) for times in zip(*pairs, strict=True))
    print(f"{title}: {1000 * first:.1f} ms against {1000 * second:.1f} ms, ratio {first / second:.2f}")


def long_sum(size: int) -> str:
    return " + ".join(f"{k % 7 + 1}*x{k}" for k in range(size)) + "\n"


def many_lines(size: int) -> str:
    lines = (f"a{k} := a{k - 1} + {k}\na{k}*x + 1\n" for k in range(1, size // 2))
    return "a0 := 0\n" + "".join(lines)


def compare_growth(fluxc: Path, folder: Path, title: str, program: Callable[[int], str]) -> None:
    large, small = folder / "large.flx", folder / "small.flx"
    large.write_text(program(100_000))
    small.write_text(program(10_000))
    compare(f"run {title}, 100,000 against 10,000", [fluxc, "run", large], [fluxc, "run", small], 3)
    output = ["-o", str(folder / "grown")]
    compare(f"build {title}, likewise", [fluxc, large, *output], [fluxc, small, *output], 3)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    fluxc = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "empty.cpp").write_text("int main() {}\n")
        (folder / "lines.flx").write_text("f(x) := sin(x)^2\nf'\n1/3 + 1/6\n")
        (folder / "one_export.flx").write_text("export f(x, y, t) := ln(x/y)*exp(-t) + sin(x)*sqrt(t)\n")
        empty, program = folder / "empty", folder / "program"
        build_empty: Command = ["clang++", "-O2", "-static", folder / "empty.cpp", "-o", empty]
        for source in (folder / "lines.flx", folder / "one_export.flx", SAMPLES / "projectile.flx"):
            compare(
                f"build {source.name}, against empty C++", [fluxc, source, "-o", program], build_empty, 11
            )
        print(f"size: {program.stat().st_size / 1e6:.2f} MB")
        compare("start and one call, against empty C++", [program, "range", "20", "1"], [empty], 301)
        compare_growth(fluxc, folder, "a sum of terms", long_sum)
        compare_growth(fluxc, folder, "a file of lines", many_lines)


if __name__ == "__main__":
    main()
