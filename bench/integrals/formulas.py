"""Evaluates Fluxion's scalar formulas with mpmath, by way of Python's own parser."""

import ast
import operator
import re
from collections.abc import Callable
from typing import Any

from mpmath import mp

Number = Any  # An mpmath number, real or complex.
Point = dict[str, Number]


class NotElementary(Exception):
    """The text is not a formula of known functions."""


class NoValue(Exception):
    """The formula has no finite value at the point, or none that is real if that was asked."""


def real_root(index: Number, radicand: Number) -> Number:
    negative = mp.im(radicand) == 0 and mp.re(radicand) < 0 and index % 2 == 1
    return -mp.power(-radicand, 1 / index) if negative else mp.power(radicand, 1 / index)


RATIOS = [stem + ending for stem in ("sin", "cos", "tan", "cot", "sec", "csc") for ending in ("", "h")]
SAME_NAMES = [*RATIOS, "sqrt", "exp", "ln", "sign", "floor", "erf", "erfi", "li"]
CALLS: dict[str, Callable[..., Number]] = {
    **{name: getattr(mp, name) for name in SAME_NAMES},
    **{"arc" + name: getattr(mp, "a" + name) for name in RATIOS},
    **{name: getattr(mp, name.lower()) for name in ("Ei", "Si", "Ci")},
    "arccot": lambda x: mp.atan(-x) + mp.pi / 2,
    "abs": abs,
    "root": real_root,
}
OPERATORS: dict[type, Callable[..., Number]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
}
CONSTANTS = {"pi": mp.pi, "euler": mp.e, "i": mp.j}


def as_python(text: str) -> str:
    """A bar closes `|...|` if a value stands before it."""
    result = ""
    for character in re.sub(r"\b(\d+)i\b", r"(\1*i)", text).replace("^", "**"):
        after_value = result[-1:].isalnum() or result.endswith(")")
        result += character if character != "|" else ")" if after_value else "abs("
    return result


def parts_of(node: ast.expr) -> tuple[Callable[..., Number], list[ast.expr]]:
    match node:
        case ast.BinOp(left, sign, right) if type(sign) in OPERATORS:
            return OPERATORS[type(sign)], [left, right]
        case ast.UnaryOp(sign, operand) if type(sign) in OPERATORS:
            return OPERATORS[type(sign)], [operand]
        case ast.Call(ast.Name(name), arguments) if name in CALLS:
            return CALLS[name], arguments
    raise NotElementary


class Formula:
    def __init__(self, text: str) -> None:
        try:
            self.tree = ast.parse(as_python(text), mode="eval").body
        except SyntaxError as error:
            raise NotElementary from error
        self.names: set[str] = set()
        self.size = 0  # Its numbers, names, operators and calls.
        waiting = [self.tree]
        while waiting:
            node = waiting.pop()
            self.size += 1
            if isinstance(node, ast.Name):
                self.names |= {node.id} - CONSTANTS.keys()
            elif not isinstance(node, ast.Constant):
                waiting += parts_of(node)[1]

    def at(self, point: Point, real: bool = False) -> Number:
        def value(node: ast.expr) -> Number:
            if isinstance(node, ast.Constant):
                return mp.mpf(str(node.value))
            if isinstance(node, ast.Name):
                result = (point | CONSTANTS)[node.id] * 1
            else:
                function, operands = parts_of(node)
                result = function(*map(value, operands))
            if not abs(result) < 1e150 or (real and mp.im(result) != 0):
                raise NoValue
            return result if mp.im(result) != 0 else mp.re(result)

        try:
            return value(self.tree)
        except (ArithmeticError, KeyError, ValueError) as error:
            raise NoValue from error

    def is_real_at(self, point: Point) -> bool:
        try:
            return bool(abs(self.at(point, real=True)) < 1e12)
        except NoValue:
            return False
