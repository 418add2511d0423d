#include "algebra/series/taylor.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/limit/approach.hpp"
#include "algebra/limit/germ.hpp"
#include "algebra/limit/limit.hpp"
#include "algebra/limit/root.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/series/rational_series.hpp"
#include "algebra/series/tame.hpp"
#include "algebra/simplify/simplify.hpp"
#include "algebra/simplify/zero.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

using namespace asymptotic;
using series::Undecided;

/// `coefficient*w^exponent`, where w is the distance to the point.
struct PowerTerm {
  Expr exponent;
  Expr coefficient;
};

struct Expansion {
  std::vector<PowerTerm> terms;
  Expr logarithm;             ///< The symbol for `-ln(w)` in the coefficients.
  std::vector<Expr> divisors; ///< Taken as nonzero.
};

Expr tidy(const Fraction& coefficient) {
  constexpr std::size_t longest_tidied = 24;
  const std::vector<Expr> generators = coefficient.generators();
  const bool is_plain =
      std::all_of(generators.begin(), generators.end(), [](const Expr& g) { return g.is_symbol(); });
  if (coefficient.numerator().term_count() > longest_tidied ||
      (is_plain && coefficient.numerator().term_count() == 1 && coefficient.denominator().term_count() == 1))
    return coefficient.formula();
  if (!is_plain)
    return simplify(coefficient.formula());
  const Expr factored = coefficient.factored();
  return complexity(factored) <= complexity(coefficient.formula()) ? factored : coefficient.formula();
}

/// Throws NoValue and Undecided.
Expansion expand_from_side(const Expr& formula, const Expr& x, const Expr& point, int direction,
                           const Rational& order) {
  const Expr large = fresh_symbol("t", Range::positive());
  Parameters parameters;
  Asymptotics asymptotics(large, parameters);
  const Expr germ = Germ(asymptotics).of(along(formula, x, point, direction, large));
  const series::Scale scale = asymptotics.reciprocal_scale();
  const auto wanted =
      static_cast<std::size_t>(std::max<Rational>(order, 1).ceil().to_int().value_or(INT32_MAX)) + 1;
  check_cells(static_cast<double>(wanted));
  for (std::size_t terms = wanted; terms <= 8 * wanted + 128; terms += 2 + terms / 2) {
    try {
      const series::Series series = series::Expander(asymptotics, scale, terms).expand(germ);
      if (series.order && parameters.sign(*series.order - order) <= 0)
        continue;
      Expansion result{{}, large, {}};
      for (const auto& [exponent, coefficient] : series.terms) {
        if (parameters.sign(exponent - order) > 0 || asymptotics.is_zero(coefficient))
          continue;
        const Expr value = tidy(coefficient);
        if (parameters.oscillates(value) || any_node(value, series::tame::is_tame))
          throw Undecided{};
        result.terms.push_back({exponent, value});
      }
      result.divisors = parameters.taken_as_nonzero();
      std::for_each(result.divisors.begin(), result.divisors.end(), assume_nonzero);
      return result;
    } catch (const series::NeedMoreTerms&) {
      continue;
    } catch (const MathError&) {
      break;
    }
  }
  throw Undecided{};
}

[[noreturn]] void throw_no_series(const std::string& reason) {
  throw_undefined("There is no Taylor series at this point: " + reason + ".");
}

std::vector<Expr> as_coefficients(const Expansion& expansion, int direction, std::int64_t degree) {
  std::vector<Expr> coefficients(degree + 1);
  for (const auto& [exponent, coefficient] : expansion.terms) {
    const auto power = exponent.to_int();
    if (exponent.has_symbols())
      throw Undecided{};
    if (depends_on(coefficient, expansion.logarithm))
      throw_no_series("a logarithm is singular there; `series` allows that");
    if (!power || *power < 0)
      throw_no_series(std::string(power ? "it is a pole" : "it is a branch point") +
                      "; `series` allows that");
    coefficients[*power] = *power % 2 == 0 ? coefficient : direction * coefficient;
  }
  return coefficients;
}

/// Whether the formula is proved to be analytic about the point but for a pole, so that one side tells all.
bool has_one_expansion(const Expr& formula, const Expr& x, const Expr& point) {
  return !any_node(formula, [&](const Expr& node) {
    if (!depends_on(node, x) || (!node.is_call() && node.exponent().is_integer()))
      return false;
    const bool is_regular = node.is_exp() || node.is(fn::sin) || node.is(fn::cos) || node.is(fn::tan) ||
                            node.is(fn::sinh) || node.is(fn::cosh) || node.is(fn::tanh) || node.is(fn::erf);
    if (!is_regular && !node.is(fn::ln) && !node.is_power())
      return true;
    const auto at = value_if_continuous(is_regular ? node.operands().back() : node.operand(0), x, point);
    return !at || !(is_regular || (is_positive(*at) && !depends_on(node.exponent(), x)));
  });
}

struct Coefficients {
  std::vector<Expr> values;
  std::vector<Expr> divisors;
};

Coefficients from_both_sides(const Expr& formula, const Expr& x, const Expr& point, std::int64_t degree) {
  std::optional<Coefficients> result;
  for (const int direction : {1, -1}) {
    try {
      const Expansion expansion = expand_from_side(formula, x, point, direction, degree);
      const std::vector<Expr> values = as_coefficients(expansion, direction, degree);
      for (std::size_t power = 0; result && power < values.size(); ++power) {
        const Expr gap = values[power] - result->values[power];
        if (is_nonzero(gap) || is_nonzero_somewhere(gap))
          throw_no_series("the formula jumps or bends there");
        if (!proves_zero(gap))
          throw Undecided{};
      }
      result = result.value_or(Coefficients{values, expansion.divisors});
      if (has_one_expansion(formula, x, point))
        break;
    } catch (const NoValue&) {
      continue;
    }
  }
  if (!result)
    throw_no_series("the formula has no value near it");
  return *result;
}

/// The rules of differentiation do not hold where the formula changes from one piece to another.
void assume_no_joint(const Expr& formula, const Expr& x, const Expr& point) {
  for_each_node(formula, [&](const Expr& node) {
    if (!depends_on(node, x))
      return;
    if (node.is(fn::abs) || node.is(fn::sign))
      assume_nonzero(substitute(node.operand(0), x, point));
    if (node.is(fn::equal) || node.is(fn::not_equal) || node.is(fn::less) || node.is(fn::less_equal) ||
        node.is(fn::min) || node.is(fn::max))
      for (std::size_t second = 1; second < node.operands().size(); ++second)
        for (std::size_t first = 0; first < second; ++first)
          assume_nonzero(substitute(node.operand(first) - node.operand(second), x, point));
  });
}

/// For a symbolic point, at which it cannot be said which piece is in force.
std::optional<Coefficients> by_derivatives(Expr formula, const Expr& x, const Expr& point,
                                           std::int64_t degree) {
  Coefficients result;
  try {
    assume_no_joint(formula, x, point);
    for (std::int64_t power = 0; power <= degree; ++power) {
      formula = power == 0 ? formula : diff(formula, x) / power;
      result.values.push_back(simplify(substitute(formula, x, point)));
    }
  } catch (const MathError&) {
    return std::nullopt;
  }
  return result;
}

void require_finite_limit(const Expr& formula, const Expr& x, const Expr& point) {
  try {
    if (!limit(formula, x, point).value_or(0).is_infinite())
      return;
  } catch (const MathError&) {
    throw_no_series("the formula has no limit there");
  }
  throw_no_series("the formula is unbounded there");
}

std::optional<Coefficients> coefficients_of(const Expr& formula, const Expr& x, const Expr& point,
                                            std::int64_t degree) {
  if (point.is_infinite())
    throw_undefined("A Taylor series needs a finite point; `series` allows infinity.");
  std::optional<Coefficients> result;
  try {
    const Expr step = fresh_symbol("h");
    if (point.is_number())
      if (auto values =
              series::rational_coefficients(point.is_zero() ? formula : substitute(formula, x, point + step),
                                            point.is_zero() ? x : step, degree))
        result = Coefficients{std::move(*values), {}};
    if (!result)
      result = from_both_sides(formula, x, point, degree);
  } catch (const Undecided&) {
    if (has_free_symbols(point) && !depends_on(point, x))
      result = by_derivatives(formula, x, point, degree);
    else if (!has_free_symbols(point))
      require_finite_limit(formula, x, point);
  }
  if (result && formula.node()->plain != formula.node())
    for (Expr& value : result->values)
      value = with_decimals_of(formula, value);
  return result;
}

/// Where a parameter makes a divisor 0, generic coefficients that all have values must be right. False if
/// that cannot be settled.
bool add_exception(std::vector<Expr>& values, const Expr& formula, const Expr& x, const Expr& point,
                   const Root& root) {
  std::vector<Expr> claimed;
  Expr special_formula;
  try {
    special_formula = root.put_in(formula);
    for (const Expr& value : values)
      if (any_node(claimed.emplace_back(root.put_in(value)),
                   [](const Expr& e) { return e.is_power() && e.base().is_zero(); }))
        return true;
  } catch (const MathError&) {
    return true;
  }
  std::optional<std::vector<Expr>> special;
  try {
    special = taylor_coefficients(special_formula, x, root.put_in(point),
                                  static_cast<std::int64_t>(values.size()) - 1);
  } catch (const MathError&) {
    values.front() = fn::choose(root.condition, hold(fn::undefined, {}), values.front());
    return true;
  }
  for (std::size_t power = 0; special && power < values.size(); ++power)
    if (!proves_zero((*special)[power] - claimed[power]))
      values[power] = fn::choose(root.condition, (*special)[power], values[power]);
  return special.has_value();
}

/// Adds the terms of a form in the directions, with `steps` in their places.
void add_monomials(const Expr& form, Operands directions, Operands steps, const Expr& monomial,
                   std::vector<Expr>& terms) {
  if (directions.empty()) {
    if (!form.is_zero())
      terms.push_back((form.is_number() ? form : simplify(form)) * monomial);
    return;
  }
  const auto coefficients = coefficients_in(form, directions.front());
  if (!coefficients) {
    // A quotient of polynomials in lowest terms is what it seems; another formula may be a polynomial in
    // disguise.
    if (!to_fraction_in(form, directions.front()))
      throw Undecided{};
    throw_no_series("the formula is not smooth there");
  }
  for (auto power = static_cast<std::int64_t>(coefficients->size()); power-- > 0;)
    add_monomials((*coefficients)[power], directions.drop(1), steps.drop(1),
                  power == 0 ? monomial : monomial * pow(steps.front(), power), terms);
}

/// Along the line through the point in a symbolic direction, the coefficient of each power is a form.
std::vector<std::vector<Expr>> terms_in_several(const Expr& formula, Operands variables, Operands points,
                                                std::int64_t degree) {
  const Expr along_line = fresh_symbol("h");
  std::vector<Expr> directions;
  std::vector<Expr> line;
  std::vector<Expr> steps;
  for (std::size_t index = 0; index < variables.size(); ++index) {
    line.push_back(points[index] + along_line * directions.emplace_back(fresh_symbol("d")));
    steps.push_back(variables[index] - points[index]);
  }
  const Expr restricted = substitute(formula, variables, line);
  auto forms = coefficients_of(restricted, along_line, 0, degree);
  const auto has_direction = [&](const Expr& divisor) {
    return std::any_of(directions.begin(), directions.end(),
                       [&](const Expr& d) { return depends_on(divisor, d); });
  };
  // A quotient may be smooth along every line and still not continuous, which later terms betray.
  if (forms && std::any_of(forms->divisors.begin(), forms->divisors.end(), has_direction))
    forms = coefficients_of(restricted, along_line, 0, 2 * degree + 8);
  if (!forms)
    throw Undecided{};
  std::vector<std::vector<Expr>> terms(forms->values.size());
  for (std::size_t total = 0; total < terms.size(); ++total) {
    try {
      add_monomials(forms->values[total], directions, steps, 1, terms[total]);
    } catch (const MathError&) {
      if (static_cast<std::int64_t>(total) > degree)
        throw Undecided{};
      throw;
    }
  }
  terms.resize(degree + 1);
  return terms;
}

} // namespace

std::optional<std::vector<Expr>> taylor_coefficients(const Expr& formula, const Expr& x, const Expr& point,
                                                     std::int64_t degree) {
  auto coefficients = coefficients_of(formula, x, point, degree);
  if (!coefficients)
    return std::nullopt;
  for (const Expr& divisor : coefficients->divisors)
    if (const auto root = root_of(divisor);
        root && !add_exception(coefficients->values, formula, x, point, *root))
      return std::nullopt;
  return std::move(coefficients->values);
}

std::optional<std::vector<std::vector<Expr>>> taylor_terms(const Expr& formula, Operands variables,
                                                           Operands points, std::int64_t degree) {
  if (variables.size() != 1) {
    try {
      return terms_in_several(formula, variables, points, degree);
    } catch (const Undecided&) {
      return std::nullopt;
    }
  }
  const auto coefficients = taylor_coefficients(formula, variables[0], points[0], degree);
  if (!coefficients)
    return std::nullopt;
  const Expr step = variables[0] - points[0];
  std::vector<std::vector<Expr>> terms(coefficients->size());
  for (std::int64_t power = 0; power <= degree; ++power)
    if (const Expr& coefficient = (*coefficients)[power]; !coefficient.is_zero())
      terms[power].push_back(power == 0 ? coefficient : coefficient * pow(step, power));
  return terms;
}

std::optional<std::vector<Expr>> series_terms(const Expr& formula, const Expr& x, const Expr& point,
                                              const Rational& order) {
  const int direction = point.is_infinite() && is_positive(point) ? -1 : 1;
  try {
    const Expansion expansion = expand_from_side(formula, x, point, direction, order);
    const Expr base = point.is_infinite() ? -direction * x : x - point;
    const int inward = point.is_infinite() ? -1 : 1;
    std::vector<Expr> terms;
    terms.reserve(expansion.terms.size());
    for (const auto& [exponent, coefficient] : expansion.terms)
      terms.push_back(
          with_decimals_of(formula, substitute(coefficient, expansion.logarithm, -inward * fn::ln(base))) *
          pow(base, inward * exponent));
    return terms;
  } catch (const NoValue&) {
    throw_undefined("There is no series, as the formula has no value on the way to this point.");
  } catch (const Undecided&) {
    return std::nullopt;
  }
}

bool is_entire(const Expr& formula, Operands variables) {
  const auto varies = [&](const Expr& node) {
    return std::any_of(variables.begin(), variables.end(),
                       [&](const Expr& x) { return depends_on(node, x); });
  };
  return !any_node(formula, [&](const Expr& node) {
    if (node.is_power())
      return varies(node) && !(node.exponent().is_integer() && is_positive(node.exponent())) &&
             (varies(node.base()) || !is_nonzero(node.base()));
    return node.is_call() && varies(node) &&
           !(node.is(fn::sin) || node.is(fn::cos) || node.is(fn::sinh) || node.is(fn::cosh) ||
             node.is(fn::erf) || node.is(fn::erfi) || node.is(fn::Si));
  });
}

} // namespace flx
