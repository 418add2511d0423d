// `if`, `&` and `|`, which compute only what they need.

#include "runtime/value/branches.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/operators.hpp"

namespace flx {
namespace {

std::size_t depth = 0;

struct InsideCondition {
  InsideCondition() { ++depth; }
  ~InsideCondition() { --depth; }
  InsideCondition(const InsideCondition&) = delete;
  InsideCondition& operator=(const InsideCondition&) = delete;
};

/// Computes what is needed only if `condition` holds, and so needs its domain only then.
Value assuming(const Expr& condition, Deferred side) {
  const InsideCondition inside;
  const auto compute = [&] { return guarded([&] { return plain(side()); }); };
  if (!DomainRecord::is_open())
    return compute();
  Expr needed;
  Value value;
  {
    const DomainRecord record;
    value = compute();
    needed = value.is_error() ? truth(false) : record.condition();
  }
  DomainRecord::require(any_of({logical_not(condition), needed}));
  return value;
}

bool is_mistyped(const Value& value) { return value.is_error() && !value.as<Error>().mistyped.empty(); }

Value merge(const Expr& condition, const Value& a, const Value& b) {
  if (is_mistyped(a) || is_mistyped(b) || (a.is_error() && b.is_error()))
    return a.is_error() && !is_mistyped(b) ? a : b;
  if (a.is(b))
    return a;
  const Value& model = a.is_error() ? b : a;
  const bool alike =
      a.is_error() || b.is_error() ||
      (a.kind() == b.kind() && (!a.is_matrix() || a.as<Matrix>().has_shape_of(b.as<Matrix>())));
  if (!alike)
    throw TypeMismatch("One case gives " + describe(a) + " and another " + describe(b) + ".", {a, b});
  if (model.has_formula()) {
    const auto side = [](const Value& value) {
      return value.is_error() ? hold(fn::undefined, {}) : value.formula();
    };
    return fn::choose(condition, side(a), side(b));
  }
  if (!model.is_matrix())
    throw_undefined("A condition that chooses " + describe(model) + " must be True or False.");
  std::size_t position = 0;
  return map_cells(model.as<Matrix>(), [&](const Value&) {
    const auto cell = [at = position++](const Value& value) {
      return value.is_error() ? value : plain(value.as<Matrix>().cells[at]);
    };
    return merge(condition, cell(a), cell(b));
  });
}

Value connect(const Function& connective, const Value& first, Deferred second) {
  return guarded([&]() -> Value {
    const bool is_or = &connective == &fn::any;
    const Expr left = condition_for(connective.name, first);
    if (left == truth(is_or))
      return left;
    const Value right = left.is_call() ? assuming(is_or ? logical_not(left) : left, second) : second();
    if (left.is_call() && right.is_error())
      return is_or ? merge(left, truth(true), right) : merge(left, right, truth(false));
    return connective(left, condition_for(connective.name, right));
  });
}

} // namespace

std::size_t open_condition_depth() { return depth; }

Value both(const Value& first, Deferred second) { return connect(fn::all, first, second); }
Value either(const Value& first, Deferred second) { return connect(fn::any, first, second); }

Value choose(const Value& condition, Deferred then, Deferred otherwise) {
  if (condition.is_boolean() && !condition.formula().is_call())
    return condition.formula().is(Constant::True) ? then() : otherwise();
  return guarded([&] {
    const Expr open = condition_for("if", condition);
    if (!open.is_call())
      return choose(open, then, otherwise);
    const Value a = assuming(open, then);
    return merge(open, a, assuming(logical_not(open), otherwise));
  });
}

} // namespace flx
