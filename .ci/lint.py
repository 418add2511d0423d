"""Checks the sources with clang-format, clang-tidy, ruff and mypy. Run it as ./dev lint."""

import argparse
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
PASSED = BUILD / "tidy-passed"
CLANG_FORMAT = str(Path(sys.executable).with_name("clang-format"))
CPP_SUFFIXES = {".cpp", ".hpp", ".c", ".h"}


def sources() -> list[Path]:
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    names = subprocess.run(listing, cwd=ROOT, check=True, capture_output=True, text=True).stdout
    return sorted(ROOT / name for name in names.split("\0") if (ROOT / name).is_file())


def succeeds(command: list[str], files: list[Path]) -> bool:
    return not files or subprocess.run([*command, *files], cwd=ROOT).returncode == 0


def object_files() -> dict[Path, Path]:
    objects = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        objects[Path(entry["file"])] = Path(entry["directory"], words[words.index("-o") + 1])
    return objects


def own_headers() -> str:
    """A pattern for the headers in the source folders, and not those that the build generates."""
    folders = [re.escape(path.name) for path in ROOT.iterdir() if path.is_dir() and path != BUILD]
    return f"^{re.escape(str(ROOT))}/({'|'.join(folders)})/"


def is_tidy(source: Path, compiled: Path | None) -> bool:
    """A file that passed is not checked again until it, its object code or the checks change."""
    if compiled is None or not compiled.exists():
        print(f"{source}: the build does not compile it, so clang-tidy cannot check it", flush=True)
        return False
    contents = (path.read_bytes() for path in (ROOT / ".clang-tidy", source, compiled))
    stamp = PASSED / hashlib.sha256(b"".join(contents)).hexdigest()
    if stamp.exists():
        return True
    command: list[str | Path] = [
        "clang-tidy",
        "-p",
        BUILD,
        "--quiet",
        "--header-filter",
        own_headers(),
        source,
    ]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode == 0:
        stamp.touch()
    else:
        print(done.stdout or done.stderr, flush=True)
    return done.returncode == 0


def all_tidy(files: list[Path], jobs: int) -> bool:
    PASSED.mkdir(exist_ok=True)
    objects = object_files()
    with ThreadPoolExecutor(jobs) as pool:
        return all(list(pool.map(lambda source: is_tidy(source, objects.get(source)), files)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--format", action="store_true", help="format in place, and check nothing")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    files = [path.resolve() for path in options.files] or sources()
    cpp = [path for path in files if path.suffix in CPP_SUFFIXES]
    python = [path for path in files if path.suffix == ".py"]
    module = [sys.executable, "-m"]
    if options.format:
        formatted = succeeds([CLANG_FORMAT, "-i"], cpp) and succeeds([*module, "ruff", "format"], python)
        return 0 if formatted else 1

    typed = [path for path in python if not path.is_relative_to(ROOT / "tests")]
    # Scripts import their neighbours, so each folder is checked on its own.
    folders = sorted({path.parent for path in typed})
    results = {
        "clang-format": succeeds([CLANG_FORMAT, "--dry-run", "-Werror"], cpp),
        "ruff": succeeds([*module, "ruff", "check"], python)
        and succeeds([*module, "ruff", "format", "--check"], python),
        "mypy": all([succeeds([*module, "mypy"], [p for p in typed if p.parent == f]) for f in folders]),
        "clang-tidy": all_tidy([path for path in cpp if path.suffix in {".cpp", ".c"}], options.jobs),
    }
    for tool, passed in results.items():
        print(f"{tool}: {'passed' if passed else 'FAILED'}")
    return 0 if all(results.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
