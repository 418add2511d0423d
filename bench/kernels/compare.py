"""Generates, checks and times each model with fluxc and with its peers, and prints Markdown tables."""

import argparse
import ctypes
import math
import random
import re
import resource
import statistics
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import numpy as np
from models import MODELS, Model
from numpy.typing import NDArray

HERE = Path(__file__).resolve().parent
PEERS = ["SymForce", "wrenfold", "CasADi", "SymEngine", "SymPy"]
JET = "ceres::Jet"
POINTS = 256
TURNS = 500
TURN_SECONDS = 0.001
ENTRY_POINTS = """#include "{name}.hpp"
extern "C" void run(const double* in, double* out) {{ {name}::kernel({arguments}); }}
#ifdef FLUXION_LIBMVEC
extern "C" void run_many(const double* const* in, double* const* out, size_t count) {{
  {name}::kernel_many(in, out, count);
}}
#endif
"""
Array: TypeAlias = NDArray[np.float64]


@dataclass
class Entry:
    library: Path
    operations: int
    generation_seconds: float
    nanoseconds: float = math.inf


@dataclass
class Builder:
    fluxc: Path
    folder: Path
    command: list[str]
    reuse: bool

    def compile(self, source: Path, name: str, *options: str) -> Path:
        library = self.folder / f"{name}.so"
        subprocess.run(
            [*self.command, *options, "-shared", "-fPIC", source, "-o", library, "-lm"], check=True
        )
        return library

    def count_operations(self, source: Path) -> int:
        """Arithmetic and calls of the maths library in Clang's scalar code."""
        options = ["-O1", "-ffp-contract=off", "-fno-math-errno", "-S", "-emit-llvm"]
        options += ["-DEIGEN_DONT_VECTORIZE", "-DFLUXION_LIBM_ONLY"]
        code = subprocess.check_output(["clang++", *self.command[1:], *options, source, "-o", "-"], text=True)
        return len(
            re.findall(
                r"= f(?:add|sub|mul|div) |call (?:double|void) @(?:llvm\.(?:\w+)\.f64|[a-z]\w*)\(", code
            )
        )

    def ours(self, model: Model) -> Entry:
        header = self.folder / f"{model.name}.hpp"
        command: list[Path | str] = [
            self.fluxc,
            HERE / "models" / f"{model.name}.flx",
            "--emit",
            "header",
            "-o",
            header,
        ]
        seconds = min(processor_seconds(command) for _ in range(3))
        source = self.folder / f"{model.name}_fluxc.cpp"
        source.write_text(ENTRY_POINTS.format(name=model.name, arguments=model.arguments))
        return Entry(
            self.compile(source, source.stem, "-DFLUXION_LIBMVEC"), self.count_operations(source), seconds
        )

    def peer(self, peer: str, model: Model) -> Entry:
        name = f"{model.name}_{peer.replace(':', '_')}"
        record = self.folder / f"{name}.txt"
        if not (self.reuse and record.exists()):
            source = HERE / "jet_reprojection.cpp" if peer == JET else self.folder / f"{name}.cpp"
            generate = [sys.executable, str(HERE / "generate.py"), peer, model.name, str(source)]
            seconds = "nan" if peer == JET else subprocess.check_output(generate, text=True).split()[-1]
            self.compile(source, name)
            record.write_text(f"{0 if peer == JET else self.count_operations(source)} {seconds}")
        operations, seconds = record.read_text().split()
        return Entry(self.folder / f"{name}.so", int(operations), float(seconds))


def processor_seconds(command: list[Path | str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def aligned(rows: int, columns: int) -> Array:
    """Each row starts a cache line, as Eigen needs; an odd stride keeps rows out of one cache set."""
    stride = (-(-columns // 8) | 1) * 8
    memory = np.zeros(rows * stride + 8)
    start = -memory.ctypes.data % 64 // 8
    return memory[start : start + rows * stride].reshape(rows, stride)[:, :columns]


def address(array: Array) -> ctypes.c_void_p:
    return ctypes.c_void_p(array.ctypes.data)


def row_pointers(array: Array) -> "ctypes.Array[ctypes.c_void_p]":
    return (ctypes.c_void_p * len(array))(*(row.ctypes.data for row in array))


def require_equal(name: str, values: Array, expected: Array) -> None:
    scale = np.abs(expected).max(axis=1, keepdims=True)
    if not np.all(np.abs(values - expected) <= 1e-9 * np.abs(expected) + 1e-12 * scale):
        sys.exit(f"{name} does not give the values that fluxc's scalar form gives")


def measure(model: Model, entries: dict[str, Entry], timer: ctypes.CDLL) -> float:
    """Checks all values, sets each entry's time a call, and returns that of `_many` a point."""
    draw = random.Random(1)
    points = aligned(POINTS, model.inputs)
    points[:] = [model.sample(draw) for _ in range(POINTS)]
    size = ctypes.c_size_t
    results = {name: aligned(POINTS, model.outputs) for name in entries}
    runs: dict[str, Callable[[int], float]] = {}

    def scalar_run(name: str) -> Callable[[int], float]:
        run = ctypes.CDLL(str(entries[name].library)).run
        for point, result in zip(points, results[name], strict=True):
            run(address(point), address(result))
        require_equal(f"{model.name} by {name}", results[name], results["fluxc"])
        arguments = (run, address(points), size(points.strides[0] // 8), address(scratch), size(POINTS))
        return lambda rounds: float(timer.time_points(*arguments, size(rounds)))

    scratch = aligned(1, model.outputs)
    runs.update({name: scalar_run(name) for name in entries})
    columns_in, columns_out = aligned(model.inputs, POINTS), aligned(model.outputs, POINTS)
    columns_in[:] = points.T
    many = (
        ctypes.CDLL(str(entries["fluxc"].library)).run_many,
        row_pointers(columns_in),
        row_pointers(columns_out),
    )

    def run_many(rounds: int) -> float:
        return float(timer.time_arrays(*many, size(POINTS), size(rounds)))

    run_many(1)
    require_equal(f"{model.name} by _many", columns_out.T, results["fluxc"])

    for name, nanoseconds in best_times(runs).items():
        entries[name].nanoseconds = nanoseconds
    # Apart from the others, since wide vectors lower some processors' clock for whatever runs next.
    return best_times({"many": run_many})["many"]


def best_times(runs: dict[str, Callable[[int], float]]) -> dict[str, float]:
    """Nanoseconds a point. The runs take short turns, so that a busy machine slows them alike."""
    rounds = {name: math.ceil(TURN_SECONDS / min(run(1), run(1))) for name, run in runs.items()}
    turns = [{name: run(rounds[name]) / rounds[name] for name, run in runs.items()} for _ in range(TURNS)]
    return {name: min(turn[name] for turn in turns) / POINTS * 1e9 for name in runs}


def print_table(
    title: str, results: dict[str, dict[str, Entry]], cell: Callable[[Entry], str], names: list[str]
) -> None:
    print(f"\n| {title} | " + " | ".join(names) + " |\n|---|" + "---:|" * len(names))
    for model, entries in results.items():
        print(
            f"| {model} | "
            + " | ".join(cell(entries[name]) if name in entries else "" for name in names)
            + " |"
        )


def report(results: dict[str, dict[str, Entry]], many: dict[str, float]) -> None:
    names = ["fluxc", *PEERS]
    print_table("ns a call", results, lambda entry: f"{entry.nanoseconds:.1f}", [*names, JET])
    print_table("Operations", results, lambda entry: str(entry.operations), names)
    print_table("Seconds to generate", results, lambda entry: f"{entry.generation_seconds:.3f}", names)
    print("\n| Times faster | than the fastest peer | `_many` than a call | to generate than SymForce |")
    print("|---|---:|---:|---:|")
    leads = []
    for model, entries in results.items():
        ours = entries["fluxc"]
        leads.append(
            min(entry.nanoseconds for entry in entries.values() if entry is not ours) / ours.nanoseconds
        )
        generation = entries["SymForce"].generation_seconds / ours.generation_seconds
        print(f"| {model} | {leads[-1]:.2f} | {ours.nanoseconds / many[model]:.2f} | {generation:.0f} |")
    print(f"| geometric mean | {statistics.geometric_mean(leads):.2f} | | |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "models", nargs="*", help="by default, all of: " + ", ".join(model.name for model in MODELS)
    )
    parser.add_argument("--fluxc", type=Path, default=HERE.parents[1] / "build" / "fluxc")
    parser.add_argument("--folder", type=Path, default=HERE.parents[1] / "build" / "bench" / "kernels")
    parser.add_argument("--cxx", default="clang++")
    parser.add_argument("--flags", default="-O3 -march=native", help="for every contestant")
    parser.add_argument(
        "--reuse", action="store_true", help="keep the peers' code and generation times of the last run"
    )
    options = parser.parse_args()
    if unknown := set(options.models) - {model.name for model in MODELS}:
        parser.error(f"no such model: {', '.join(sorted(unknown))}")

    options.folder.mkdir(parents=True, exist_ok=True)
    wrenfold_headers = Path(sys.prefix) / "include" / "site" / f"python{sysconfig.get_python_version()}"
    command = [options.cxx, "-std=c++17", "-DNDEBUG", "-w", *options.flags.split()]
    command += ["-I/usr/include/eigen3", f"-I{wrenfold_headers}"]
    builder = Builder(options.fluxc, options.folder.resolve(), command, options.reuse)
    timer = ctypes.CDLL(str(builder.compile(HERE / "timer.cpp", "timer")))
    timer.time_points.restype = timer.time_arrays.restype = ctypes.c_double

    results, many = {}, {}
    for model in MODELS:
        if model.name in options.models or not options.models:
            print(f"{model.name}...", file=sys.stderr)
            peers = [*PEERS, JET] if model.name == "reprojection" else PEERS
            entries = {peer: builder.peer(peer, model) for peer in peers}
            results[model.name] = {"fluxc": builder.ours(model), **entries}
            many[model.name] = measure(model, results[model.name], timer)
    report(results, many)


if __name__ == "__main__":
    main()
