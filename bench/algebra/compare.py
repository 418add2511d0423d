#!/usr/bin/env python3
"""Puts the problems in this folder to fluxc, SymPy and Maxima, and lists where they disagree.

    bench/algebra/compare.py build/fluxc [limits|series|algebra ...]

Needs `maxima`, and the packages in requirements.txt. Answers are compared by their values at sample points
with positive parameters, and factorisations also by their number of factors. The status is 1 if fluxc fails
a problem, or if a disagreement has no verdict after a semicolon in the problem's line.
"""

import argparse
import random
import re
import signal
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import sympy
from sympy.parsing.sympy_parser import convert_xor, parse_expr, standard_transformations

SECONDS = 10
NO_LIMIT = sympy.Symbol("no_limit")
X = sympy.Symbol("x", real=True)
NAMES = {name: sympy.Symbol(name, positive=True) for name in "abcyz"} | {"x": X}

Answer = Any  # A SymPy formula or matrix; None where a system gives no answer.


@dataclass(frozen=True)
class Problem:
    operation: str
    formula: str
    point: str = "0"
    side: str = ""
    order: int = 0
    verdict: str = ""

    def __str__(self) -> str:
        return as_fluxion(self)


def read_problems(kind: str) -> list[Problem]:
    problems = []
    for line in (Path(__file__).parent / f"{kind}.txt").read_text().splitlines():
        if line.startswith("#"):
            continue
        text, _, verdict = line.partition(" ; ")
        cells = text.split(" @ ")
        if kind == "limits":
            point = cells[1].rstrip("+-")
            problems.append(Problem("limit", cells[0], point, cells[1][len(point) :], verdict=verdict))
        elif kind == "series":
            operation = "series" if len(cells) > 3 else "taylor"
            problems.append(Problem(operation, cells[0], cells[1], order=int(cells[2]), verdict=verdict))
        else:
            problems.append(Problem(cells[0], cells[1], verdict=verdict))
    return problems


def translate(text: str, words: dict[str, str]) -> str:
    """From Fluxion to a notation with `abs`, `asin` and nested lists."""
    if text.startswith("["):
        rows = [re.sub(r"(?<![-+ ]) (?![-+] )", ", ", row.strip()) for row in text[1:-1].split(" | ")]
        text = words["[]"].format(", ".join(f"[{row}]" for row in rows))
    text = re.sub(r"\|([^|]+)\|", r"abs(\1)", text)
    text = re.sub(r"(\d)i\b", r"\1*i", text).replace("arc", "a")
    return re.sub(r"[A-Za-z]\w*", lambda match: words.get(match[0], match[0]), text)


def parse(text: str) -> Answer:
    return parse_expr(text, dict(NAMES), (*standard_transformations, convert_xor))


def from_fluxion(text: str) -> Answer:
    words = {"euler": "E", "i": "I", "infinity": "oo", "abs": "Abs", "[]": "Matrix([{}])"}
    return parse(translate(text, words))


def as_fluxion(problem: Problem) -> str:
    if problem.operation == "limit":
        return f"limit({problem.formula}, x -> {problem.point}{problem.side})"
    if problem.operation in ("taylor", "series"):
        return f"{problem.operation}({problem.formula}, x -> {problem.point}, {problem.order})"
    if problem.operation == "inverse":
        return f"{problem.formula}^-1"
    return f"{problem.operation}({problem.formula})"


def ask_fluxc(fluxc: str, problem: Problem) -> Answer:
    command = [fluxc, "-e", as_fluxion(problem)]
    text = subprocess.run(command, capture_output=True, text=True, timeout=SECONDS).stdout.strip()
    if text.startswith("Undefined: There is no limit"):
        return NO_LIMIT
    return None if not text or "->" in text or ":" in text else from_fluxion(text)


def sympy_limit(formula: Answer, point: Answer, side: str) -> Answer:
    sides = side or ("+" if point.is_infinite else "+-")
    values = [sympy.limit(formula, X, point, direction) for direction in sides]
    if any(value.has(sympy.Limit) for value in values):
        return None
    sides_differ = values[0] != values[-1] and sympy.simplify(values[0] - values[-1]) != 0
    return NO_LIMIT if values[0].has(sympy.AccumBounds) or sides_differ else values[0]


def ask_sympy(problem: Problem) -> Answer:
    formula, point = from_fluxion(problem.formula), from_fluxion(problem.point)
    if problem.operation == "limit":
        return sympy_limit(formula, point, problem.side)
    if problem.operation in ("taylor", "series"):
        step = sympy.Dummy("h", positive=True)
        near = formula.subs(X, 1 / step if point.is_infinite else point + step)
        terms = sympy.Add.make_args(sympy.series(near, step, 0, problem.order + 1).removeO().expand())
        kept = [term for term in terms if term.as_coeff_exponent(step)[1] <= problem.order]
        return sympy.Add(*kept).subs(step, 1 / X if point.is_infinite else X - point)
    if problem.operation == "inverse":
        return formula.inv()
    return getattr(sympy, problem.operation)(formula)


def as_maxima(problem: Problem) -> str:
    words = {"ln": "log", "pi": "%pi", "i": "%i", "infinity": "inf", "[]": "matrix({})"}
    words |= {"digamma": "psi[0]", "Ei": "expintegral_ei", "Si": "expintegral_si"}
    formula, point = (translate(text, words) for text in (problem.formula, problem.point))
    if problem.operation == "limit":
        side = {"": "", "+": ", plus", "-": ", minus"}[problem.side]
        return f"limit({formula}, x, {point.replace('-inf', 'minf')}{side})"
    if problem.operation in ("taylor", "series"):
        return f"ratdisrep(taylor({formula}, x, {point}, {problem.order}))"
    patterns = {"simplify": "trigsimp(ratsimp({}))", "det": "determinant({})", "inverse": "args(invert({}))"}
    return patterns.get(problem.operation, problem.operation + "({})").format(formula)


def ask_maxima(problem: Problem) -> Answer:
    program = f'linel: 100000$ assume(a > 0, b > 0)$ print("ANSWER", string({as_maxima(problem)}))$'
    command = ["maxima", "--very-quiet", f"--batch-string={program}"]
    output = subprocess.run(command, input="", capture_output=True, text=True, timeout=SECONDS).stdout
    found = re.search(r"^ANSWER (.*)", output, re.MULTILINE)
    if not found or "limit" in found[1] or "'" in found[1]:
        return None
    text = found[1].strip()
    if text in ("und", "ind", "infinity"):
        return NO_LIMIT
    words = {"%e": "E", "%pi": "pi", "%i": "I", "%gamma": "EulerGamma", "inf": "oo", "minf": "-oo"}
    text = re.sub(r"%?[a-z]+", lambda match: words.get(match[0], match[0]), text)
    return parse(f"Matrix({text})" if text.startswith("[") else text)


def patiently(ask: Callable[[Problem], Answer], problem: Problem) -> Answer:
    """Any failure of a system, or a long silence, counts as no answer."""

    def give_up(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(SECONDS + 1)
    try:
        return ask(problem)
    except Exception:
        return None
    finally:
        signal.alarm(0)


def count_factors(formula: Answer) -> int:
    powers = (factor.as_base_exp() for factor in sympy.Mul.make_args(formula))
    return sum(abs(int(exponent)) for base, exponent in powers if not base.is_number)


def agree(problem: Problem, ours: Answer, theirs: Answer) -> bool:
    if isinstance(ours, sympy.MatrixBase):
        return all(agree(problem, a, b) for a, b in zip(ours, theirs, strict=True))
    if any(answer.has(NO_LIMIT, sympy.oo, -sympy.oo, sympy.zoo, sympy.nan) for answer in (ours, theirs)):
        return bool(ours == theirs)
    if problem.operation == "factor" and count_factors(ours) != count_factors(theirs):
        return False
    generator = random.Random(1)
    for _ in range(3):
        values = {name: sympy.Rational(generator.randrange(100, 900), 997) for name in NAMES.values()}
        a, b = (answer.subs(values).evalf(50) for answer in (ours, theirs))
        if not (a - b).is_number or abs(a - b) > 1e-35 * (1 + abs(a)):
            return False
    return True


def compare(fluxc: str, kind: str) -> bool:
    problems = read_problems(kind)
    counts: Counter[str] = Counter()
    for problem in problems:
        ours = patiently(lambda asked: ask_fluxc(fluxc, asked), problem)
        counts["fluxc answers"] += ours is not None
        if ours is None:
            print(f"{problem}: fluxc has no answer")
            continue
        confirmed = False
        for peer, ask in (("SymPy", ask_sympy), ("Maxima", ask_maxima)):
            theirs = patiently(ask, problem)
            if theirs is None:
                counts[f"{peer} has no answer"] += 1
            elif agree(problem, ours, theirs):
                counts[f"{peer} agrees"] += 1
                confirmed = True
            else:
                counts[f"{peer} disagrees"] += 1
                counts["unsettled"] += not problem.verdict
                print(f"{problem}\n  fluxc: {ours}\n  {peer}: {theirs}\n  {problem.verdict or 'UNSETTLED'}")
        if not confirmed and not problem.verdict:
            counts["unsettled"] += 1
            print(f"{problem}: no peer confirms {ours}")
    print(
        f"{kind}, {len(problems)} problems:", ", ".join(f"{what} {n}" for what, n in sorted(counts.items()))
    )
    return counts["fluxc answers"] == len(problems) and counts["unsettled"] == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("fluxc")
    parser.add_argument("kinds", nargs="*", default=["limits", "series", "algebra"])
    arguments = parser.parse_args()
    outcomes = [compare(arguments.fluxc, kind) for kind in arguments.kinds]
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
