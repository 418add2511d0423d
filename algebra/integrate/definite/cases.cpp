#include "algebra/integrate/definite/cases.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/cases/locus.hpp"
#include "algebra/integrate/definite/signs.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/math_error.hpp"

namespace flx::definite {
namespace {

constexpr int deepest_split = 5;
constexpr int most_splits = 40;

/// The values of the parameters for which a quantity has one sign.
struct Case {
  Expr parameter;
  Expr image;    ///< What stands for the parameter.
  Expr narrowed; ///< The new symbol in `image`, unless the sign is 0.
  Expr meaning;  ///< That symbol in terms of the old ones.
  Expr value;    ///< The integral in this case, in terms of the new symbol.

  Expr restored() const { return narrowed.is_symbol() ? substitute(value, narrowed, meaning) : value; }
};

struct Split {
  Expr quantity;
  std::optional<Case> above;
  std::optional<Case> at;
  std::optional<Case> below;
  Expr mirrored; ///< The meaning of the symbol of `above`, with the quantity's absolute value in its place.
};

bool is_within(const Expr& value, const Range& range) {
  return (!range.lower || is_nonnegative(multiply_out(value - range.lower->value))) &&
         (!range.upper || is_nonnegative(multiply_out(range.upper->value - value)));
}

/// Splits a parameter's range at a number, which keeps all that is known of it.
Split split_at(const Expr& parameter, const Rational& root) {
  const unsigned signs = possible_signs(parameter - root);
  const auto side = [&](std::optional<Bound> Range::*end) {
    Range range = parameter.symbol().range;
    range.*end = Bound{root, false};
    const Expr narrowed = fresh_symbol(parameter.symbol().name, range);
    return Case{parameter, narrowed, narrowed, parameter};
  };
  Split split{.quantity = parameter - root, .mirrored = root + fn::abs(parameter - root)};
  if ((signs & may_be::positive) != 0)
    split.above = side(&Range::lower);
  if ((signs & may_be::zero) != 0)
    split.at = Case{parameter, root};
  if ((signs & may_be::negative) != 0)
    split.below = side(&Range::upper);
  return split;
}

/// Solves `quantity = sign*gap` for a parameter, if possible for one whose range then still holds.
std::optional<Case> case_of_gap(const Expr& quantity, int sign) {
  const Expr gap = sign == 0 ? 0 : fresh_symbol("gap", Range::positive());
  std::optional<Case> found;
  for (const Expr& parameter : free_symbols(quantity)) {
    const auto line = as_linear(multiply_out(quantity), parameter);
    if (!line || !is_nonzero(line->slope))
      continue;
    found = Case{parameter, (sign * gap - line->offset) / line->slope, gap, sign * quantity};
    if (is_within(found->image, parameter.symbol().range))
      break;
  }
  return found;
}

/// Where `a*p^r + b`, with constant `a`, `r` and `b`, changes sign for positive `p`.
std::optional<Expr> root_of_binomial(const Expr& quantity, const Expr& parameter) {
  const auto [offset, varying] = split_terms(quantity, parameter);
  const auto [slope, power] = split_factors(varying, parameter);
  if (power.base() != parameter || !power.exponent().is_number() || !is_real(offset / slope))
    return std::nullopt;
  if (power == parameter)
    return -offset / slope;
  if (!is_positive(parameter) && !is_negative(parameter))
    return 0;
  const Expr root = pow(fn::abs(offset / slope), 1 / power.exponent());
  return is_positive(parameter) ? root : -root;
}

std::optional<Split> split_on(Expr quantity) {
  const std::vector<Expr> parameters = free_symbols(quantity);
  if (parameters.empty() || !is_real(quantity))
    return std::nullopt;
  if (const auto root = parameters.size() == 1 ? root_of_binomial(quantity, parameters[0]) : std::nullopt) {
    if (root->is_number())
      return split_at(parameters[0], root->number());
    quantity = parameters[0] - *root;
  }
  if (looks_negative(quantity))
    quantity = spread_coefficient(-quantity);
  if (const auto above = case_of_gap(quantity, 1))
    return Split{quantity, above, case_of_gap(quantity, 0), case_of_gap(quantity, -1), fn::abs(quantity)};
  for (const Expr& parameter : parameters)
    if (!is_positive(parameter) && !is_negative(parameter))
      return split_at(parameter, 0);
  return std::nullopt;
}

class Cases {
public:
  explicit Cases(Evaluate evaluate) : evaluate_(evaluate) {}

  Outcome outcome(const Integral& integral) {
    const Expr value = value_of(integral);
    if (value == undefined_)
      throw NoValue{reason_};
    if (!depends_on(value, unsolved_))
      return value;
    return solved_a_range_ ? Outcome(substitute(value, unsolved_, integral.call())) : std::nullopt;
  }

private:
  Expr value_of(const Integral& integral) {
    try {
      const Outcome value = evaluate_(integral);
      solved_a_range_ |= value && !value->is_infinite() && fixed_parameters_ == 0;
      return value.value_or(unsolved_);
    } catch (const NoValue& proof) {
      reason_ = proof.reason;
      return undefined_;
    } catch (const MathError&) {
      return unsolved_;
    } catch (const Undecided& question) {
      auto split =
          depth_ < deepest_split && ++splits_ <= most_splits ? split_on(question.quantity) : std::nullopt;
      if (!split)
        return unsolved_;
      for (std::optional<Case>* part : {&split->above, &split->below, &split->at})
        if (*part)
          (*part)->value = value_in(**part, integral);
      const Expr whole = joined(*split);
      // One formula may serve several cases only because it was reduced there: `b^2/a` is 0 where `b` is.
      for (const Expr& exception : split->at ? singularities(whole) : std::vector<Expr>())
        assume_not(all_of({fn::equal(split->quantity, 0), exception}));
      return whole;
    }
  }

  Expr value_in(const Case& part, const Integral& integral) {
    const auto narrowed = [&](const Expr& formula) {
      return substitute(formula, part.parameter, part.image);
    };
    std::optional<Integral> narrower;
    try {
      narrower = {narrowed(integral.integrand), integral.x, narrowed(integral.from), narrowed(integral.to)};
    } catch (const MathError&) {
      return undefined_;
    }
    const int fixed = part.narrowed.is_symbol() ? 0 : 1;
    fixed_parameters_ += fixed;
    ++depth_;
    std::vector<Expr> exceptions;
    Expr value;
    {
      const Assumptions assumptions;
      value = value_of(*narrower);
      exceptions = assumptions.exceptions();
    }
    --depth_;
    fixed_parameters_ -= fixed;
    for (const Expr& exception : exceptions)
      pass_on(exception, part);
    return value;
  }

  /// The narrowed range may leave few of an exception's points, or none.
  static void pass_on(const Expr& exception, const Case& part) {
    if (!part.narrowed.is_symbol() || !depends_on(exception, part.narrowed))
      return assume_not(exception);
    for (const Locus& locus : loci_of(exception))
      assume_not(substitute(locus.condition, part.narrowed, part.meaning));
  }

  /// The formula's value in a case, or `undefined_`.
  Expr within(const Case& part, const Expr& formula) const {
    try {
      return substitute(formula, part.parameter, part.image);
    } catch (const MathError&) {
      return undefined_;
    }
  }

  bool serves(const Expr& formula, const std::optional<Case>& part) const {
    if (!part)
      return true;
    const Expr value = within(*part, formula);
    // Inside another case, a later form of the whole might no longer be undefined there.
    if (part->value == undefined_ && depth_ > 0)
      return formula == undefined_;
    return value == part->value ||
           (has_finite_values(value) && has_finite_values(part->value) && !value.is(fn::choose) &&
            decide_zero(value - part->value).value_or(false));
  }

  Expr tidied(const Expr& value) const {
    if (value.is(fn::choose))
      return map_operands(value, [&](const Expr& operand) { return tidied(operand); });
    return value == undefined_ || is_condition(value) ? value : tidy(value);
  }

  /// One formula for both sides of a split.
  Outcome for_both_sides(const Split& split) const {
    if (!split.above || !split.below)
      return tidied((split.above ? split.above : split.below)->restored());
    std::vector<Expr> candidates{tidied(split.above->restored()), tidied(split.below->restored())};
    if (const Expr& value = split.above->value; !value.is(fn::choose) && value != undefined_) {
      const Expr mirrored = substitute(value, split.above->narrowed, split.mirrored);
      candidates.push_back(mirrored);
      if (!value.is_infinite())
        candidates.push_back(fn::sign(split.quantity) * mirrored);
    }
    for (const Expr& candidate : candidates)
      if (serves(candidate, split.above) && serves(candidate, split.below))
        return candidate;
    return std::nullopt;
  }

  Expr joined(const Split& split) const {
    if (!split.above && !split.below)
      return split.at->value;
    std::vector<Expr> left_terms;
    for (const Expr& term : split.quantity.terms())
      if (term.has_symbols() && !looks_negative(term))
        left_terms.push_back(term);
    const Expr left = sum(left_terms);
    const Expr right = left - split.quantity;
    if (const Outcome both = for_both_sides(split)) {
      if (serves(*both, split.at))
        return *both;
      if (*both == undefined_ || within(*split.at, *both) != undefined_)
        return fn::choose(fn::equal(left, right), split.at->value, *both);
      assume_nonzero(split.quantity);
      return *both;
    }
    const Expr above = tidied(split.above->restored());
    const Expr below = tidied(split.below->restored());
    if (serves(below, split.at))
      return fn::choose(fn::less(right, left), above, below);
    if (serves(above, split.at))
      return fn::choose(fn::less_equal(right, left), above, below);
    return fn::choose(fn::less(right, left), above,
                      fn::choose(fn::less(left, right), below, split.at->value));
  }

  Evaluate evaluate_;
  /// Stands for the integral itself, which could not be rebuilt without being evaluated again.
  Expr unsolved_ = fresh_symbol("unsolved");
  Expr undefined_ = hold(fn::undefined, {});
  const char* reason_ = "The integrand has no value.";
  int depth_ = 0;
  int splits_ = 0;
  int fixed_parameters_ = 0;
  bool solved_a_range_ = false;
};

} // namespace

Outcome by_cases(const Integral& integral, Evaluate evaluate) { return Cases(evaluate).outcome(integral); }

} // namespace flx::definite
