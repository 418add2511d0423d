#include "runtime/expr/functions/foreign.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/traverse.hpp"

#include <cmath>
#include <limits>

namespace flx {
namespace {

constexpr double trusted_error = 4 * std::numeric_limits<double>::epsilon();
/// Over wider bounds than these, the values at the ends say nothing of those between.
constexpr double widest_argument = 1e-14;

const ForeignFunction& foreign(Application call) {
  return static_cast<const ForeignFunction&>(call.function);
}

std::optional<Expr> value_by_extension(Application call) {
  return foreign(call).known_value ? foreign(call).known_value(call.arguments) : std::nullopt;
}

std::vector<const ForeignFunction*>& all_made() {
  static auto& functions = *new std::vector<const ForeignFunction*>;
  return functions;
}

Interval around(double value) {
  if (!std::isfinite(value))
    return Interval::unknown();
  const double error = std::abs(value) * trusted_error + std::numeric_limits<double>::min();
  return Interval(Rational::from_double(value)).widened(Rational::from_double(error));
}

} // namespace

ForeignFunction::ForeignFunction(const char* title, int parameter_count) {
  name = title;
  arity = parameter_count;
  real_arguments = true;
  exact = value_by_extension;
  all_made().push_back(this);
  signs = [](Application) { return may_be::real; };
}

void ForeignFunction::set_partials(Operands parameters, Operands partials) {
  parameters_.assign(parameters.begin(), parameters.end());
  partials_.assign(partials.begin(), partials.end());
  partial = [](Application call, std::size_t index) {
    return substitute(foreign(call).partials_[index], foreign(call).parameters_, call.arguments);
  };
}

const ForeignFunction* as_foreign(const Function& function) {
  return function.exact == value_by_extension ? static_cast<const ForeignFunction*>(&function) : nullptr;
}

const ForeignFunction* find_foreign(std::string_view name) {
  for (const ForeignFunction* function : all_made())
    if (name == function->name)
      return function;
  return nullptr;
}

Box enclose_foreign(const ForeignFunction& function, List<Box> arguments) {
  std::vector<double> point;
  std::vector<double> upper;
  for (const Box& argument : arguments) {
    if (!argument.is_finite() || !argument.is_real())
      return Box::unknown();
    point.push_back(mpfr_get_d(argument.re.lower(), MPFR_RNDD));
    upper.push_back(mpfr_get_d(argument.re.upper(), MPFR_RNDU));
    if (!(upper.back() - point.back() <= widest_argument * std::abs(point.back())))
      return Box::unknown();
  }
  if (function.numeric == nullptr)
    return Box::unknown();
  // Rounding each argument moves the value, and the moves may add up.
  const double corner = function.numeric(point.data());
  Interval bounds = around(corner);
  for (std::size_t index = 0; index < point.size() && bounds.is_finite(); ++index) {
    std::swap(point[index], upper[index]);
    const double move = function.numeric(point.data()) - corner;
    std::swap(point[index], upper[index]);
    bounds = bounds + hull(Interval(0), around(move));
  }
  return bounds;
}

} // namespace flx
