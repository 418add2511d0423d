#include "frontend/evaluate/fold/open_cases.hpp"

#include "algebra/solve/candidates.hpp"
#include "frontend/evaluate/fold/reify.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/value.hpp"
#include "runtime/support/warnings.hpp"
#include "runtime/value/substitute.hpp"

namespace flx::frontend {
namespace {

bool is_endless(const Expr& node) {
  return (node.is(fn::summation) || node.is(fn::multiplication)) && has_free_symbols(node) &&
         (node.operand(2).is_infinite() || node.operand(3).is_infinite());
}

bool is_open(const Expr& formula) { return !is_portable(formula) || any_node(formula, is_endless); }

Expr closed_sides(const Expr& node) {
  if (!node.is(fn::choose) || is_open(node.operand(1)) == is_open(node.operand(2)))
    return node;
  const bool first = is_open(node.operand(1));
  const Expr& closed = node.operand(first ? 2 : 1);
  if (closed.is(fn::undefined))
    return node;
  const Expr where = first ? node.operand(0) : logical_not(node.operand(0));
  if (!solving::simplified_condition(where).is(Constant::False))
    warn("no closed form was found for a case in which " + to_string(Value(where)) +
         ", so the compiled function has no value there");
  return fn::choose(where, hold(fn::undefined, {}), closed);
}

} // namespace

Value without_open_cases(const Value& value) {
  return map_formulas(value, [](const Expr& formula) {
    return is_open(formula) ? transform(formula, closed_sides) : formula;
  });
}

} // namespace flx::frontend
