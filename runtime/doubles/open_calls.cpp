#include "runtime/doubles/open_calls.hpp"

#include "runtime/doubles/number.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/function.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/unevaluated.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

namespace flx::doubles {
namespace {

/// Gives up the formula of the innermost call.
struct NoFormula {};

constexpr std::uint64_t largest_tree = 100'000;

/// The values of the symbols by which a derivative is being taken.
struct Point {
  std::vector<Expr> symbols;
  std::vector<Number> values;
};

/// How the innermost call treats open conditions, for the life of the object.
class Entry {
public:
  explicit Entry(const Point* at) : point(at), enclosing_(std::exchange(innermost, this)) {}
  ~Entry() { innermost = enclosing_; }
  Entry(const Entry&) = delete;
  Entry& operator=(const Entry&) = delete;

  static inline Entry* innermost = nullptr;
  const Point* point;
  bool has_looped = false;

private:
  Entry* enclosing_;
};

constexpr long least_bits = 256;
constexpr long most_bits = 16'384;

/// Bounds over a sliver of the real direction, so that a condition that changes at the point stays open.
Box enclose_near(const Expr& formula, const Point& point) {
  const Interval sliver = Rational(2).pow(-Precision::bits() / 2);
  std::vector<Box> boxes;
  boxes.reserve(point.values.size());
  for (const Number& value : point.values)
    boxes.emplace_back(Interval(to_formula({value.re}).number()).widened(sliver),
                       to_formula({value.im}).number());
  return enclose(formula, point.symbols, boxes);
}

bool holds_at(const Expr& condition, const Point& point) {
  for (long bits = least_bits; bits <= most_bits; bits *= 4) {
    const Precision precision(bits);
    if (const Box holds = enclose_near(condition, point); holds.is_finite())
      return !holds.re.is_zero();
  }
  throw_undefined("No derivative is known here, as a condition in the function changes at this point.");
}

Expr value_at(const Expr& formula, const Point& point) {
  // Bounds that straddle 0 round to it once they are below the smallest double.
  const auto rounded = [](const Interval& x) {
    const double lower = mpfr_get_d(x.lower(), MPFR_RNDN);
    const double upper = mpfr_get_d(x.upper(), MPFR_RNDN);
    return x.is_finite() && std::nextafter(lower, upper) == upper ? std::optional(x.to_double())
                                                                  : std::nullopt;
  };
  for (long bits = least_bits; bits <= most_bits; bits *= 4) {
    const Precision precision(bits);
    const Box box = enclose_near(formula, point);
    if (rounded(box.re) && rounded(box.im))
      return to_formula({*rounded(box.re), *rounded(box.im)});
  }
  throw_undefined("No derivative is known here.");
}

/// A function, or one of its derivatives.
struct HeldCall : Function {
  Value callee;
  std::vector<std::int64_t> orders; ///< By each parameter.
  std::string text;
};

Expr held_call(const Value& callee, const std::vector<std::int64_t>& orders, Operands arguments);

Expr derivative_at(const HeldCall& held, const std::vector<Number>& numbers) {
  Point point;
  std::vector<Value> arguments;
  for (std::size_t index = 0; index < numbers.size(); ++index) {
    arguments.emplace_back(to_formula(numbers[index]));
    if (held.orders[index] == 0)
      continue;
    arguments.back() = point.symbols.emplace_back(fresh_symbol("x", {.complex = numbers[index].im != 0}));
    point.values.push_back(numbers[index]);
  }
  const DomainRecord unread;
  const Entry entry(&point);
  Expr formula = scalar_for("A derivative", call(held.callee, arguments));
  if (point.symbols.empty())
    return formula;
  for (std::size_t index = 0; index < numbers.size(); ++index)
    if (held.orders[index] > 0)
      formula = diff(formula, arguments[index].formula(), held.orders[index]);
  return value_at(formula, point);
}

std::optional<Expr> exact_held_call(Application call) {
  std::vector<Number> numbers;
  for (const Expr& argument : call.arguments) {
    const auto number = to_number(argument);
    if (!number)
      return std::nullopt;
    numbers.push_back(*number);
  }
  return derivative_at(static_cast<const HeldCall&>(call.function), numbers);
}

Expr held_partial(Application call, std::size_t index) {
  const auto& held = static_cast<const HeldCall&>(call.function);
  std::vector<std::int64_t> orders = held.orders;
  ++orders[index];
  return held_call(held.callee, orders, call.arguments);
}

/// `f`, `f''` or `diff(f, y)`.
std::string name_of(const Callable& callee, const std::vector<std::int64_t>& orders) {
  std::string name = callee.name();
  for (std::size_t index = 0; index < orders.size(); ++index)
    for (std::int64_t order = 0; order < orders[index]; ++order)
      name = orders.size() == 1
                 ? name.append("'")
                 : name.insert(0, "diff(").append(", " + callee.parameters()[index].name + ")");
  return name;
}

Expr held_call(const Value& callee, const std::vector<std::int64_t>& orders, Operands arguments) {
  // Formulas point to these for good.
  static auto& known = *new std::deque<HeldCall>;
  for (const HeldCall& held : known)
    if (held.callee.is(callee) && held.orders == orders)
      return hold(held, arguments);
  HeldCall& held = known.emplace_back();
  held.callee = callee;
  held.orders = orders;
  held.text = name_of(callee.as<Callable>(), orders);
  held.name = held.text.c_str();
  held.arity = static_cast<int>(orders.size());
  held.exact = exact_held_call;
  held.partial = held_partial;
  return hold(held, arguments);
}

/// Whether exact arithmetic on the formula would give numbers of very many digits, as an iterated square
/// does.
bool grows_fast(const Expr& formula) {
  constexpr std::int64_t highest_degree = 1000;
  ExprMap degrees;
  for_each_node(formula, [&](const Expr& node) {
    Rational degree = node.is_symbol() ? 1 : 0;
    for (const Expr& operand : node.operands()) {
      const Rational& own = degrees.find(operand)->number();
      degree = node.is_product() ? degree + own : std::max(degree, own);
    }
    if (node.exponent().is_number())
      degree *= node.exponent().number().abs().ceil();
    degrees.set(node, std::min<Rational>(degree, highest_degree));
  });
  return degrees.find(formula)->number() == highest_degree || tree_size(formula) > largest_tree;
}

} // namespace

Value enter(const Value& function, Values arguments, Deferred compute) {
  std::vector<Expr> formulas;
  for (const Value& argument : arguments)
    formulas.push_back(scalar_for(function.as<Callable>().name().c_str(), argument));
  const bool is_at_point = Entry::innermost != nullptr && Entry::innermost->point != nullptr;
  if (is_at_point || std::none_of(formulas.begin(), formulas.end(), has_free_symbols))
    return compute();
  try {
    const Entry entry(nullptr);
    Value result = compute();
    if (!result.is_scalar() ||
        !(any_node(result.formula(), is_unevaluated) || (entry.has_looped && grows_fast(result.formula()))))
      return result;
  } catch (const NoFormula&) {
    // The call stays as it is written.
  }
  return held_call(function, std::vector<std::int64_t>(formulas.size()), formulas);
}

Expr decide_branch(const Expr& condition) {
  if (!condition.is_call())
    return condition;
  if (Entry::innermost == nullptr)
    throw_undefined("The condition is neither 0 nor 1, as it has an unknown in it.");
  if (Entry::innermost->point != nullptr)
    return truth(holds_at(condition, *Entry::innermost->point));
  if (tree_size(condition) > largest_tree)
    throw NoFormula();
  return condition;
}

bool decide_loop(const Expr& condition) {
  const Expr decided = decide_branch(condition);
  if (decided.is_call())
    throw NoFormula();
  if (Entry::innermost != nullptr)
    Entry::innermost->has_looped = true;
  return decided.is(Constant::True);
}

} // namespace flx::doubles
