#include "runtime/read/ampersands.hpp"

#include <algorithm>
#include <optional>

namespace flx::grammar {
namespace {

/// Product, Sum and Comparison are the levels that an algebraic `&` reaches through.
bool is_chain(const Syntax& formula) {
  return formula.kind >= SyntaxKind::Product && formula.kind <= SyntaxKind::Comparison;
}

bool is_negation(const Syntax& formula) {
  return formula.is(SyntaxKind::Unary) && formula.unary == UnaryOperator::Not;
}

const Syntax* join_algebraically(const Syntax& left, const Syntax& right, SyntaxNodes& nodes) {
  if (is_negation(left)) {
    Syntax& negation =
        nodes.add(SyntaxKind::Unary, left.span.to(right.span), {join_algebraically(left[0], right, nodes)});
    negation.unary = UnaryOperator::Not;
    return &negation;
  }
  const auto level = [](const Syntax& side) { return is_chain(side) ? side.kind : SyntaxKind::Product; };
  const SyntaxKind loosest = std::max(level(left), level(right));
  const SyntaxList before = left.is(loosest) ? left.children : SyntaxList{&left};
  const SyntaxList after = right.is(loosest) ? right.children : SyntaxList{&right};
  Syntax& joined = nodes.add(loosest, left.span.to(right.span), before);
  if (left.is(loosest))
    joined.operators = left.operators;
  if (loosest == SyntaxKind::Product)
    joined.operators.push_back(BinaryOperator::Meet);
  else
    joined.children.back() = join_algebraically(*before.back(), *after.front(), nodes);
  joined.children.insert(joined.children.end(), after.begin() + (loosest == SyntaxKind::Product ? 0 : 1),
                         after.end());
  if (right.is(loosest))
    joined.operators.insert(joined.operators.end(), right.operators.begin(), right.operators.end());
  return &joined;
}

SyntaxList settle_ampersands(const Syntax& formula, BooleanNames names, SyntaxNodes& nodes,
                             ErrorSink& errors) {
  const SyntaxList& operands = formula.children;
  const auto compares = [&](std::size_t index) {
    return operands[index]->is(SyntaxKind::Comparison) || is_negation(*operands[index]);
  };
  const auto is_boolean_operand = [&](std::size_t index) {
    return !compares(index) && is_boolean(*operands[index], names);
  };
  std::vector<bool> is_and(operands.size());
  std::optional<std::size_t> open_comparison;
  for (std::size_t index = 0; index < operands.size(); ++index) {
    is_and[index] = index > 0 && (is_boolean_operand(index - 1) || is_boolean_operand(index) ||
                                  is_negation(*operands[index]) || (compares(index - 1) && compares(index)));
    if (is_and[index])
      open_comparison.reset();
    if (open_comparison && compares(index)) {
      errors.error(
          operands[*open_comparison]->span.to(operands[index]->span),
          "this has two readings, as either `&` could be the \"and\"; put each comparison in parentheses");
      is_and[index] = true;
    }
    if (compares(index))
      open_comparison = index;
  }

  SyntaxList parts;
  for (std::size_t index = 0; index < operands.size(); ++index) {
    if (index == 0 || is_and[index])
      parts.push_back(operands[index]);
    else
      parts.back() = join_algebraically(*parts.back(), *operands[index], nodes);
  }
  return parts;
}

} // namespace

SyntaxList conjuncts(const Syntax& formula, BooleanNames names, SyntaxNodes& nodes, ErrorSink& errors) {
  if (formula.is(SyntaxKind::Ampersands))
    return settle_ampersands(formula, names, nodes, errors);
  if (!formula.is(SyntaxKind::And))
    return {&formula};
  SyntaxList parts;
  for (const Syntax* child : formula.children)
    for (const Syntax* part : conjuncts(*child, names, nodes, errors))
      parts.push_back(part);
  return parts;
}

bool is_boolean(const Syntax& formula, BooleanNames names) {
  const auto any_child = [&](std::size_t skipped) {
    return std::any_of(formula.children.begin() + skipped, formula.children.end(),
                       [&](const Syntax* child) { return is_boolean(*child, names); });
  };
  switch (formula.kind) {
  case SyntaxKind::Comparison:
  case SyntaxKind::And:
  case SyntaxKind::Or:
    return true;
  case SyntaxKind::Group:
  case SyntaxKind::Ampersands:
    return any_child(0);
  case SyntaxKind::Unary:
    return formula.unary == UnaryOperator::Not || (formula.unary == UnaryOperator::Backslash && any_child(0));
  case SyntaxKind::Name:
  case SyntaxKind::Member:
    return formula.is_name("True") || formula.is_name("False") || names(formula);
  case SyntaxKind::Call:
    return formula[0].is_name("if") && formula.children.size() > 2 ? any_child(2) : names(formula);
  default:
    return false;
  }
}

} // namespace flx::grammar
