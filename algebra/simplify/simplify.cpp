#include "algebra/simplify/simplify.hpp"

#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/simplify/constants.hpp"
#include "algebra/simplify/normal_form.hpp"
#include "algebra/simplify/signs.hpp"
#include "algebra/simplify/trigonometric.hpp"
#include "algebra/simplify/zero.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/reduce.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

constexpr std::uint64_t steps_for_one_form = 400'000;
constexpr std::uint64_t steps_in_all = 10'000'000;

bool has_fractional_term(const Expr& formula) {
  for (const Expr& term : formula.terms())
    for (const Expr& factor : term.factors())
      if (factor.exponent().is_number() && factor.exponent().number().sign() < 0)
        return true;
  return false;
}

std::int64_t own_cost(const Expr& node) {
  if (node.is_number())
    return node == -1 ? 2 : (node.is_integer() ? 2 : 3) + static_cast<std::int64_t>(node.number().bits() / 8);
  if (node.is_sum())
    return 2 * static_cast<std::int64_t>(node.operands().size()) - 2 +
           (std::all_of(node.operands().begin(), node.operands().end(), looks_negative) ? 1 : 0);
  if (node.is_product())
    return static_cast<std::int64_t>(node.operands().size()) - (node.operand(0) == -1 ? 2 : 1);
  if (node.is_power()) {
    const Expr& exponent = node.exponent();
    const bool is_root = exponent.is_number() && !exponent.is_integer();
    if (looks_negative(exponent) && has_fractional_term(node.base()))
      return 8;
    // By custom, roots are kept out of denominators.
    if (is_root && !node.has_symbols() && exponent.number().sign() < 0)
      return 4;
    return exponent == -1 ? 0 : 1;
  }
  return node.is_call() ? 6 : 2;
}

bool has_call_of(const Expr& formula, List<const Function*> functions) {
  return any_node(formula, [&](const Expr& node) {
    return node.is_call() &&
           std::find(functions.begin(), functions.end(), &node.function()) != functions.end();
  });
}

/// The shortest of the forms offered.
class Contest {
public:
  explicit Contest(const Expr& formula)
      : best_(formula), lowest_(complexity(reduce(formula))), has_gamma_(has_call_of(formula, {&fn::gamma})) {
  }

  const Expr& best() const { return best_; }

  void offer(const Expr& form) {
    // Whoever wrote factorials does not want `gamma` in their place.
    const std::uint64_t cost = complexity(reduce(form));
    if (cost < lowest_ && (has_gamma_ || !has_call_of(form, {&fn::gamma}))) {
      best_ = form;
      lowest_ = cost;
    }
  }

  void offer_forms(const Fraction& fraction) {
    offer(fraction.formula());
    if (fraction.numerator().term_count() + fraction.denominator().term_count() == 2)
      return;
    offer(fraction.factored());
    if (fraction.denominator().term_count() > 1)
      offer((-fraction.numerator()).formula() / (-fraction.denominator()).formula());
    if (fraction.denominator().term_count() == 1 && !fraction.is_polynomial())
      offer(expand(fraction.formula()));
  }

  /// Gives up on a way that is too costly, or that passes through a form with no value.
  void attempt(FunctionRef<void()> way) {
    within_budget(steps_for_one_form, [&] {
      try {
        way();
      } catch (const MathError&) {
        return false;
      }
      return true;
    });
  }

private:
  Expr best_;
  std::uint64_t lowest_;
  bool has_gamma_;
};

void try_trigonometric_forms(Contest& contest, const Expr& formula) {
  constexpr std::int64_t highest_degree = 32;
  const Fraction fraction = to_fraction(formula);
  if (std::max(fraction.numerator().total_degree(), fraction.denominator().total_degree()) > highest_degree)
    return;
  contest.offer_forms(fraction);
  for (const Squares first : {Squares::OfSines, Squares::OfCosines}) {
    const Fraction reduced = without_squares(fraction, first);
    const Squares second = first == Squares::OfSines ? Squares::OfCosines : Squares::OfSines;
    contest.offer_forms(reduced);
    contest.offer_forms(without_squares(reduced, second));
    contest.offer_forms(without_squares(reduced.numerator(), second) / Fraction(reduced.denominator()));
    contest.offer(cancel(combine_angles(reduced.numerator()) / combine_angles(reduced.denominator())));
  }
  contest.offer(combine_angles(fraction.numerator()) / combine_angles(fraction.denominator()));
}

void try_clearing_radicals(Contest& contest, const Expr& formula) {
  Fraction fraction = in_finest_roots(to_fraction(formula));
  contest.offer_forms(fraction);
  for (const Expr& generator : fraction.denominator().generators())
    if (is_radical_generator(generator)) {
      fraction = fraction.rationalized(generator);
      // A conjugate that can be 0 would take points out of the domain.
      if (generator.has_symbols() && fraction.denominator().term_count() > 1 &&
          !is_nonzero(fraction.denominator().formula()))
        return;
      contest.offer_forms(fraction);
    }
}

/// The argument that `gamma` would have in place of the call.
std::optional<Expr> gamma_argument(const Expr& node) {
  if (node.is(fn::gamma) || node.is(fn::factorial))
    return node.operand(0) + (node.is(fn::gamma) ? 0 : 1);
  return std::nullopt;
}

/// Writes each of several factorials that are whole steps apart by the least of them.
Expr in_least_factorials(const Expr& given) {
  constexpr std::int64_t furthest = 64;
  const Expr formula = transform(given, [](const Expr& node) {
    return node.is(fn::binomial) ? node.function().definition(application(node)) : node;
  });
  std::vector<Expr> calls;
  for_each_node(formula, [&](const Expr& node) {
    if (gamma_argument(node))
      calls.push_back(node);
  });
  return transform(formula, [&](const Expr& node) {
    const auto argument = gamma_argument(node);
    if (!argument)
      return with_least_shift(node);
    Expr least = node;
    std::int64_t distance = 0;
    for (const Expr& call : calls)
      if (const auto gap = (*argument - *gamma_argument(call)).to_int();
          gap && *gap >= distance && *gap <= furthest) {
        least = call;
        distance = *gap;
      }
    std::vector<Expr> factors{least};
    for (std::int64_t step = 1; step <= distance; ++step)
      factors.push_back(*argument - step);
    return product(factors);
  });
}

Expr in_split_logarithms(const Expr& formula, Magnitudes magnitudes) {
  return transform(formula, [&](const Expr& node) {
    if (node.is(fn::log))
      return split_logarithm(node.operand(1), magnitudes) / split_logarithm(node.operand(0), magnitudes);
    return node.is(fn::ln) ? split_logarithm(node.operand(0), magnitudes) : node;
  });
}

/// Of a formula whose operands are simple already.
Expr shortest_form(const Expr& formula) {
  if (proves_zero(formula))
    return 0;
  Contest contest(formula);
  contest.attempt([&] { contest.offer(recognized_constant(formula).value_or(formula)); });
  contest.attempt([&] { contest.offer_forms(to_fraction(formula)); });
  contest.attempt([&] { contest.offer(expand(formula)); });
  contest.attempt([&] { contest.offer(together(formula)); });
  if (any_node(formula, [](const Expr& node) {
        return node.is(Constant::ImaginaryUnit) || (node.is_power() && !node.exponent().is_integer());
      }))
    contest.attempt([&] { try_clearing_radicals(contest, formula); });
  if (has_call_of(formula, {&fn::gamma, &fn::factorial, &fn::binomial, &fn::digamma, &fn::polygamma}))
    contest.attempt([&] { contest.offer_forms(to_fraction(in_least_factorials(formula))); });
  if (has_call_of(formula, {&fn::ln, &fn::log}))
    for (const Magnitudes magnitudes : {Magnitudes::Avoid, Magnitudes::Use})
      contest.attempt([&] { contest.offer_forms(to_fraction(in_split_logarithms(formula, magnitudes))); });
  contest.attempt([&] {
    const Expr waves = in_sines_and_cosines(formula);
    if (!has_call_of(waves, {&fn::sin, &fn::cos, &fn::sinh, &fn::cosh}))
      return;
    try_trigonometric_forms(contest, waves);
    const Expr expanded = expand_angles(waves, Angles::Largest);
    if (expanded != waves)
      try_trigonometric_forms(contest, expanded);
    if (const Expr finer = expand_angles(waves, Angles::Single); finer != expanded)
      try_trigonometric_forms(contest, finer);
  });
  if (any_node(formula, [](const Expr& node) { return node.is_call() || !node.exponent().is_integer(); }))
    contest.attempt([&] { contest.offer_forms(normal_form(formula)); });
  return contest.best();
}

/// `euler^(u*ln(b))` as `b^u`.
Expr as_power(const Expr& node) {
  if (!node.is_exp() || !has_call_of(node, {&fn::ln}))
    return node;
  std::vector<Expr> powers;
  const Expr exponent = within_budget(steps_for_one_form, [&] {
                          return std::optional(expand(node.exponent()));
                        }).value_or(node.exponent());
  for (const Expr& term : exponent.terms()) {
    const Operands factors = term.factors();
    const Expr* logarithm =
        std::find_if(factors.begin(), factors.end(), [](const Expr& f) { return f.is(fn::ln); });
    powers.push_back(logarithm == factors.end() ? exp(term) : pow(logarithm->operand(0), term / *logarithm));
  }
  return complexity(product(powers)) < complexity(node) ? product(powers) : node;
}

/// Resolves what the sign of an argument settles.
Expr with_signs_used(const Expr& node) {
  using namespace may_be;
  if (node.is(fn::abs) || node.is(fn::sign)) {
    const unsigned signs = provable_signs(node.operand(0)) & (node.is(fn::abs) ? ~zero : anything);
    if (signs == positive || signs == negative)
      return (node.is(fn::abs) ? node.operand(0) : 1) * (signs == positive ? 1 : -1);
  }
  if (node.is(fn::less) || node.is(fn::less_equal)) {
    const unsigned signs = provable_signs(node.operand(1) - node.operand(0));
    const unsigned holds = node.is(fn::less) ? positive : positive | zero;
    if ((signs & imaginary) == 0 && ((signs & holds) == 0 || (signs & ~holds) == 0))
      return truth((signs & holds) != 0);
  }
  return node;
}

class Simplifier {
public:
  Expr simplify(const Expr& node) {
    if (node.operands().empty() || node.is_infinite())
      return node;
    if (const Expr* known = done_.find(node))
      return *known;
    const Expr inner = as_power(with_signs_used(with_simple_operands(node)));
    if (is_plain(inner))
      return done_.set(node, inner);
    Contest contest(shortest_form(inner));
    // Shortening the parts may have hidden what cancels between them.
    if (inner != node && (node.is_sum() || node.is_product()) && !is_plain(contest.best()))
      contest.offer(shortest_form(node));
    if (contest.best() != inner && !is_plain(contest.best()))
      contest.offer(shortest_form(contest.best()));
    return done_.set(node, contest.best());
  }

private:
  /// Whether there is nothing to try: a condition, a choice, or a product of powers of symbols.
  static bool is_plain(const Expr& node) {
    if (node.is_call() && (node.function().is_condition || node.is(fn::choose) || node.is(fn::undefined)))
      return true;
    return node.is_infinite() ||
           std::all_of(node.factors().begin(), node.factors().end(), [](const Expr& factor) {
             return factor.base().operands().empty() && factor.exponent().is_integer();
           });
  }

  Expr with_simple_operands(const Expr& node) {
    return map_operands(node, [&](const Expr& operand) { return simplify(operand); });
  }

  ExprMap done_;
};

} // namespace

std::uint64_t complexity(const Expr& formula) {
  constexpr std::int64_t most = std::int64_t{1} << 60;
  ExprMap costs;
  for_each_node(formula, [&](const Expr& node) {
    std::int64_t cost = own_cost(node);
    for (const Expr& operand : node.operands())
      cost = std::min(most, cost + *costs.find(operand)->to_int());
    costs.set(node, cost);
  });
  return static_cast<std::uint64_t>(*costs.find(formula)->to_int());
}

Expr simplify(const Expr& formula) {
  if (formula.operands().empty() || formula.is_infinite())
    return formula;
  auto simple = within_budget(steps_in_all, [&] { return std::optional(Simplifier().simplify(formula)); });
  if (!simple && !(formula.is_call() && formula.function().is_condition))
    simple = shortest_form(formula);
  return simple && complexity(reduce(*simple)) <= complexity(reduce(formula))
             ? with_decimals_of(formula, *simple)
             : formula;
}

} // namespace flx
