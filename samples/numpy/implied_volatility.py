"""Finds the implied volatilities of many options at once, calling a Fluxion library on NumPy arrays.

fluxc options.flx --emit shared -o liboptions.so
python3 implied_volatility.py ./liboptions.so
"""

import ctypes
import sys
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
COLUMN = np.ctypeslib.ndpointer(np.float64, ndim=1, flags="C_CONTIGUOUS")


def call_many(library: ctypes.CDLL, name: str, inputs: list[Array], outputs: int) -> list[Array]:
    """A `_many` function takes an array for each input, an array for each output, and their length."""
    function = library[name]
    function.argtypes = [COLUMN] * (len(inputs) + outputs) + [ctypes.c_size_t]
    function.restype = None
    columns = [np.ascontiguousarray(column) for column in np.broadcast_arrays(*inputs)]
    results = [np.empty(len(columns[0])) for _ in range(outputs)]
    function(*columns, *results, len(columns[0]))
    return results


def main() -> int:
    library = ctypes.CDLL(sys.argv[1] if len(sys.argv) > 1 else "./liboptions.so")
    library.options_price.argtypes = [ctypes.c_double] * 5
    library.options_price.restype = ctypes.c_double
    print(f"One call at the money costs {library.options_price(100, 100, 0.05, 0.2, 1):.4f}")

    random = np.random.default_rng(1)
    count = 100_001
    spot, rate = np.array([100.0]), np.array([0.03])
    strike, years = random.uniform(90, 110, count), random.uniform(0.5, 2, count)
    true_volatility = random.uniform(0.1, 0.6, count)
    (quoted,) = call_many(library, "options_price_many", [spot, strike, rate, true_volatility, years], 1)

    volatility = np.full(count, 0.5)
    for _ in range(8):  # Newton's method
        price, vega = call_many(library, "options_with_vega_many", [spot, strike, rate, volatility, years], 2)
        volatility -= (price - quoted) / vega
    error = np.abs(volatility - true_volatility).max()
    print(f"Recovered {count} volatilities to within {error:.0e}")
    return 0 if error < 1e-10 else 1


if __name__ == "__main__":
    sys.exit(main())
