#include "runtime/expr/reduce.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/reduce_constants.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>
#include <array>

namespace flx {
namespace {

/// A circular function as `sin^sine * cos^cosine`.
struct Circular {
  const Function* function;
  int sine;
  int cosine;
};

constexpr std::array<Circular, 6> circular_functions{{{&fn::sin, 1, 0},
                                                      {&fn::cos, 0, 1},
                                                      {&fn::tan, 1, -1},
                                                      {&fn::cot, -1, 1},
                                                      {&fn::sec, 0, -1},
                                                      {&fn::csc, -1, 0}}};

const Circular* as_circular(const Expr& factor) {
  if (factor.base().is_call() && factor.exponent().is_integer())
    for (const Circular& entry : circular_functions)
      if (factor.base().is(*entry.function))
        return &entry;
  return nullptr;
}

Expr circular_product(const Expr& angle, Rational sine, Rational cosine) {
  std::vector<Expr> factors;
  if (sine.sign() * cosine.sign() < 0) {
    const Rational shared = std::min(sine.abs(), cosine.abs());
    factors.push_back(pow((sine.sign() > 0 ? fn::tan : fn::cot)(angle), shared));
    sine -= shared * sine.sign();
    cosine -= shared * cosine.sign();
  }
  if (!sine.is_zero())
    factors.push_back(pow((sine.sign() > 0 ? fn::sin : fn::csc)(angle), sine.abs()));
  if (!cosine.is_zero())
    factors.push_back(pow((cosine.sign() > 0 ? fn::cos : fn::sec)(angle), cosine.abs()));
  return product(factors);
}

/// (6.14) to (6.23) and (6.25).
Expr join_circular_factors(const Expr& formula) {
  ExprMap sines;
  ExprMap cosines;
  std::vector<Expr> factors;
  const auto count = [](ExprMap& powers, const Expr& angle, const Expr& more) {
    const Expr* known = powers.find(angle);
    powers.set(angle, known != nullptr ? *known + more : more);
  };
  for (const Expr& factor : formula.factors()) {
    if (const Circular* entry = as_circular(factor)) {
      count(sines, factor.base().operand(0), factor.exponent() * entry->sine);
      count(cosines, factor.base().operand(0), factor.exponent() * entry->cosine);
    } else {
      factors.push_back(factor);
    }
  }
  if (sines.size() == 0)
    return formula;
  for (const auto& [angle, sine] : sines.entries()) {
    const Expr cosine = *cosines.find(angle);
    if (sines.size() == 1 && sine.is_one() && cosine.is_one() && formula.coefficient().numerator().is_even())
      factors.push_back(fn::sin(2 * angle) / 2);
    else
      factors.push_back(circular_product(angle, sine.number(), cosine.number()));
  }
  return product(factors);
}

/// `gamma(argument)`, for a factor that is a power of `gamma` or of a factorial.
std::optional<Expr> gamma_argument(const Expr& factor) {
  if (!factor.exponent().is_integer() || !(factor.base().is(fn::gamma) || factor.base().is(fn::factorial)))
    return std::nullopt;
  return factor.base().operand(0) + (factor.base().is(fn::gamma) ? 0 : 1);
}

/// (6.6) and (6.7).
Expr cancel_factorials(const Expr& formula) {
  constexpr std::int64_t widest_gap = 32;
  for (const Expr& above : formula.factors()) {
    const auto top = is_positive(above.exponent()) ? gamma_argument(above) : std::nullopt;
    for (const Expr& below : top ? formula.factors() : Operands()) {
      const auto bottom = is_negative(below.exponent()) ? gamma_argument(below) : std::nullopt;
      const auto gap = bottom ? (*top - *bottom).to_int() : std::nullopt;
      if (!gap || std::abs(*gap) > widest_gap)
        continue;
      std::vector<Expr> factors{formula, below.base(), 1 / above.base()};
      for (std::int64_t step = 0; step < std::abs(*gap); ++step)
        factors.push_back(*gap > 0 ? *bottom + step : 1 / (*top + step));
      return cancel_factorials(product(factors));
    }
  }
  return formula;
}

/// (6.5), where it is true: for positive bases.
Expr join_like_exponents(const Expr& formula) {
  if (!formula.is_product())
    return formula;
  ExprMap bases;
  std::vector<Expr> factors;
  for (const Expr& factor : formula.operands()) {
    if (factor.exponent().is_number() || factor.is_exp() || !is_positive(factor.base())) {
      factors.push_back(factor);
      continue;
    }
    const Expr* known = bases.find(factor.exponent());
    bases.set(factor.exponent(), known != nullptr ? *known * factor.base() : factor.base());
  }
  if (factors.size() + bases.size() == formula.operands().size())
    return formula;
  for (const auto& [exponent, base] : bases.entries())
    factors.push_back(pow(base, exponent));
  return product(factors);
}

/// The terms of a sum, by what they are without their coefficients.
class Terms {
public:
  explicit Terms(const Expr& formula) {
    for (const Expr& term : formula.terms())
      coefficients_.set(term.without_coefficient(), term.coefficient());
  }

  Rational of(const Expr& part) const {
    const Expr* known = coefficients_.find(part);
    return known != nullptr ? known->number() : 0;
  }
  void remove(const Expr& part) { coefficients_.set(part, 0); }
  void add(const Expr& term) { added_.push_back(term); }
  bool changed() const { return !added_.empty(); }

  Expr total() {
    for (const auto& [part, coefficient] : coefficients_.entries())
      added_.push_back(coefficient * part);
    return sum(added_);
  }

private:
  ExprMap coefficients_;
  std::vector<Expr> added_;
};

/// (6.24) and (6.26) to (6.28), for a term that is `rest` times the square of a sine or cosine.
void join_squares(Terms& terms, const Expr& square, const Expr& rest, const Expr& angle, bool is_sine) {
  const Expr partner = rest * pow((is_sine ? fn::cos : fn::sin)(angle), 2);
  const Rational own = terms.of(square);
  if (own.is_zero() || !rest.coefficient().is_one())
    return;
  // Doubling is worth it only where it leaves no power of the angle's functions behind.
  const bool lone = std::none_of(rest.factors().begin(), rest.factors().end(), [&](const Expr& factor) {
    return as_circular(factor) != nullptr && factor.base().operand(0) == angle;
  });
  const Expr doubled = product({is_sine ? -own : own, rest, fn::cos(2 * angle)});
  if (terms.of(partner) == own) {
    terms.add(own * rest);
    terms.remove(partner);
  } else if (lone && terms.of(partner) == -own) {
    terms.add(doubled);
    terms.remove(partner);
  } else if (lone && terms.of(rest) * 2 == -own && terms.of(partner).is_zero()) {
    terms.add(doubled / 2);
    terms.remove(rest);
  } else {
    return;
  }
  terms.remove(square);
}

bool is_circular_square(const Expr& factor) {
  return (factor.base().is(fn::sin) || factor.base().is(fn::cos)) && factor.exponent().is_integer() &&
         factor.exponent().number() >= 2;
}

template <class Test> bool has_factor(const Expr& formula, const Test& test) {
  return std::any_of(formula.terms().begin(), formula.terms().end(), [&](const Expr& term) {
    return std::any_of(term.factors().begin(), term.factors().end(), test);
  });
}

Expr join_circular_terms(const Expr& formula) {
  if (!formula.is_sum() || !has_factor(formula, is_circular_square))
    return formula;
  Terms terms(formula);
  for (const Expr& term : formula.operands()) {
    const Expr part = term.without_coefficient();
    for (const Expr& factor : part.factors())
      if (is_circular_square(factor))
        join_squares(terms, part, part / pow(factor.base(), 2), factor.base().operand(0),
                     factor.base().is(fn::sin));
  }
  return terms.changed() ? join_circular_terms(terms.total()) : formula;
}

/// (6.12): logarithms to one base with one coefficient. A real argument has a logarithm only if it is
/// positive, so joining real ones changes no value. Those of numbers join across a minus too.
Expr join_logarithms(const Expr& formula) {
  const auto is_logarithm = [](const Expr& f) {
    return (f.is(fn::ln) || f.is(fn::log)) && is_real(f.operands().back());
  };
  if (!formula.is_sum() || !has_factor(formula, is_logarithm))
    return formula;
  ExprMap groups; // From a term with its argument left out, to the terms that share it.
  std::vector<Expr> terms;
  for (const Expr& term : formula.operands()) {
    const Expr logarithm = term.without_coefficient();
    if (!is_logarithm(logarithm)) {
      terms.push_back(term);
      continue;
    }
    const Expr base = logarithm.is(fn::ln) ? euler() : logarithm.operand(0);
    const bool numeric = logarithm.operands().back().is_number();
    const Expr key =
        hold(fn::log, {base, numeric ? term.coefficient().abs() : term.coefficient(), truth(numeric)});
    const Expr* known = groups.find(key);
    groups.set(key, known != nullptr ? *known + term : term);
  }
  if (terms.size() + groups.size() == formula.operands().size())
    return formula;
  for (const auto& [key, group] : groups.entries()) {
    std::vector<Expr> factors;
    for (const Expr& term : group.terms())
      factors.push_back(pow(term.factors().back().operands().back(), term.coefficient() / key.operand(1)));
    terms.push_back(group.is_sum() ? key.operand(1) * fn::log(key.operand(0), product(factors)) : group);
  }
  return sum(terms);
}

/// Gives calls that differ only in their bound variables one form, so that they join (6.36).
class BoundCalls {
public:
  Expr unified(const Expr& node) {
    constexpr std::size_t most_compared = 100;
    if (!node.is_call() || node.function().binding != Binding::Bound)
      return node;
    for (const Expr& known : seen_)
      if (known.is(node.function()) && is_renaming(known, node))
        return known;
    if (seen_.size() < most_compared)
      seen_.push_back(node);
    return node;
  }

private:
  static bool is_renaming(const Expr& a, const Expr& b) {
    const Operands left = a.operands().drop(2);
    const Operands right = b.operands().drop(2);
    return std::equal(left.begin(), left.end(), right.begin(), right.end()) &&
           !depends_on(b.operand(0), a.operand(1)) &&
           a.operand(1).symbol().range == b.operand(1).symbol().range &&
           substitute(b.operand(0), b.operand(1), a.operand(1)) == a.operand(0);
  }

  std::vector<Expr> seen_;
};

Expr reduce_node(const Expr& given) {
  if (given.is_infinite())
    return given;
  const Expr node = shorten_constant(given);
  if (node.is_sum())
    return join_integrals(join_logarithms(join_circular_terms(node)));
  if (node.is_product() || node.is_power())
    return join_like_exponents(cancel_factorials(join_circular_factors(node)));
  return node;
}

} // namespace

Expr reduce(const Expr& formula) {
  constexpr int rounds = 4;
  Expr result = formula;
  for (int round = 0; round < rounds; ++round) {
    BoundCalls bound_calls;
    const Expr next =
        transform(result, [&](const Expr& node) { return bound_calls.unified(reduce_node(node)); });
    if (next == result)
      break;
    result = next;
  }
  return result;
}

} // namespace flx
