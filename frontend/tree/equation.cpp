#include "frontend/tree/equation.hpp"

#include "runtime/expr/logic.hpp"
#include "runtime/value/builtin.hpp"
#include "runtime/value/comparison.hpp"
#include "runtime/value/objects.hpp"

namespace flx::frontend {
namespace {

[[noreturn]] void throw_misshapen(const Value& a, const Value& b) {
  const bool lacks_domain = (a.is_scalar() && b.is_matrix()) || (a.is_matrix() && b.is_scalar());
  const char* advice = a.is_function() || b.is_function() ? "; call the function"
                       : lacks_domain ? "; an unknown vector needs its size, as in `& v in dR^2`"
                                      : "";
  throw TypeMismatch(
      "One side of this equation is " + describe(a) + " and the other " + describe(b) + advice + ".", {a, b});
}

Expr equate(const Value& a, const Value& b) {
  if (!a.is_matrix()) {
    if (b.is_matrix())
      return equate(b, a);
    if (a.kind() != b.kind() && a.kind() != ValueKind::Cardinal && b.kind() != ValueKind::Cardinal &&
        !(a.is_collection() && b.is_collection()))
      throw_misshapen(a, b);
    return equal(a, b);
  }
  const Matrix& left = a.as<Matrix>();
  const Matrix* right = b.is_matrix() ? &b.as<Matrix>() : nullptr;
  const bool fits = right != nullptr ? left.has_shape_of(*right) || (left.is_vector() && right->is_vector() &&
                                                                     left.cells.size() == right->cells.size())
                                     : b.is_scalar() && (b.formula().is_zero() || left.cells.size() == 1);
  if (!fits)
    throw_misshapen(a, b);
  std::vector<Expr> conditions;
  conditions.reserve(left.cells.size());
  for (std::size_t index = 0; index < left.cells.size(); ++index)
    conditions.push_back(equate(plain(left.cells[index]), right != nullptr ? plain(right->cells[index]) : b));
  return all_of(conditions);
}

constexpr Builtin equals{.name = "=",
                         .arity = {2, 2},
                         .run = [](Values x) -> Value { return equate(plain(x[0]), plain(x[1])); },
                         .gives_boolean = true};
constexpr Builtin differs{
    .name = "\\=",
    .arity = {2, 2},
    .run = [](Values x) -> Value { return logical_not(equate(plain(x[0]), plain(x[1]))); },
    .gives_boolean = true};

} // namespace

const Node* as_equation(const Node& subject, Program& program) {
  if (subject.kind == NodeKind::Chain && subject.operators.size() == 1) {
    const BinaryOperator relation = subject.operators.front();
    if (relation == BinaryOperator::Equal || relation == BinaryOperator::NotEqual)
      return &program.call(subject.span, function_value(relation == BinaryOperator::Equal ? equals : differs),
                           subject.children);
  }
  const bool joins = subject.kind == NodeKind::And || subject.kind == NodeKind::Or;
  if (!joins && subject.kind != NodeKind::Subject && subject.kind != NodeKind::Let)
    return &subject;
  Node& copy = program.add_node(subject.kind, subject.span, {});
  copy = subject;
  const std::size_t formula = subject.kind == NodeKind::Let ? copy.children.size() - 1 : 0;
  for (std::size_t index = 0; index < copy.children.size(); ++index)
    if (joins || index == formula)
      copy.children[index] = as_equation(*copy.children[index], program);
  return &copy;
}

} // namespace flx::frontend
