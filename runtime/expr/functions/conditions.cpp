#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions/rules.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>

namespace flx {
namespace fn {
namespace {

Reduced exact_equality(Application x) {
  std::optional<bool> same = x[0] == x[1];
  if (!*same && !(x[0].is_number() && x[1].is_number()) && !x[0].is_infinite() && !x[1].is_infinite())
    same = decide_zero(x[0] - x[1]);
  return same ? Reduced(truth(*same == (&x.function == &equal))) : std::nullopt;
}

Reduced exact_order(Application x) {
  const bool strict = &x.function == &less;
  if (x[0].is_number() && x[1].is_number())
    return truth(strict ? x[0].number() < x[1].number() : x[0].number() <= x[1].number());
  if (is_imaginary(x[0]) || is_imaginary(x[1]))
    throw_undefined("Imaginary numbers have no order.");
  if (x[0] == x[1])
    return truth(!strict);
  const Expr gap = x[1] - x[0];
  if (is_real(gap) && !is_nonzero(gap) && is_constant(gap) && decide_zero(gap).value_or(false))
    return truth(!strict);
  const unsigned holds = strict ? may_be::positive : may_be::positive | may_be::zero;
  if (has_only(gap, holds) || has_only(gap, may_be::real & ~holds))
    return truth(has_only(gap, holds));
  return std::nullopt;
}

Reduced exact_connective(Application x) {
  const Expr settling = truth(&x.function == &any);
  ExprMap seen;
  std::vector<Expr> kept;
  for (const Expr& argument : x.arguments)
    for (const Expr& part :
         argument.is(x.function) ? argument.operands() : Operands(&argument, &argument + 1)) {
      if (part == settling || (!part.is(all) && !part.is(any) && seen.find(logical_not(part)) != nullptr))
        return settling;
      if (part.is_call() && seen.find(part) == nullptr)
        kept.push_back(seen.set(part, part));
    }
  if (kept.empty())
    return logical_not(settling);
  return kept.size() == 1 ? kept.front() : hold(x.function, kept);
}

Expr take(const Expr& side) {
  if (side.is(undefined))
    throw_undefined("The formula has no value here.");
  return side;
}

Reduced exact_choice(Application x) {
  const Expr& condition = x[0];
  if (!condition.is_call())
    return take(x[condition.is(Constant::True) ? 1 : 2]);
  if (x[1] == x[2])
    return take(x[1]);
  // Inside a side, the same question is already answered.
  for (const std::size_t side : {1, 2})
    if (x[side].is(choose) &&
        (x[side].operand(0) == condition || x[side].operand(0) == logical_not(condition))) {
      const Expr& inner = x[side].operand((x[side].operand(0) == condition) == (side == 1) ? 1 : 2);
      return side == 1 ? choose(condition, inner, x[2]) : choose(condition, x[1], inner);
    }
  if (is_condition(x[1]) && is_condition(x[2]))
    return any_of({all_of({condition, x[1]}), all_of({logical_not(condition), x[2]})});
  return std::nullopt;
}

Reduced exact_in_integers(Application call) {
  const Expr& x = call[0];
  if (x.is_number() || is_integer_valued(x))
    return truth(is_integer_valued(x));
  if (x.is_infinite() || is_imaginary(x))
    return truth(false);
  if (is_constant(x) && is_real(x))
    if (const Expr whole = floor(x); whole.is_number())
      if (const auto same = decide_zero(x - whole))
        return truth(*same);
  return std::nullopt;
}

Reduced exact_in_reals(Application call) {
  const Expr& x = call[0];
  if (x.is_infinite() || is_imaginary(x) || is_real(x))
    return truth(!x.is_infinite() && is_real(x));
  const auto real = is_constant(x) ? decide_zero(im(x)) : std::nullopt;
  return real ? Reduced(truth(*real)) : std::nullopt;
}

/// Conditions are enclosed as 0 and 1.
Box enclosed_truth(bool proved_true, bool proved_false) {
  if (proved_true || proved_false)
    return proved_true ? 1 : 0;
  return Box::unknown();
}

Box enclose_order(const Box& gap, bool strict) {
  if (!gap.is_real())
    return Box::unknown();
  return strict ? enclosed_truth(gap.re.is_positive(), gap.re.is_nonpositive())
                : enclosed_truth(gap.re.is_nonnegative(), gap.re.is_negative());
}

Box enclose_equality(Boxes x) {
  const Box gap = x[0] - x[1];
  return enclosed_truth(gap.is_real() && gap.re.is_zero(), !gap.contains_zero());
}

template <bool Any> Box enclose_connective(Boxes x) {
  const bool settled =
      std::any_of(x.begin(), x.end(), [](const Box& part) { return part.re.is_zero() != Any; });
  return settled == Any ? 1 : 0;
}

} // namespace

constinit const Function equal{.name = "=",
                               .arity = 2,
                               .latex = "$0 = $1",
                               .is_condition = true,
                               .takes_infinity = true,
                               .exact = exact_equality,
                               .enclose = enclose_equality};
constinit const Function not_equal{.name = "\\=",
                                   .arity = 2,
                                   .latex = "$0 \\neq $1",
                                   .is_condition = true,
                                   .takes_infinity = true,
                                   .exact = exact_equality,
                                   .enclose = [](Boxes x) { return 1 - enclose_equality(x); }};
constinit const Function less{.name = "<",
                              .arity = 2,
                              .latex = "$0 < $1",
                              .is_condition = true,
                              .takes_infinity = true,
                              .exact = exact_order,
                              .enclose = [](Boxes x) { return enclose_order(x[1] - x[0], true); }};
constinit const Function less_equal{.name = "<=",
                                    .arity = 2,
                                    .latex = "$0 \\leq $1",
                                    .is_condition = true,
                                    .takes_infinity = true,
                                    .exact = exact_order,
                                    .enclose = [](Boxes x) { return enclose_order(x[1] - x[0], false); }};
constinit const Function all{.name = "&",
                             .arity = Function::any_arity,
                             .is_condition = true,
                             .takes_infinity = true,
                             .exact = exact_connective,
                             .enclose = enclose_connective<false>};
constinit const Function any{.name = "|",
                             .arity = Function::any_arity,
                             .is_condition = true,
                             .takes_infinity = true,
                             .exact = exact_connective,
                             .enclose = enclose_connective<true>};

constinit const Function negation{.name = "not",
                                  .notation = "\\($0)",
                                  .latex = "\\lnot\\left($0\\right)",
                                  .is_condition = true,
                                  .takes_infinity = true,
                                  .exact = [](Application x) { return Reduced(logical_not(x[0])); },
                                  .enclose = [](Boxes x) { return 1 - x[0]; }};

constinit const Function in_integers{.name = "in dZ",
                                     .notation = "$0 in dZ",
                                     .latex = "$0 \\in \\mathbb{Z}",
                                     .is_condition = true,
                                     .takes_infinity = true,
                                     .exact = exact_in_integers};
constinit const Function in_reals{.name = "in dR",
                                  .notation = "$0 in dR",
                                  .latex = "$0 \\in \\mathbb{R}",
                                  .is_condition = true,
                                  .takes_infinity = true,
                                  .exact = exact_in_reals};

constinit const Function in_rationals{.name = "in dQ",
                                      .notation = "$0 in dQ",
                                      .latex = "$0 \\in \\mathbb{Q}",
                                      .is_condition = true,
                                      .takes_infinity = true,
                                      .exact = [](Application x) {
                                        const auto rational = decide_rational(x[0]);
                                        return rational ? Reduced(truth(*rational)) : std::nullopt;
                                      }};

constinit const Function choose{
    .name = "if",
    .arity = 3,
    .latex = "\\begin{cases} $1 & \\text{if } $0 \\\\ $2 & \\text{otherwise} \\end{cases}",
    .takes_infinity = true,
    .exact = exact_choice,
    .signs = [](Application x) {
      return (x[1].is(undefined) ? 0 : possible_signs(x[1])) |
             (x[2].is(undefined) ? 0 : possible_signs(x[2]));
    }};

constinit const Function undefined{
    .name = "Undefined", .arity = 0, .notation = "Undefined", .latex = "\\text{Undefined}"};

} // namespace fn

bool is_condition(const Expr& formula) {
  if (formula.is(fn::choose))
    return is_condition(formula.operand(formula.operand(1).is(fn::undefined) ? 2 : 1));
  return formula.is_call() ? formula.function().is_condition
                           : formula.is(Constant::True) || formula.is(Constant::False);
}

bool is_relation(const Expr& formula) {
  return formula.is(fn::equal) || formula.is(fn::not_equal) || formula.is(fn::less) ||
         formula.is(fn::less_equal);
}

Expr logical_not(const Expr& condition) {
  if (!condition.is_call())
    return truth(condition.is(Constant::False));
  const Operands operands = condition.operands();
  if (condition.is(fn::equal) || condition.is(fn::not_equal))
    return hold(condition.is(fn::equal) ? fn::not_equal : fn::equal, operands);
  if (condition.is(fn::less) || condition.is(fn::less_equal))
    return hold(condition.is(fn::less) ? fn::less_equal : fn::less, {operands[1], operands[0]});
  if (condition.is(fn::all) || condition.is(fn::any)) {
    std::vector<Expr> negated;
    for (const Expr& operand : operands)
      negated.push_back(logical_not(operand));
    return hold(condition.is(fn::all) ? fn::any : fn::all, negated);
  }
  return condition.is(fn::negation) ? operands[0] : hold(fn::negation, {condition});
}

Expr all_of(Operands conditions) { return apply(fn::all, conditions); }
Expr any_of(Operands conditions) { return apply(fn::any, conditions); }

Expr choose_lazily(const Expr& condition, FunctionRef<Expr()> then, FunctionRef<Expr()> otherwise) {
  if (!condition.is_call())
    return fn::take(condition.is(Constant::True) ? then() : otherwise());
  const auto attempt = [](FunctionRef<Expr()> side) {
    try {
      return side();
    } catch (const MathError&) {
      return hold(fn::undefined, {});
    }
  };
  return fn::choose(condition, attempt(then), attempt(otherwise));
}

} // namespace flx
