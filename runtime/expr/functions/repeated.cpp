#include "runtime/expr/functions/repeated.hpp"

#include "runtime/expr/functions/rules.hpp"
#include "runtime/expr/joints.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx {

bool serves_empty_range(const Function& repetition, const Expr& closed, const Expr& from, const Expr& to) {
  const Expr count = to - from + 1;
  for (const Expr& n : free_symbols(count))
    if (const auto line = as_linear(count, n); line && line->slope.is_number() && !line->slope.is_zero()) {
      try {
        const Expr value = substitute(closed, n, -line->offset / line->slope);
        return decide_zero(&repetition == &fn::summation ? value : value - 1).value_or(false);
      } catch (const MathError&) {
        return false;
      }
    }
  return false;
}

bool has_case_for_empty_range(const Expr& from, const Expr& to) {
  if (from.is_infinite() || to.is_infinite())
    return false;
  const std::vector<Expr> symbols = free_symbols(to - from);
  return std::any_of(symbols.begin(), symbols.end(), is_integer_valued);
}

} // namespace flx

namespace flx::fn {
namespace {

Expr term_by_term(Application x) {
  const TermScope scope;
  const auto join = &x.function == &summation ? sum : product;
  std::vector<Expr> terms;
  for (Rational index = x[2].number(); index <= x[3].number(); index += 1) {
    spend();
    terms.push_back(substitute(x[0], x[1], index));
    check_cells(static_cast<double>(terms.size()));
  }
  return join(terms);
}

/// (6.37) and (6.38).
Reduced take_out_constants(Application x) {
  const auto [constant, varying] = split_factors(x[0], x[1]);
  const Expr count = x[3] - x[2] + 1;
  if (count.is_infinite() || constant.is_one())
    return varying.is_one() && !count.is_infinite() ? Reduced(&x.function == &summation ? count : 1)
                                                    : std::nullopt;
  return (&x.function == &summation ? constant : pow(constant, count)) *
         x.function(varying, x[1], x[2], x[3]);
}

Reduced unless_empty(Application x, const Reduced& closed) {
  if (!closed || !has_case_for_empty_range(x[2], x[3]))
    return closed;
  const Expr least = serves_empty_range(x.function, *closed, x[2], x[3]) ? x[2] - 1 : x[2];
  return choose(less_equal(least, x[3]), *closed, &x.function == &summation ? 0 : 1);
}

Reduced exact_repetition(Application x) {
  for (const Expr& bound : x.arguments.drop(2))
    if (!bound.is_infinite() && in_integers(bound).is(Constant::False))
      throw_undefined("The bounds of a sum or a product must be integers.");
  if (less(x[3], x[2]).is(Constant::True))
    return &x.function == &summation ? 0 : 1;
  const bool countable = x[2].is_number() && x[3].is_number();
  if (countable && x[3].number() - x[2].number() < few_terms)
    return term_by_term(x);
  if (!depends_on(x[0], x[1]) && !(x[3] - x[2]).is_infinite())
    return unless_empty(x, take_out_constants(x));
  if (auto closed = closed_form_hook(hold(x.function, x.arguments)))
    return unless_empty(x, closed);
  if (countable)
    return term_by_term(x);
  return &x.function == &summation ? take_out_constants(x) : unless_empty(x, take_out_constants(x));
}

Expr derivative_of_repetition(Application x, const Expr& variable) {
  const Expr whole = hold(x.function, x.arguments);
  if (!depends_on(whole, variable))
    return 0;
  // An endless series may not be differentiated term by term without proof.
  if (depends_on(x[2], variable) || depends_on(x[3], variable) || x[3].is_infinite())
    return hold(derivative, {whole, variable});
  const Expr slope = diff_across_joints(x[0], variable, Joints::OfChoices, {});
  return &x.function == &summation ? summation(slope, x[1], x[2], x[3])
                                   : whole * summation(slope / x[0], x[1], x[2], x[3]);
}

unsigned signs_of_repetition(Application x) { return is_real(x[0]) ? may_be::real : may_be::anything; }

} // namespace

constinit const Function summation{.name = "sum",
                                   .arity = 4,
                                   .notation = "sum($2, $3, $1 -> $0)",
                                   .latex = "\\sum_{$1=$2}^{$3}\\left($0\\right)",
                                   .binding = Binding::Bound,
                                   .takes_infinity = true,
                                   .exact = exact_repetition,
                                   .derivative = derivative_of_repetition,
                                   .signs = signs_of_repetition};

constinit const Function multiplication{.name = "prod",
                                        .arity = 4,
                                        .notation = "prod($2, $3, $1 -> $0)",
                                        .latex = "\\prod_{$1=$2}^{$3}\\left($0\\right)",
                                        .binding = Binding::Bound,
                                        .takes_infinity = true,
                                        .exact = exact_repetition,
                                        .derivative = derivative_of_repetition,
                                        .signs = signs_of_repetition};

} // namespace flx::fn
