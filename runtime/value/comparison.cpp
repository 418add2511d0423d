#include "runtime/value/comparison.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/unevaluated.hpp"

namespace flx {
namespace {

Expr open_comparison(BinaryOperator operation, const Value& a, const Value& b) {
  return unevaluated(std::string("$0 ") + spelling(operation) + " $1", {a, b}, ValueKind::Boolean,
                     [operation](Values sides) { return operate(operation, sides[0], sides[1]); });
}

Expr equal_in_order(Values a, Values b) {
  if (a.size() != b.size())
    return truth(false);
  std::vector<Expr> conditions;
  for (std::size_t index = 0; index < a.size(); ++index) {
    conditions.push_back(equal(plain(a[index]), plain(b[index])));
    if (conditions.back().is(Constant::False))
      break;
  }
  return all_of(conditions);
}

Expr equal_sets(const Value& a, const Value& b) {
  const auto forward = is_subset(a, b);
  const auto backward = forward && forward->is(Constant::False) ? forward : is_subset(b, a);
  if (backward && backward->is(Constant::False))
    return *backward;
  return forward && backward ? all_of({*forward, *backward}) : open_comparison(BinaryOperator::Equal, a, b);
}

Expr equal_sequences(const Value& a, const Value& b) {
  constexpr std::uint64_t compared_terms = 32;
  const auto& left = a.as<Collection>();
  const auto& right = b.as<Collection>();
  if (left.listed() != nullptr && right.listed() != nullptr)
    return equal_in_order(*left.listed(), *right.listed());
  const auto left_size = left.size();
  const auto right_size = right.size();
  if (left_size && right_size && !left_size->is(*right_size))
    return truth(false);
  if (const auto first = left.term_rule(), second = right.term_rule(); first && second) {
    const Value n = fresh_symbol("n", {.integer = true, .lower = Bound{0, true}});
    if (operate(BinaryOperator::Equal, (*first)(n), (*second)(n)).is(truth(true)))
      return truth(true);
  }
  for (std::uint64_t index = 0; index < compared_terms; ++index) {
    const auto x = left.element(index);
    const auto y = right.element(index);
    if (!x || !y || equal(plain(*x), plain(*y)).is(Constant::False))
      return truth(false);
  }
  return a.as<Collection>().text(Format::Text) == b.as<Collection>().text(Format::Text)
             ? truth(true)
             : open_comparison(BinaryOperator::Equal, a, b);
}

Expr equal_functions(const Value& a, const Value& b) {
  const std::vector<Parameter> parameters = a.as<Callable>().parameters();
  if (!b.as<Callable>().arity().accepts(parameters.size()))
    return truth(false);
  std::vector<Value> arguments;
  arguments.reserve(parameters.size());
  for (const Parameter& parameter : parameters)
    arguments.push_back(stand_in(parameter, Naming::Fresh));
  const Expr same = equal(plain(call(a, arguments)), plain(call(b, arguments)));
  return same.is_call() ? open_comparison(BinaryOperator::Equal, a, b) : same;
}

/// Finite, countable, uncountable.
int size_class(const Value& value) {
  if (value.is_scalar())
    return 0;
  return value.as<Cardinal>().countable ? 1 : 2;
}

} // namespace

Expr equal(const Value& a, const Value& b) {
  spend();
  if (a.kind() != b.kind() || a.is(b)) {
    const bool open_count =
        a.kind() == ValueKind::Cardinal
            ? b.is_scalar() && is_unevaluated(b.formula())
            : b.kind() == ValueKind::Cardinal && a.is_scalar() && is_unevaluated(a.formula());
    return open_count ? open_comparison(BinaryOperator::Equal, a, b) : truth(a.is(b));
  }
  switch (a.kind()) {
  case ValueKind::Scalar:
    return fn::equal(a.formula(), b.formula());
  case ValueKind::Boolean:
    return fn::choose(a.formula(), b.formula(), logical_not(b.formula()));
  case ValueKind::Matrix:
    return a.as<Matrix>().has_shape_of(b.as<Matrix>())
               ? equal_in_order(a.as<Matrix>().cells, b.as<Matrix>().cells)
               : truth(false);
  case ValueKind::Set:
    return equal_sets(a, b);
  case ValueKind::Sequence:
    return equal_sequences(a, b);
  case ValueKind::Function:
    return equal_functions(a, b);
  default:
    return truth(false);
  }
}

bool are_ordered(const Value& a, const Value& b) {
  const auto is_size = [](const Value& value) {
    return value.is_scalar() || value.kind() == ValueKind::Cardinal;
  };
  return (is_size(a) && is_size(b)) || (a.is_set() && b.is_set());
}

Expr ordered(const Value& smaller, const Value& larger, Order order) {
  const bool strict = order == Order::Strict;
  const auto open = [&] {
    return open_comparison(strict ? BinaryOperator::Less : BinaryOperator::LessEqual, smaller, larger);
  };
  if (smaller.is_scalar() && larger.is_scalar())
    return (strict ? fn::less : fn::less_equal)(smaller.formula(), larger.formula());
  if (!smaller.is_set()) {
    const Value& other = smaller.is_scalar() ? smaller : larger;
    if (other.is_scalar() && (is_unevaluated(other.formula()) || other.formula().is_infinite()))
      return open();
    return truth(size_class(smaller) < size_class(larger) + (strict ? 0 : 1));
  }
  const auto inside = is_subset(smaller, larger);
  if (inside && (!strict || inside->is(Constant::False)))
    return *inside;
  const auto covers = inside ? is_subset(larger, smaller) : std::nullopt;
  return covers ? all_of({*inside, logical_not(*covers)}) : open();
}

} // namespace flx
