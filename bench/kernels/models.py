"""The mathematics of models/*.flx, written once for all the Python peers."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

Scalar = Any
Vector = Sequence[Scalar]


@dataclass(frozen=True)
class Algebra:
    """A peer's functions. `jacobian` and `hessian` give their entries row by row."""

    sqrt: Callable[[Scalar], Scalar]
    sin: Callable[[Scalar], Scalar]
    cos: Callable[[Scalar], Scalar]
    atan2: Callable[[Scalar, Scalar], Scalar]
    exp: Callable[[Scalar], Scalar]
    log: Callable[[Scalar], Scalar]
    erf: Callable[[Scalar], Scalar]
    jacobian: Callable[[Vector, Vector], list[Scalar]]
    hessian: Callable[[Scalar, Vector], list[Scalar]]


def dot(a: Vector, b: Vector) -> Scalar:
    return sum(x * y for x, y in zip(a, b, strict=True))


def reprojection(m: Algebra, x: Vector) -> list[Scalar]:
    w, p = x[0:3], x[9:12]
    angle = m.sqrt(dot(w, w))
    axis = [part / angle for part in w]
    cross = [axis[k - 2] * p[k - 1] - axis[k - 1] * p[k - 2] for k in range(3)]
    along = (1 - m.cos(angle)) * dot(axis, p)
    q = [m.cos(angle) * p[k] + m.sin(angle) * cross[k] + along * axis[k] + x[3 + k] for k in range(3)]
    u, v = -q[0] / q[2], -q[1] / q[2]
    r2 = u**2 + v**2
    scale = x[6] * (1 + r2 * (x[7] + x[8] * r2))
    pixel = [scale * u, scale * v]
    return pixel + m.jacobian(pixel, x)


def quaternion_product(a: Vector, b: Vector) -> list[Scalar]:
    return [
        a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3],
        a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2],
        a[0] * b[2] - a[1] * b[3] + a[2] * b[0] + a[3] * b[1],
        a[0] * b[3] + a[1] * b[2] - a[2] * b[1] + a[3] * b[0],
    ]


def interpolation(m: Algebra, x: Vector) -> list[Scalar]:
    d = quaternion_product([x[0], -x[1], -x[2], -x[3]], x[4:8])
    size = m.sqrt(dot(d[1:], d[1:]))
    angle = x[8] * m.atan2(size, d[0])
    scale = m.sin(angle) / size
    between = quaternion_product(x[0:4], [m.cos(angle), scale * d[1], scale * d[2], scale * d[3]])
    return between + m.jacobian(between, x)


LINKS = [
    (0, 0.333, 1, 0),
    (0, 0, 0, -1),
    (0, 0.316, 0, 1),
    (0.0825, 0, 0, 1),
    (-0.0825, 0.384, 0, -1),
    (0, 0, 0, 1),
    (0.088, 0.107, 0, 1),
]


def arm(m: Algebra, q: Vector) -> list[Scalar]:
    pose: list[list[Scalar]] = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]]
    for angle, (a, d, c, s) in zip(q, LINKS, strict=True):
        sin, cos = m.sin(angle), m.cos(angle)
        link = [[cos, -sin, 0, a], [sin * c, cos * c, -s, -s * d], [sin * s, cos * s, c, c * d], [0, 0, 0, 1]]
        columns = list(zip(*link, strict=True))
        pose = [[dot(row, column) for column in columns] for row in pose]
    cells = [cell for row in pose for cell in row]
    return cells + m.jacobian(cells, q)


def lennard_jones(m: Algebra, x: Vector) -> list[Scalar]:
    energy: Scalar = 0
    for a in range(13):
        for b in range(a + 1, 13):
            r2 = sum((x[3 * a + k] - x[3 * b + k]) ** 2 for k in range(3))
            energy += 4 * (r2**-6 - r2**-3)
    return m.jacobian([energy], x) + m.hessian(energy, x)


def black_scholes(m: Algebra, x: Vector) -> list[Scalar]:
    def normal(d: Scalar) -> Scalar:
        return (1 + m.erf(d * math.sqrt(0.5))) / 2

    spot, strike, rate, volatility, time = x
    d1 = (m.log(spot / strike) + (rate + volatility**2 / 2) * time) / (volatility * m.sqrt(time))
    price = spot * normal(d1) - strike * m.exp(-rate * time) * normal(d1 - volatility * m.sqrt(time))
    delta, vega, decay, rho = m.jacobian([price], [spot, volatility, time, rate])
    return [price, delta, *m.jacobian([delta], [spot]), vega, -decay, rho]


def camera_and_point(draw: random.Random) -> list[float]:
    pose = [draw.uniform(-1, 1) for _ in range(5)] + [draw.uniform(-12, -8)]
    return pose + [draw.uniform(400, 600), 0.01, 0.001] + [draw.uniform(-2, 2) for _ in range(3)]


def quaternions(draw: random.Random) -> list[float]:
    parts = [[draw.gauss(0, 1) for _ in range(4)] for _ in range(2)]
    return [part / math.hypot(*q) for q in parts for part in q] + [draw.random()]


def joint_angles(draw: random.Random) -> list[float]:
    return [draw.uniform(-2.8, 2.8) for _ in range(7)]


def cluster(draw: random.Random) -> list[float]:
    lattice = [(atom % 3, atom // 3 % 3, atom // 9) for atom in range(13)]
    return [1.1 * part + draw.uniform(-0.1, 0.1) for atom in lattice for part in atom]


def option(draw: random.Random) -> list[float]:
    return [draw.uniform(*ends) for ends in [(80, 120), (80, 120), (0, 0.08), (0.1, 0.5), (0.2, 2)]]


@dataclass(frozen=True)
class Model:
    name: str
    inputs: int
    outputs: int
    formula: Callable[[Algebra, Vector], list[Scalar]]
    sample: Callable[[random.Random], list[float]]
    arguments: str  # Of the function that fluxc generates, in terms of `in` and `out`.


MODELS = [
    Model("reprojection", 12, 26, reprojection, camera_and_point, "in, out, out + 2"),
    Model("interpolation", 9, 40, interpolation, quaternions, "in, out, out + 4"),
    Model("arm", 7, 96, arm, joint_angles, "in, out, out + 12"),
    Model("lennard_jones", 39, 1560, lennard_jones, cluster, "in, out, out + 39"),
    Model("black_scholes", 5, 6, black_scholes, option, "in[0], in[1], in[2], in[3], in[4], out"),
]
