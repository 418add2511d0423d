#include "runtime/value/approximation.hpp"

#include "runtime/expr/ball.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/foreign.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/line_memory.hpp"
#include "runtime/support/steps.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"
#include "runtime/value/unevaluated.hpp"

#include <algorithm>

namespace flx {
namespace {

/// An extension's function is known only to double precision, so fewer digits may be all there are.
std::optional<Expr> round_to_known_digits(const Expr& constant, std::int64_t digits) {
  constexpr std::int64_t most_digits = 15;
  constexpr std::int64_t fewest_digits = 6;
  if (!any_node(constant,
                [](const Expr& node) { return node.is_call() && as_foreign(node.function()) != nullptr; }))
    return std::nullopt;
  const Precision precision(128);
  const Box box = enclose(constant);
  for (digits = std::min(digits - 1, most_digits); digits >= fewest_digits && box.is_real(); --digits)
    if (const auto rounded = box.re.rounded(digits))
      return rounded->with_decimal(true);
  return std::nullopt;
}

/// Rounds the constant parts of a formula, but not its exponents.
Expr approximate_formula(const Expr& formula, std::int64_t digits) {
  if (formula.is_infinite() || (is_condition(formula) && !formula.is_call()) || formula.is(fn::undefined))
    return formula;
  if (is_constant(formula) && !is_condition(formula)) {
    if (const auto rounded = round_to_digits(formula, digits))
      return *rounded;
    if (const auto rounded = round_to_known_digits(formula, digits))
      return *rounded;
    return unevaluated("approx($0, $1)", {formula, Expr(digits)}, ValueKind::Scalar,
                       [](Values given) { return approximated([&] { return given[0]; }, given[1]); });
  }
  const auto inner = [&](const Expr& part) { return approximate_formula(part, digits); };
  if (formula.is_power())
    return pow(formula.is_exp() ? formula.base() : inner(formula.base()),
               formula.exponent().is_number() ? formula.exponent() : inner(formula.exponent()));
  if (formula.is_call())
    return formula.function().binding == Binding::None && !is_unevaluated(formula)
               ? map_operands(formula, inner)
               : formula;
  std::vector<Expr> constants;
  std::vector<Expr> parts;
  for (const Expr& operand : formula.operands())
    is_constant(operand) ? constants.push_back(operand) : parts.push_back(inner(operand));
  if (!constants.empty())
    parts.push_back(inner(rebuild(formula, constants)));
  return rebuild(formula, parts);
}

Value approximate_value(const Value& given, std::int64_t digits) {
  const Value value = plain(given);
  if (const auto function = as_function(value)) {
    const Body body = [=](Values arguments) {
      return approximated([&] { return call(*function, arguments); }, Expr(digits));
    };
    return value.is_sequence() ? rule(function->as<Callable>().parameters().front().name.c_str(), body)
                               : make_function("approx", function->as<Callable>().parameters(), body);
  }
  const auto elements = value.is_collection() ? all_elements(value) : std::nullopt;
  return map_formulas(
      elements ? listed_collection(value.kind(), *elements) : value,
      [&](const Expr& formula) { return approximate_formula(plain(formula).formula(), digits); });
}

bool may_hold_ball(const Expr& formula) { return has_ball(formula) || any_node(formula, is_unevaluated); }

/// Whether no ball is in the value. One may hide in whatever is computed later, such as a rule.
bool is_free_of_balls(const Value& value) {
  if (value.has_formula())
    return !may_hold_ball(value.formula());
  const std::vector<Value>* parts = value.is_collection() ? value.as<Collection>().listed() : nullptr;
  if (value.is_matrix())
    parts = &value.as<Matrix>().cells;
  return parts != nullptr && std::all_of(parts->begin(), parts->end(), is_free_of_balls);
}

/// Ziv's strategy, over a whole computation.
class Refinement {
public:
  Refinement(Deferred compute, std::int64_t digits) : compute_(compute), digits_(digits) {}

  Value result() {
    constexpr long most_spare_bits = 1L << 19;
    const long needed = digits_ * 10 / 3;
    // Exact evaluation is left a share of the steps, since it may be the only way.
    const std::uint64_t kept_steps = steps_left() / 4;
    std::uint64_t start = steps_left();
    // Two words are MPFR's quickest.
    long bits = std::max(needed + 64, 127L);
    std::optional<Value> value = in_balls(bits);
    while (!value && bits - needed < most_spare_bits && steps_left() > kept_steps) {
      // No precision settles a tie or a zero, so the two ways take turns.
      const std::uint64_t turn = std::min(start - steps_left(), steps_left() / 16);
      value = within_share(turn, [&] { return std::optional(evaluate()); });
      start = steps_left();
      bits += std::min(2 * bits, 8 * (bits - needed));
      if (!value && steps_left() > kept_steps)
        value = within_share(steps_left() - kept_steps, [&] { return in_balls(bits); });
      if (!value && errors_in_a_row_ == 2)
        return within_share(steps_left() / 4, [&] { return std::optional(evaluate()); }).value_or(error_);
    }
    return value ? *value : evaluate();
  }

private:
  Value evaluate() const {
    return guarded([&] { return approximate_value(compute_(), digits_); });
  }

  std::optional<Value> in_balls(long bits) {
    Attempt attempt;
    const Rounding rounding(bits);
    const int errors_before = std::exchange(errors_in_a_row_, 0);
    Value value;
    Expr domain = truth(true);
    try {
      std::optional<DomainRecord> record;
      if (DomainRecord::is_open())
        record.emplace();
      value = evaluate();
      domain = record ? record->condition() : domain;
    } catch (const Imprecise&) {
      return std::nullopt;
    }
    if (Rounding::has_given_up())
      return std::nullopt;
    if (!Rounding::has_rounded()) {
      attempt.keep();
    } else if (value.is_error()) {
      // The fault may be a ball's, which cannot serve as a count, say. Exact evaluation has the last word.
      errors_in_a_row_ = errors_before + 1;
      error_ = at(value.as<Error>().place, make_error(value.as<Error>().kind, value.as<Error>().reason));
      return std::nullopt;
    } else if (!is_free_of_balls(value) || may_hold_ball(domain)) {
      return std::nullopt;
    }
    DomainRecord::require(domain);
    return value;
  }

  Deferred compute_;
  std::int64_t digits_;
  int errors_in_a_row_ = 0;
  Value error_;
};

} // namespace

Value approximated(Deferred compute, const Value& digits) {
  return guarded([&] {
    const std::int64_t count = count_for("approx", digits);
    if (count == 0)
      throw_undefined("approx needs at least one digit.");
    check_digits(static_cast<double>(count));
    // An `approx` inside another takes part in the outer one's attempts.
    return Rounding::is_open() ? approximate_value(compute(), count) : Refinement(compute, count).result();
  });
}

} // namespace flx
