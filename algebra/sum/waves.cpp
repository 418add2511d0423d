#include "algebra/sum/waves.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/simplify/simplify.hpp"
#include "algebra/solve/formulas.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::summing {

Expr in_exponentials(const Expr& term, const Expr& k) {
  return transform(term, [&](const Expr& node) {
    const bool circular = node.is(fn::sin) || node.is(fn::cos);
    if ((!circular && !node.is(fn::sinh) && !node.is(fn::cosh)) || !depends_on(node, k) ||
        !as_linear(expand(node.operand(0)), k))
      return node;
    const Expr unit = circular ? imaginary_unit() : 1;
    const Expr turn = expand(unit * node.operand(0));
    return node.is(fn::sin) || node.is(fn::sinh) ? (exp(turn) - exp(-turn)) / (2 * unit)
                                                 : (exp(turn) + exp(-turn)) / 2;
  });
}

Expr as_real(const Expr& value) {
  const auto parts = is_real(value) ? std::nullopt : complex_parts(value);
  return parts ? simplify(parts->re) : value;
}

std::optional<Expr> finite_wave_sum(const Expr& term, const Indices& indices) {
  const auto& [k, from, to] = indices;
  const auto [weight, wave] = split_factors(term, k);
  const auto line =
      wave.is(fn::sin) || wave.is(fn::cos) ? as_linear(expand(wave.operand(0)), k) : std::nullopt;
  if (line && decide_zero(fn::sin(line->slope / 2)) != true) {
    const Expr half = line->slope / 2;
    assume_nonzero(fn::sin(half));
    return weight * wave.function()(factor(half * (from + to)) + line->offset) *
           fn::sin(half * (to - from + 1)) / fn::sin(half);
  }
  const Expr rewritten = in_exponentials(term, k);
  const auto value = rewritten == term ? std::nullopt : finite_sum(rewritten, indices);
  return value && is_real(term) ? as_real(*value) : value;
}

} // namespace flx::summing
