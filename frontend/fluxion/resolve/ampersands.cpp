// `&` is "and", which binds loosely, or an algebraic operator, which binds as `*` does. The parser takes
// every one as loose; here the algebraic ones are moved down into the products beside them.

#include "frontend/fluxion/resolve/resolver.hpp"

namespace flx::frontend::fluxion {
namespace {

/// Product, Sum and Comparison are the levels that an algebraic `&` reaches through.
bool is_chain(const Syntax& formula) {
  return formula.kind >= SyntaxKind::Product && formula.kind <= SyntaxKind::Comparison;
}

bool is_negation(const Syntax& formula) {
  return formula.is(SyntaxKind::Unary) && formula.unary == UnaryOperator::Not;
}

} // namespace

SyntaxList Resolver::conjuncts(const Syntax& formula) {
  if (formula.is(SyntaxKind::Ampersands))
    return settle_ampersands(formula);
  if (!formula.is(SyntaxKind::And))
    return {&formula};
  SyntaxList parts;
  for (const Syntax* child : formula.children)
    for (const Syntax* part : conjuncts(*child))
      parts.push_back(part);
  return parts;
}

SyntaxList Resolver::settle_ampersands(const Syntax& formula) {
  const SyntaxList& operands = formula.children;
  const auto compares = [&](std::size_t index) {
    return operands[index]->is(SyntaxKind::Comparison) || is_negation(*operands[index]);
  };
  const auto is_boolean_operand = [&](std::size_t index) {
    return !compares(index) && is_boolean(*operands[index]);
  };
  std::vector<bool> is_and(operands.size());
  std::optional<std::size_t> open_comparison;
  for (std::size_t index = 0; index < operands.size(); ++index) {
    is_and[index] = index > 0 && (is_boolean_operand(index - 1) || is_boolean_operand(index) ||
                                  is_negation(*operands[index]) || (compares(index - 1) && compares(index)));
    if (is_and[index])
      open_comparison.reset();
    if (open_comparison && compares(index)) {
      diagnostics_.error(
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
      parts.back() = join_algebraically(*parts.back(), *operands[index]);
  }
  return parts;
}

const Syntax* Resolver::join_algebraically(const Syntax& left, const Syntax& right) {
  if (is_negation(left)) {
    Syntax& negation =
        syntax_.add(SyntaxKind::Unary, left.span.to(right.span), {join_algebraically(left[0], right)});
    negation.unary = UnaryOperator::Not;
    return &negation;
  }
  const auto level = [](const Syntax& side) { return is_chain(side) ? side.kind : SyntaxKind::Product; };
  const SyntaxKind loosest = std::max(level(left), level(right));
  const SyntaxList before = left.is(loosest) ? left.children : SyntaxList{&left};
  const SyntaxList after = right.is(loosest) ? right.children : SyntaxList{&right};
  Syntax& joined = syntax_.add(loosest, left.span.to(right.span), before);
  if (left.is(loosest))
    joined.operators = left.operators;
  if (loosest == SyntaxKind::Product)
    joined.operators.push_back(BinaryOperator::Meet);
  else
    joined.children.back() = join_algebraically(*before.back(), *after.front());
  joined.children.insert(joined.children.end(), after.begin() + (loosest == SyntaxKind::Product ? 0 : 1),
                         after.end());
  if (right.is(loosest))
    joined.operators.insert(joined.operators.end(), right.operators.begin(), right.operators.end());
  return &joined;
}

} // namespace flx::frontend::fluxion
