#!/usr/bin/env python3
"""Puts the equations, sums and inverses in this folder to fluxc, SymPy and Maxima.

    bench/algebra/compare_solving.py build/fluxc [equations|sums|inverses ...]

Needs `maxima`, and the packages in requirements.txt. Every answer is turned into numbers: the roots up to 10
from 0, the truth of an inequality on a grid, or a sum's values. A disagreement is settled by substituting the
disputed numbers, or by adding the terms up. The status is 1 if fluxc has no answer or loses a dispute.
"""

import argparse
import functools
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mpmath
import sympy
from compare import SECONDS, Problem, X, from_fluxion, parse, patiently, translate

REACH = 10
GRID = [sympy.Rational(step, 4) + shift for step in range(-36, 37) for shift in (0, sympy.Rational(1, 13))]
K, N = sympy.symbols("k n", integer=True, positive=True)
SAMPLE = sympy.Rational(3, 7)
SIZES = range(2, 8)

Formula = Any
Numbers = list[float] | None


@dataclass(frozen=True)
class Question:
    """How each system answers one problem, and whether its answer is right given another one."""

    fluxc: Callable[[], Numbers]
    sympy: Callable[[], Numbers]
    maxima: Callable[[], Numbers]
    is_right: Callable[[list[float], list[float]], bool]


def run_fluxc(fluxc: str, lines: list[str]) -> list[str]:
    command = [fluxc, "-e", "\n".join(lines)]
    return subprocess.run(command, capture_output=True, text=True, timeout=SECONDS).stdout.splitlines()


def run_maxima(setup: str, query: str) -> str:
    program = f'linel: 100000$ {setup} print("ANSWER", string({query}))$'
    command = ["maxima", "--very-quiet", f"--batch-string={program}"]
    output = subprocess.run(command, input="", capture_output=True, text=True, timeout=SECONDS).stdout
    return str(re.findall(r"^ANSWER (.*)", output, re.MULTILINE)[0]).strip()


def to_maxima(text: str) -> str:
    return translate(text, {"ln": "log", "pi": "%pi"})


def from_maxima(text: str) -> Formula:
    words = {"%e": "E", "%pi": "pi", "%i": "I", "%gamma": "EulerGamma", "inf": "oo", "minf": "-oo"}
    words |= {"%phi": "GoldenRatio", "lambert_w": "LambertW", "abs": "Abs"}
    text = re.sub(r"psi\[(\d+)\]\(", r"polygamma(\1, ", re.sub(r"%z\d+", "k", text))
    return parse(re.sub(r"%?[a-z_]+", lambda match: words.get(match[0], match[0]), text))


def with_indices(formula: Formula) -> Formula:
    return formula.subs({sympy.Symbol("k"): K, sympy.Symbol("n"): N})


def real_value(formula: Formula) -> float | None:
    value = complex(formula.evalf(30))
    return value.real if abs(value.imag) < 1e-7 else None


def close(a: float, b: float) -> bool:
    return a == b or abs(a - b) <= 1e-7 * (1 + min(abs(a), abs(b)))


def same(a: list[float], b: list[float]) -> bool:
    return len(a) == len(b) and all(map(close, a, b))


def roots_in_reach(values: list[float | None]) -> list[float]:
    found = sorted(value for value in values if value is not None and abs(value) <= REACH)
    return [value for index, value in enumerate(found) if index == 0 or not close(found[index - 1], value)]


def members(family: Formula, index: Formula) -> list[float | None]:
    return [real_value(family.subs(index, step)) for step in (range(-30, 31) if family.has(index) else [0])]


def points_of(solutions: Formula) -> list[float | None]:
    if isinstance(solutions, sympy.Union):
        return [point for part in solutions.args for point in points_of(part)]
    if isinstance(solutions, sympy.Complement):
        removed = roots_in_reach(points_of(solutions.args[1]))
        return [
            p for p in roots_in_reach(points_of(solutions.args[0])) if not any(close(p, q) for q in removed)
        ]
    if isinstance(solutions, sympy.Intersection) and sympy.Reals in solutions.args:
        return points_of(next(part for part in solutions.args if part != sympy.Reals))
    if isinstance(solutions, sympy.ImageSet):
        return members(solutions.lamda.expr, solutions.lamda.variables[0])
    if not isinstance(solutions, sympy.FiniteSet) and solutions != sympy.EmptySet:
        raise ValueError("not solved")
    return [real_value(point) for point in solutions]


def maxima_roots(equation: str) -> list[float]:
    text = run_maxima("load(to_poly_solve)$", f"args(to_poly_solve({to_maxima(equation)}, x))")
    if not re.fullmatch(r"\[(\[x = [^\]]*\],?)*\]", text) or re.search(r"= [^\]]*\bx\b", text):
        raise ValueError("not solved")
    values = [from_maxima(value) for value in re.findall(r"\[x = ([^\]]*)\]", text)]
    return roots_in_reach([point for value in values for point in members(value, sympy.Symbol("k"))])


@functools.cache
def evaluator_of(formula: Formula) -> Callable[[Any], Any]:
    """Gives the values of the formula's divisors, and of all its parts with the whole last."""
    parts = list(sympy.postorder_traversal(formula))
    divisors = [part.base for part in parts if part.is_Pow and part.exp.is_negative]
    evaluate: Callable[[Any], Any] = sympy.lambdify(X, (divisors, parts), "mpmath")
    return evaluate


def value_if_real(formula: Formula, point: Formula) -> Any:
    """Nothing if any part of the formula is not a real number there."""
    try:
        divisors, parts = evaluator_of(formula)(mpmath.mpf(sympy.Float(point, 50)))
    except ZeroDivisionError:
        return None
    real = all(mpmath.isfinite(value) and mpmath.im(value) == 0 for value in parts)
    return parts[-1] if real and all(abs(value) > 1e-12 for value in divisors) else None


def is_root(difference: Formula, point: float) -> bool:
    value = value_if_real(difference, point)
    return value is not None and bool(abs(value) < 1e-6)


def sides_of(relation: str) -> tuple[Formula, str]:
    left, sign, right = re.split(r" (=|<=|>=|<|>) ", relation)
    return sympy.Add(from_fluxion(left), -from_fluxion(right), evaluate=False), sign


def judge_roots(difference: Formula) -> Callable[[list[float], list[float]], bool]:
    def is_right(own: list[float], other: list[float]) -> bool:
        missed = [point for point in other if not any(close(point, mine) for mine in own)]
        return all(is_root(difference, point) for point in own) and not any(
            is_root(difference, p) for p in missed
        )

    return is_right


def equation(fluxc: str, text: str) -> Question:
    difference, _ = sides_of(text)

    def ours() -> Numbers:
        lines = run_fluxc(fluxc, [f"S := solve({text}, x)", "S", *(f"approx(S_{j})" for j in range(90))])
        numbers = [float(line) for line in lines[1:] if not line.startswith("Undefined")]
        return None if "x in" in lines[0] else roots_in_reach([*numbers])

    def theirs() -> Numbers:
        return roots_in_reach(points_of(sympy.solveset(difference.doit(), X, sympy.Reals)))

    return Question(ours, theirs, lambda: maxima_roots(text), judge_roots(difference))


def inequality(fluxc: str, text: str) -> Question:
    difference, sign = sides_of(text)

    def ours() -> Numbers:
        lines = run_fluxc(fluxc, [f"S := solve({text}, x)", "S", *(f"{point} in S" for point in GRID)])
        return None if text in lines[0] else [float(["False", "True"].index(line)) for line in lines[1:]]

    def theirs() -> Numbers:
        solutions = sympy.solveset(sympy.Rel(difference.doit(), 0, sign), X, sympy.Reals)
        return None if solutions.has(sympy.ConditionSet) else [float(point in solutions) for point in GRID]

    def maxima() -> Numbers:
        answer = run_maxima("load(solve_rat_ineq)$", f"solve_rat_ineq({to_maxima(text)})")
        ways = [
            from_maxima(re.sub(r"x = ([^,\]]*)", r"Eq(x, \1)", way))
            for way in re.findall(r"\[[^\[\]]+\]", answer)
        ]
        return [float(any(all(part.subs(X, point) for part in way) for way in ways)) for point in GRID]

    def is_right(own: list[float], _: list[float]) -> bool:
        values = [value_if_real(difference, point) for point in GRID]
        return own == [
            float(value is not None and bool(sympy.Rel(round(float(value), 12), 0, sign))) for value in values
        ]

    return Question(ours, theirs, maxima, is_right)


def relation(fluxc: str, text: str) -> Question:
    return (equation if " = " in text else inequality)(fluxc, text)


def repetition(fluxc: str, text: str) -> Question:
    operation, first, written = text.split(" @ ")
    endless, adds = operation.startswith("i"), operation.endswith("sum")
    term = with_indices(from_fluxion(written))

    def values(formula: Formula) -> Numbers:
        formula = with_indices(formula).subs(X, SAMPLE)
        if formula.has(sympy.Sum, sympy.Product):
            return None
        return [complex(formula.subs(N, size).evalf(30)).real for size in ([0] if endless else SIZES)]

    def ours() -> Numbers:
        rule = "k -> " + re.sub(r"factorial(\([^()]*\))", r"\1!", written)
        call = f"{operation.lstrip('i')}({first}, {'infinity' if endless else 'n'}, {rule})"
        queries = [f"approx(subs({call}, x, {SAMPLE}, n, {size}))" for size in ([0] if endless else SIZES)]
        lines = run_fluxc(fluxc, [call, *queries])
        return None if "->" in lines[0] and not endless else [float(line) for line in lines[1:]]

    def theirs() -> Numbers:
        return values(
            (sympy.Sum if adds else sympy.Product)(term, (K, int(first), sympy.oo if endless else N)).doit()
        )

    def maxima() -> Numbers:
        call = (
            f"{'sum' if adds else 'product'}({to_maxima(written)}, k, {first}, {'inf' if endless else 'n'})"
        )
        setup = "load(simplify_sum)$ simpproduct: true$ declare(n, integer)$ assume(n > 1, 0 < x, x < 1)$"
        answer = run_maxima(setup, f"makegamma(simplify_sum({call}))")
        return None if "'" in answer else values(from_maxima(answer))

    def is_right(own: list[float], _: list[float]) -> bool:
        sampled = term.subs(X, SAMPLE)
        join = sympy.Add if adds else sympy.Mul
        if not endless:
            direct = (
                join(*(sampled.subs({N: size, K: k}) for k in range(int(first), size + 1))) for size in SIZES
            )
            return same(own, [float(value) for value in direct])
        function = sympy.lambdify(K, sampled if adds else sympy.log(sampled), "mpmath")
        if own[0] == (mpmath.inf if own[0] or adds else 0):
            # The terms must be no smaller than those of the harmonic series.
            return all(
                function(mpmath.mpf(k)) * k * (1 if own[0] else -1) > 0.5 for k in (10**3, 10**6, 10**9)
            )
        # Extrapolation needs terms that are series in whole powers of 1/k.
        irregular = term.has(sympy.log) or any(
            power.exp.is_Rational and not power.exp.is_integer for power in term.atoms(sympy.Pow)
        )
        total = mpmath.nsum(
            function, [int(first), mpmath.inf], method="euler-maclaurin" if irregular else "r+s"
        )
        return close(own[0], float(total if adds else mpmath.exp(total)))

    return Question(ours, theirs, maxima, is_right)


def inverse(fluxc: str, text: str) -> Question:
    """The peers have no such operation, so they solve f(x) = f(3/5); two roots mean no inverse."""
    written, _, domain = text.partition(" @ ")
    value = re.sub(r"\bx\b", "(3/5)", written)
    formula = from_fluxion(written)
    difference = formula - from_fluxion(value)
    conditions = [parse(part) for part in domain.split(" & ") if part]
    none = [float("inf")]

    def verdict(roots: list[float]) -> list[float]:
        inside = [root for root in roots if all(part.subs(X, root) for part in conditions)]
        return none if len(inside) > 1 else inside

    def ours() -> Numbers:
        parameter = f"x: {{x in dR | {domain}}}" if domain else "x"
        line = run_fluxc(fluxc, [f"f({parameter}) := {written}", f"approx(\\f({value}))"])[0]
        return none if "not one-to-one" in line else [float(line)]

    def is_right(own: list[float], _: list[float]) -> bool:
        grid = [sympy.Rational(step, 16) + sympy.Rational(1, 101) for step in range(-160, 160)]
        inside = [point for point in grid if all(part.subs(X, point) for part in conditions)]
        values = [value for point in inside if (value := value_if_real(formula, point)) is not None]
        # Values that do not repeat stay in order, but for one wrap at a pole.
        rises = sum(a < b for a, b in zip(values, values[1:] + values[:1], strict=True))
        return same(own, [0.6] if min(rises, len(values) - rises) <= 1 else none)

    return Question(
        ours,
        lambda: verdict(roots_in_reach(points_of(sympy.solveset(difference, X, sympy.Reals)))),
        lambda: verdict(maxima_roots(f"{written} = {value}")),
        is_right,
    )


KINDS = {"equations": relation, "sums": repetition, "inverses": inverse}


def answer_of(ask: Callable[[], Numbers]) -> Numbers:
    answer: Numbers = patiently(lambda _: ask(), Problem("", ""))
    return answer


def compare(fluxc: str, kind: str) -> bool:
    lines = (Path(__file__).parent / f"{kind}.txt").read_text().splitlines()[1:]
    counts: Counter[str] = Counter()
    for line in lines:
        question = KINDS[kind](fluxc, line)
        ours = answer_of(question.fluxc)
        if ours is None:
            print(f"{line}: fluxc has no answer", flush=True)
            continue
        right = question.is_right(ours, [])
        for peer, ask in (("SymPy", question.sympy), ("Maxima", question.maxima)):
            theirs = answer_of(ask)
            if theirs is None:
                counts[f"{peer} has no answer"] += 1
            elif same(ours, theirs):
                counts[f"{peer} agrees"] += 1
            else:
                right = right and question.is_right(ours, theirs)
                outcome = "fails the check" if not question.is_right(theirs, ours) else "DISAGREES, UNSETTLED"
                counts[f"{peer} {outcome}"] += 1
                print(f"{line}: {peer} {outcome}: {theirs[:6]} for {ours[:6]}", flush=True)
        counts["fluxc is right"] += right
        if not right:
            print(f"{line}: FLUXC FAILS THE CHECK: {ours[:6]}", flush=True)
    print(f"{kind}, {len(lines)} problems:", ", ".join(f"{what} {n}" for what, n in sorted(counts.items())))
    return counts["fluxc is right"] == len(lines) and not any("UNSETTLED" in what for what in counts)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("fluxc")
    parser.add_argument("kinds", nargs="*", default=list(KINDS))
    arguments = parser.parse_args()
    mpmath.mp.dps = 30
    outcomes = [compare(arguments.fluxc, kind) for kind in arguments.kinds]
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
