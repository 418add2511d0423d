// Truncated series in the scales h^p*exp(P(1/h)). As in Gruntz's algorithm, what varies more slowly than any
// power goes into the coefficients: ln(h), and here also bounded oscillations such as sin(1/h).

#include "runtime/expr/expansion.hpp"

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace flx {
namespace {

/// h^power*exp(exponent), where the exponent is 0 or unbounded.
struct Scale {
  Expr power;
  Expr exponent;

  Scale operator*(const Scale& other) const { return {power + other.power, exponent + other.exponent}; }
  Scale raised(const Expr& to) const { return {power * to, multiply_out(exponent * to)}; }
};

struct Term {
  Expr coefficient;
  Scale scale;
};

/// Terms by falling size. What is left out is of the order of `error`, times what a coefficient may be.
struct Series {
  std::vector<Term> terms;
  std::optional<Scale> error;

  bool is_zero() const { return terms.empty() && !error; }
  /// Of a series that is not zero.
  const Scale& size() const { return terms.empty() ? *error : terms.front().scale; }
};

/// A series by what its terms do: grow, stay or vanish.
struct Parts {
  std::vector<Term> growing;
  Expr constant;
  Series vanishing;
};

/// All the terms that were kept have cancelled.
struct TooShort {};

Series monomial(const Expr& coefficient, const Scale& scale = {}) {
  return coefficient.is_zero() ? Series{} : Series{{{coefficient, scale}}};
}

class Expander {
public:
  Expander(const Expr& h, std::size_t length, CaseOracle holds) : h_(h), length_(length), holds_(holds) {}

  bool is_zero(const Expr& formula) {
    const Series& series = expand(formula);
    if (leading(series).is_zero())
      return true;
    // Only a first term that keeps clear of 0 shows that there are no zeros.
    factored(series);
    return false;
  }

  int sign(const Expr& formula) { return sign(expand(formula)); }

  std::optional<Expr> limit(const Expr& formula) {
    const Series& series = expand(formula);
    for (const Term& term : series.terms)
      if (compare(term.scale, {}) > 0 && !is_zero_coefficient(term.coefficient))
        return std::nullopt;
    const Expr constant = parts_of(series).constant;
    if (depends_on(constant, h_)) {
      if (is_zero_coefficient(diff(constant, h_)) || depends_on(constant, log_))
        throw NoExpansion{};
      return std::nullopt;
    }
    return depends_on(constant, log_) ? limit_at_zero(in_slower(constant), slower_, holds_) : constant;
  }

  std::optional<std::vector<Expr>> coefficients(const Expr& formula, std::int64_t degree) {
    const Series& series = expand(formula);
    if (oscillates_)
      return std::nullopt;
    const Scale last{degree, 0};
    std::vector<Expr> found(degree + 1);
    for (const Term& term : series.terms) {
      if (compare(term.scale, last) < 0)
        break;
      const std::int64_t power = term.scale.power.to_int().value_or(-1);
      if (power >= 0 && term.scale.exponent.is_zero() && !varies(term.coefficient))
        found[power] = term.coefficient;
      else if (!is_zero_coefficient(term.coefficient))
        return std::nullopt;
    }
    if (series.error && compare(*series.error, last) >= 0)
      throw TooShort{};
    return found;
  }

private:
  // Coefficients.

  bool varies(const Expr& coefficient) const {
    return depends_on(coefficient, h_) || depends_on(coefficient, log_);
  }
  Expr in_slower(const Expr& coefficient) const { return substitute(coefficient, log_, -1 / slower_); }

  bool is_zero_coefficient(const Expr& coefficient) const {
    if (!depends_on(coefficient, h_))
      return varies(coefficient) ? vanishes_near_zero(in_slower(coefficient), slower_, holds_)
                                 : vanishes(coefficient, holds_);
    const auto [steady, oscillating] = split_factors(coefficient, h_);
    if (decide_zero(oscillating).value_or(false))
      return true;
    // Parameters might make its terms cancel.
    if (oscillating.is_sum() && free_symbols(oscillating).size() > 1)
      throw NoExpansion{};
    return is_zero_coefficient(steady);
  }

  int sign_of_coefficient(const Expr& coefficient) const {
    if (!varies(coefficient))
      return sign_of(coefficient, holds_);
    if (!depends_on(coefficient, h_))
      return sign_near_zero(in_slower(coefficient), slower_, holds_);
    if (!is_positive(coefficient) && !is_negative(coefficient))
      throw NoExpansion{};
    return is_positive(coefficient) ? 1 : -1;
  }

  // Arithmetic.

  /// Positive if `a` is the larger.
  int compare(const Scale& a, const Scale& b) {
    if (const int faster = a.exponent == b.exponent ? 0 : sign(a.exponent - b.exponent); faster != 0)
      return faster;
    if (a.power.is_number() && b.power.is_number())
      return (b.power.number() - a.power.number()).sign();
    return sign_of(b.power - a.power, holds_);
  }

  void widen(std::optional<Scale>& error, const Scale& other) {
    if (!error || compare(other, *error) > 0)
      error = other;
  }

  Series collected(std::vector<Term> terms, const std::optional<Scale>& error) {
    spend(terms.size());
    std::erase_if(terms, [&](const Term& term) { return error && compare(term.scale, *error) <= 0; });
    std::stable_sort(terms.begin(), terms.end(),
                     [&](const Term& a, const Term& b) { return compare(a.scale, b.scale) > 0; });
    Series series{{}, error};
    for (auto term = terms.begin(); term != terms.end();) {
      const Scale& scale = term->scale;
      if (series.terms.size() == length_)
        return {series.terms, scale};
      std::vector<Expr> like;
      for (; term != terms.end() && compare(term->scale, scale) == 0; ++term)
        like.push_back(term->coefficient);
      if (const Expr total = multiply_out(sum(like)); !total.is_zero())
        series.terms.push_back({total, scale});
    }
    return series;
  }

  Series add(Series a, const Series& b) {
    a.terms.insert(a.terms.end(), b.terms.begin(), b.terms.end());
    if (b.error)
      widen(a.error, *b.error);
    return collected(std::move(a.terms), a.error);
  }

  Series multiply(const Series& a, const Series& b) {
    if (a.is_zero() || b.is_zero())
      return {};
    std::optional<Scale> error;
    if (a.error)
      widen(error, *a.error * b.size());
    if (b.error)
      widen(error, *b.error * a.size());
    std::vector<Term> terms;
    for (const Term& left : a.terms)
      for (const Term& right : b.terms) {
        const Scale scale = left.scale * right.scale;
        if (error && compare(scale, *error) <= 0)
          break;
        terms.push_back({left.coefficient * right.coefficient, scale});
      }
    return collected(std::move(terms), error);
  }

  /// The same series, with a first term that is not 0.
  Series leading(Series series) const {
    series.terms.erase(series.terms.begin(),
                       std::find_if(series.terms.begin(), series.terms.end(), [&](const Term& term) {
                         return !is_zero_coefficient(term.coefficient);
                       }));
    return series;
  }

  int sign(const Series& given) const {
    const Series series = leading(given);
    if (series.terms.empty() && series.error)
      throw TooShort{};
    return series.is_zero() ? 0 : sign_of_coefficient(series.terms.front().coefficient);
  }

  Parts parts_of(const Series& series) {
    if (series.error && compare(*series.error, {}) >= 0)
      throw TooShort{};
    Parts parts{.vanishing = {{}, series.error}};
    for (const Term& term : series.terms) {
      const int growth = compare(term.scale, {});
      if (growth < 0)
        parts.vanishing.terms.push_back(term);
      else if (growth == 0)
        parts.constant = term.coefficient;
      else if (!is_zero_coefficient(term.coefficient))
        parts.growing.push_back(term);
    }
    return parts;
  }

  Expr formula_of(const std::vector<Term>& terms) const {
    std::vector<Expr> parts;
    parts.reserve(terms.size());
    for (const Term& term : terms)
      parts.push_back(term.coefficient * pow(h_, term.scale.power) * exp(term.scale.exponent));
    return substitute(sum(parts), log_, fn::ln(h_));
  }

  /// A series as `first*(1 + rest)`.
  std::pair<Term, Series> factored(const Series& given) {
    Series series = leading(given);
    if (series.is_zero())
      throw_undefined("Division by zero.");
    if (series.terms.empty())
      throw TooShort{};
    const Term first = series.terms.front();
    // An oscillation must keep clear of 0.
    if (depends_on(first.coefficient, h_))
      sign_of_coefficient(first.coefficient);
    series.terms.erase(series.terms.begin());
    return {first, multiply(series, monomial(1 / first.coefficient, first.scale.raised(-1)))};
  }

  /// The turns between the formula's argument and its first term's: -1 just below the negative real axis.
  int turns_from_first_term(const Expr& formula) {
    if (is_real(formula))
      return 0;
    const Expr factor = factored(expand(formula)).first.coefficient;
    if (is_nonnegative(factor) || is_imaginary(factor))
      return 0;
    const auto parts = complex_parts(formula);
    if (!parts || !is_negative(factor))
      throw NoExpansion{};
    return sign(parts->im) < 0 ? -1 : 0;
  }

  // Functions.

  /// Taylor's formula for `function(t)` at `center + step`.
  Series taylor(Expr function, const Expr& center, const Series& step) {
    Series total = monomial(substitute(function, t_, center));
    Series power = step;
    for (std::int64_t degree = 1; !power.is_zero(); ++degree, power = multiply(power, step)) {
      function = diff(function, t_) / degree;
      // This throws at a singularity, where even a term that is left out is not small.
      const Expr coefficient = substitute(function, t_, center);
      if (degree > static_cast<std::int64_t>(length_) ||
          (total.error && compare(power.size(), *total.error) <= 0))
        return add(total, {{}, power.size()});
      total = add(total, multiply(power, monomial(coefficient)));
    }
    return total;
  }

  Series raise(const Series& base, const Expr& exponent) {
    if (const auto count = exponent.to_int(); count && *count > 0) {
      const Series half = *count == 1 ? monomial(1) : raise(base, *count / 2);
      const Series even = multiply(half, half);
      return *count % 2 == 0 ? even : multiply(even, base);
    }
    if (leading(base).is_zero())
      return monomial(pow(0, exponent));
    const auto [first, rest] = factored(base);
    if (!is_real(exponent))
      throw NoExpansion{};
    return multiply(monomial(pow(first.coefficient, exponent), first.scale.raised(exponent)),
                    taylor(pow(t_, exponent), 1, rest));
  }

  Series logarithm(const Expr& argument) {
    const auto [first, rest] = factored(expand(argument));
    const Expr turns = 2 * pi() * imaginary_unit() * turns_from_first_term(argument);
    const Expr& factor = first.coefficient;
    const Expr constant = is_negative(factor) ? fn::ln(-factor) + imaginary_unit() * pi() : fn::ln(factor);
    return add(add(monomial(constant + turns + first.scale.power * log_), expand(first.scale.exponent)),
               taylor(fn::ln(t_), 1, rest));
  }

  Series exponential(const Series& argument) {
    const Parts parts = parts_of(argument);
    const auto linear = as_linear(parts.constant, log_);
    const auto is_steady = [&](const Expr& factor) { return is_real(factor) && !depends_on(factor, h_); };
    if (!linear || !is_steady(linear->slope) ||
        !std::all_of(parts.growing.begin(), parts.growing.end(),
                     [&](const Term& term) { return is_steady(term.coefficient); }))
      throw NoExpansion{};
    return multiply(monomial(exp(linear->offset), {linear->slope, formula_of(parts.growing)}),
                    taylor(exp(t_), 0, parts.vanishing));
  }

  Series power(const Expr& base, const Expr& exponent) {
    if (exponent.is_integer())
      return raise(expand(base), exponent);
    if (!depends_on(exponent, h_)) {
      const int turns = leading(expand(base)).is_zero() ? 0 : turns_from_first_term(base);
      return multiply(raise(expand(base), exponent),
                      monomial(exp(2 * pi() * imaginary_unit() * turns * exponent)));
    }
    if (!is_zero(base))
      return exponential(multiply(expand(exponent), logarithm(base)));
    return monomial(pow(0, sign(exponent)));
  }

  Series whole_part(const Expr& argument) {
    const Parts parts = parts_of(expand(argument));
    oscillates_ |= !parts.growing.empty();
    if (!parts.growing.empty())
      return add(expand(argument), monomial(fn::floor(argument) - argument));
    if (varies(parts.constant))
      throw NoExpansion{};
    if (!is_so(fn::in_integers(parts.constant), holds_))
      return monomial(fn::floor(parts.constant));
    return monomial(sign(parts.vanishing) < 0 ? parts.constant - 1 : parts.constant);
  }

  /// From the derivative, which is often algebraic where the function has a branch point or a limit.
  Series integrated(const Expr& node, const Expr& start) {
    constexpr int deepest = 6;
    if (++integrals_open_ > deepest || start.is_infinite())
      throw NoExpansion{};
    Series series = expand(diff(node, h_));
    --integrals_open_;
    const auto integrate = [&](Scale& scale) {
      if (compare(scale, {-1, 0}) >= 0)
        throw NoExpansion{};
      scale.power += 1;
    };
    // Of an exponentially small term, only a bound is kept.
    const auto flat = std::find_if(series.terms.begin(), series.terms.end(),
                                   [](const Term& term) { return !term.scale.exponent.is_zero(); });
    if (flat != series.terms.end())
      series.error = flat->scale;
    series.terms.erase(flat, series.terms.end());
    for (Term& term : series.terms) {
      if (varies(term.coefficient))
        throw NoExpansion{};
      integrate(term.scale);
      term.coefficient /= term.scale.power;
    }
    if (series.error)
      integrate(*series.error);
    return add(series, monomial(start));
  }

  Series of_call(const Expr& node) {
    const Function& function = node.function();
    const Expr& first = node.operand(0);
    if (node.is(fn::ln))
      return logarithm(first);
    if (node.is(fn::floor) || node.is(fn::ceil))
      return node.is(fn::floor) ? whole_part(first) : multiply(monomial(-1), whole_part(-first));
    if ((node.is(fn::abs) || node.is(fn::sign)) && is_real(first))
      return multiply(monomial(sign(first)), node.is(fn::abs) ? expand(first) : monomial(1));
    if (node.is(fn::root) && first.is_integer()) {
      const int side = first.number().is_even() || !is_real(node.operand(1)) ? 1 : sign(node.operand(1));
      return expand(side * pow(side * node.operand(1), 1 / first));
    }
    if (node.is(fn::arctan2))
      return of_angle(first, node.operand(1));
    if (node.is(fn::root_of))
      return of_implicit(node);
    if (function.binding != Binding::None)
      return integrated(node, substitute(node, h_, 0));
    if (function.partial == nullptr || function.derivative != nullptr)
      throw NoExpansion{};
    if (function.definition != nullptr)
      return expand(function.definition(application(node)));
    return of_smooth_call(node);
  }

  /// The root of `f(y) + g(h)`. Where the slope of `f` is 0, only the first term of its Puiseux series.
  Series of_implicit(const Expr& root) {
    constexpr std::int64_t highest_multiplicity = 12;
    const Expr& y = root.operand(1);
    const Expr start = substitute(root, h_, 0);
    const Expr g = split_terms(root.operand(0), h_).second;
    Expr derivative = diff(root.operand(0), y);
    if (depends_on(g, y) || !vanishes(substitute(derivative, {y, h_}, {start, 0}), holds_))
      return integrated(root, start);
    for (std::int64_t order = 2; order <= highest_multiplicity; ++order) {
      derivative = diff(derivative, y) / order;
      const Expr coefficient = substitute(derivative, y, start);
      if (vanishes(coefficient, holds_))
        continue;
      const Expr power = (substitute(g, h_, 0) - g) / coefficient;
      const int side = sign(power);
      if (side == 0 ||
          (order % 2 == 0 && (side < 0 || (start != root.operand(2) && start != root.operand(3)))))
        break;
      const int direction = order % 2 == 0 && start == root.operand(3) ? -1 : side;
      const Series step = expand(direction * pow(side * power, rational(1, order)));
      return add({monomial(start).terms, step.size() * step.size()}, step);
    }
    throw NoExpansion{};
  }

  Series of_angle(const Expr& y, const Expr& x) {
    const int height = sign(y);
    const int width = sign(x);
    if (width == 0)
      return monomial(fn::arctan2(height, 0));
    return expand(fn::arctan(y / x) + (width > 0 ? 0 : (height < 0 ? -pi() : pi())));
  }

  Series of_smooth_call(const Expr& node) {
    std::vector<Expr> operands(node.operands().begin(), node.operands().end());
    const auto moves = [&](const Expr& operand) { return depends_on(operand, h_); };
    if (std::count_if(operands.begin(), operands.end(), moves) != 1)
      throw NoExpansion{};
    Expr& slot = *std::find_if(operands.begin(), operands.end(), moves);
    const Expr argument = std::exchange(slot, t_);
    const Expr function = rebuild(node, operands);
    const Parts parts = parts_of(expand(argument));
    const Expr center = formula_of(parts.growing) + substitute(parts.constant, log_, fn::ln(h_));
    if ((node.is(fn::sin) || node.is(fn::cos)) && (!moves(center) || is_real(center))) {
      oscillates_ |= moves(center);
      return taylor(function, center, parts.vanishing);
    }
    if (node.is(fn::gamma) && center.is_integer() && center.number() <= 0)
      return expand(hold(fn::gamma, {argument + 1}) / argument);
    if (!is_real(center) || (parts.growing.empty() && moves(center)))
      throw NoExpansion{};
    if (!parts.growing.empty())
      return integrated(node, substitute(function, t_, sign(argument) * infinity()));
    const Expr start = substitute(function, t_, center);
    try {
      return taylor(function, center, parts.vanishing);
    } catch (const MathError&) {
      return integrated(node, start);
    }
  }

  /// A bound is enough where a small factor goes with it, as in `h^2*|sin(1/h)|`.
  Series of_call_or_bound(const Expr& node) {
    const int integrals_open = integrals_open_;
    try {
      return of_call(node);
    } catch (const NoExpansion&) {
      integrals_open_ = integrals_open;
      oscillates_ = true;
      if (node.is(fn::abs))
        return expand(node.operand(0)).is_zero() ? Series{} : Series{{}, expand(node.operand(0)).size()};
      for (const Function* bounded :
           {&fn::sign, &fn::sin, &fn::cos, &fn::arcsin, &fn::arctan, &fn::tanh, &fn::erf, &fn::Si})
        if (node.is(*bounded) && is_real(node.operand(0)))
          return {{}, Scale{}};
      throw;
    }
  }

  Series of_node(const Expr& node) {
    if (node == h_ || !depends_on(node, h_))
      return node == h_ ? monomial(1, {1, 0}) : monomial(node);
    if (node.is_exp())
      return exponential(expand(node.exponent()));
    if (node.is_power())
      return power(node.base(), node.exponent());
    if (node.is_call())
      return of_call_or_bound(node);
    Series result = expand(node.operand(0));
    for (const Expr& operand : node.operands().drop(1))
      result = node.is_sum() ? add(result, expand(operand)) : multiply(result, expand(operand));
    return result;
  }

  const Series& expand(const Expr& node) {
    const auto known = known_.find(node);
    return known != known_.end() ? known->second : known_.emplace(node, of_node(node)).first->second;
  }

  Expr h_;
  std::size_t length_;
  CaseOracle holds_;
  Expr log_ = fresh_symbol("L", {.upper = Bound{0, false}}); ///< ln(h)
  Expr slower_ = fresh_symbol("u", Range::positive());       ///< -1/ln(h)
  Expr t_ = fresh_symbol("t");
  int integrals_open_ = 0;
  bool oscillates_ = false;
  std::unordered_map<Expr, Series, ExprHash> known_;
};

/// Asks with longer and longer series, until enough is left after terms cancel.
template <class Question>
auto with_enough_terms(const Expr& h, CaseOracle holds, const Question& ask, std::size_t least = 0) {
  for (const std::size_t spare : {2, 5, 10, 20, 40}) {
    try {
      Expander expander(h, least + spare, holds);
      return ask(expander);
    } catch (const TooShort&) {
      continue;
    } catch (const MathError&) {
      // A coefficient has no value, which says nothing of the formula.
      break;
    }
  }
  throw NoExpansion{};
}

} // namespace

int sign_near_zero(const Expr& formula, const Expr& h, CaseOracle holds) {
  if (decide_zero(formula).value_or(false))
    return 0;
  return with_enough_terms(h, holds, [&](Expander& expander) { return expander.sign(formula); });
}

bool vanishes_near_zero(const Expr& formula, const Expr& h, CaseOracle holds) {
  if (const auto everywhere = decide_zero(formula))
    return *everywhere;
  return with_enough_terms(h, holds, [&](Expander& expander) { return expander.is_zero(formula); });
}

std::optional<std::vector<Expr>> coefficients_at_zero(const Expr& formula, const Expr& h, std::int64_t degree,
                                                      CaseOracle holds) {
  return with_enough_terms(
      h, holds, [&](Expander& expander) { return expander.coefficients(formula, degree); }, degree);
}

std::optional<Expr> limit_at_zero(const Expr& formula, const Expr& h, CaseOracle holds) {
  return with_enough_terms(h, holds, [&](Expander& expander) { return expander.limit(formula); });
}

} // namespace flx
