// Times one task of speed.py, from formulas to a formula.

#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/poly/linear.hpp"
#include "algebra/series/taylor.hpp"
#include "bench/algebra/best_time.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/functions.hpp"

namespace {

using namespace flx;

Expr generic_determinant(const std::vector<Expr>& cells, std::ptrdiff_t size) {
  const std::vector<Fraction> fractions = to_fractions(cells);
  FractionMatrix rows;
  for (auto first = fractions.begin(); first != fractions.end(); first += size)
    rows.emplace_back(first, first + size);
  return determinant(rows).formula();
}

} // namespace

int main(int argc, char** argv) {
  const std::string task = argc > 1 ? argv[1] : "";
  const Expr x = symbol("x");
  if (task == "expand") {
    const Expr e = pow(x + symbol("y") + symbol("z") + symbol("w"), 15);
    print_best_time([&] { return expand(e * (e + symbol("w"))); });
  } else if (task == "derivative") {
    print_best_time([&] { return diff(pow(x, x) * fn::sin(x) / (1 + x * x), x, 10); });
  } else if (task == "series") {
    print_best_time([&] {
      std::vector<Expr> terms;
      const auto by_degree = taylor_terms(fn::sin(fn::tan(x)), {x}, {0}, 199);
      for (const std::vector<Expr>& of_degree : *by_degree)
        terms.insert(terms.end(), of_degree.begin(), of_degree.end());
      return sum(terms);
    });
  } else if (task == "determinant") {
    std::vector<Expr> cells(49);
    for (std::size_t index = 0; index < cells.size(); ++index)
      cells[index] = symbol("a" + std::to_string(index));
    print_best_time([&] { return generic_determinant(cells, 7); });
  } else {
    return 2;
  }
}
