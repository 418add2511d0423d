// Times one task of speed.py in GiNaC.

#include "bench/algebra/best_time.hpp"

#include <ginac/ginac.h>

int main(int argc, char** argv) {
  using namespace GiNaC;
  const std::string task = argc > 1 ? argv[1] : "";
  const symbol x("x");
  if (task == "expand") {
    const symbol w("w");
    const ex e = pow(x + symbol("y") + symbol("z") + w, 15);
    print_best_time([&] { return expand(e * (e + w)); });
  } else if (task == "derivative") {
    print_best_time([&] { return diff(pow(x, x) * sin(x) / (1 + x * x), x, 10); });
  } else if (task == "series") {
    print_best_time([&] { return series_to_poly(ex(sin(tan(x))).series(x == 0, 200)); });
  } else if (task == "determinant") {
    matrix cells(7, 7);
    for (unsigned index = 0; index < 49; ++index)
      cells(index / 7, index % 7) = symbol("a" + std::to_string(index));
    print_best_time([&] { return cells.determinant(); });
  } else {
    return 2;
  }
}
