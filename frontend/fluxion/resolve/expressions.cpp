#include "frontend/fluxion/resolve/resolver.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/stack.hpp"

#include <algorithm>
#include <utility>

namespace flx::frontend::fluxion {
namespace {

/// Whether a side of `^` is written with constants only. It may still turn out to hold a symbol.
bool is_written_constant(const Node& node) {
  return node.kind != NodeKind::Local &&
         std::all_of(node.children.begin(), node.children.end(),
                     [](const Node* child) { return child == nullptr || is_written_constant(*child); });
}

bool is_real_number(const Node& node) {
  return node.kind == NodeKind::Unary
             ? is_real_number(*node.children[0])
             : node.kind == NodeKind::Constant && node.value.is_scalar() && node.value.formula().is_number();
}

} // namespace

const Node* Resolver::fail(Span span, const std::string& message, const std::string& fix) {
  diagnostics_.error(span, message, fix);
  return reported(span);
}

/// An error literal, which spreads through later checks without causing a second message.
const Node* Resolver::reported(Span span) { return &program_.constant(span, *find_builtin("Undefined")); }

NodeList Resolver::resolve_each(const SyntaxList& formulas, std::size_t skipped) {
  NodeList nodes;
  for (std::size_t index = skipped; index < formulas.size(); ++index)
    nodes.push_back(resolve(*formulas[index]));
  return nodes;
}

/// As a balanced tree, which computes the same operands in the same order as a chain, at a small depth.
const Node* Resolver::connect(NodeKind kind, List<const Node*> operands) {
  if (operands.size() == 1)
    return operands.front();
  const std::size_t half = operands.size() / 2;
  return &program_.add_node(kind, operands.front()->span.to(operands.back()->span),
                            {connect(kind, operands.take(half)), connect(kind, operands.drop(half))});
}

const Node* Resolver::resolve(const Syntax& formula) {
  check_stack();
  if (formula.is(SyntaxKind::Group))
    return resolve(formula[0]);
  const bool is_called = std::exchange(is_called_, false);
  const auto function_or_value = [&](const Node* node) {
    return is_called ? node : applied_to_locals(formula, node);
  };
  switch (formula.kind) {
  case SyntaxKind::Number:
  case SyntaxKind::Imaginary:
    return resolve_number(formula);
  case SyntaxKind::Name:
    return resolve_name(formula.text, formula.span);
  case SyntaxKind::Member: {
    const GlobalName* member = find_member(formula, true);
    if (member == nullptr)
      return reported(formula.span);
    const Node* whole = global_reference(*member, formula.span);
    const std::string_view written = formula[1].text;
    return written == member->name
               ? whole
               : resolve_indices(whole, written.substr(member->name.size() + 1), formula.span);
  }
  case SyntaxKind::Unary:
    if (formula.unary == UnaryOperator::Backslash)
      return resolve_backslash(formula);
    return &program_.unary(formula.span, formula.unary, resolve(formula[0]));
  case SyntaxKind::Prime:
    return function_or_value(resolve_prime(formula));
  case SyntaxKind::Root:
    return call_builtin("sqrt", formula.span, {resolve(formula[0])});
  case SyntaxKind::Power:
    return resolve_power(formula);
  case SyntaxKind::Product:
  case SyntaxKind::Sum: {
    Node& chain = program_.add_node(NodeKind::Chain, formula.span, resolve_each(formula.children));
    chain.operators = formula.operators;
    return &chain;
  }
  case SyntaxKind::Comparison:
    return resolve_comparison(formula);
  case SyntaxKind::Ampersands:
  case SyntaxKind::And:
    return connect(NodeKind::And, resolve_each(conjuncts(formula)));
  case SyntaxKind::Or:
    return connect(NodeKind::Or, resolve_each(formula.children));
  case SyntaxKind::Call:
    return function_or_value(resolve_call(formula));
  case SyntaxKind::Index:
    return resolve_index(formula);
  case SyntaxKind::Matrix:
  case SyntaxKind::Braces: {
    Node& container = program_.add_node(formula.is(SyntaxKind::Matrix) ? NodeKind::Matrix : NodeKind::Braces,
                                        formula.span, resolve_each(formula.children));
    container.columns = formula.columns;
    return &container;
  }
  case SyntaxKind::Builder:
    return capturing_globals(formula, [&] { return resolve_builder(formula); });
  case SyntaxKind::Arrow:
    return capturing_globals(formula, [&] { return resolve_rule(formula, nullptr); });
  case SyntaxKind::Recurrence:
    return capturing_globals(formula, [&] { return resolve_rule(formula[1], &formula[0]); });
  default:
    return fail(
        formula.span,
        "a list in parentheses is only an index or the size of a domain; a vector is written `[a b]`");
  }
}

const Node* Resolver::resolve_number(const Syntax& number) {
  try {
    const auto value = Rational::parse(number.text);
    if (!value)
      return fail(number.span, "this is not a number");
    return &program_.constant(number.span,
                              number.is(SyntaxKind::Imaginary) ? *value * imaginary_unit() : Expr(*value));
  } catch (const LimitExceeded& limit) {
    return fail(number.span, limit.what());
  }
}

const Node* Resolver::resolve_power(const Syntax& power) {
  if (power[0].is_name("e") && !is_known("e") && !ungrouped(power[1]).is(SyntaxKind::Number))
    diagnostics_.warning(power[0].span,
                         "`e` is an unbound name here; the base of natural logarithms is `euler`");
  const Node* base = resolve(power[0]);
  const Node* exponent = nullptr;
  if (power[1].is(SyntaxKind::Tuple)) {
    Node& size = program_.add_node(NodeKind::Matrix, power[1].span, resolve_each(power[1].children));
    size.columns = static_cast<int>(size.children.size());
    exponent = &size;
  } else {
    exponent = resolve(power[1]);
  }
  const bool may_branch =
      !is_real_number(*exponent) && is_written_constant(*exponent) && is_written_constant(*base);
  return &program_.binary(power.span, may_branch ? BinaryOperator::PowerBranches : BinaryOperator::Power,
                          base, exponent);
}

const Node* Resolver::resolve_comparison(const Syntax& comparison) {
  const Syntax& left = comparison[0];
  if (left.is(SyntaxKind::Call) && left[0].is(SyntaxKind::Name) &&
      comparison.operators == std::vector{BinaryOperator::Equal} &&
      comparison.span.begin == statement_->span.begin && !is_known(left[0].text) && !left[0].is_name("if"))
    return fail({left.span.end, comparison[1].span.begin},
                "`" + left[0].text + "` is not defined, and `=` compares; define it with `:=`", " :=");
  NodeList operands = resolve_each(comparison.children);
  // What stands between two comparisons is computed once.
  NodeList shared;
  std::vector<const Local*> locals;
  for (std::size_t index = 1; index + 1 < operands.size(); ++index) {
    if (operands[index]->children.empty())
      continue;
    Local& local = program_.add_local(*statement_, "middle");
    local.definition = shared.emplace_back(operands[index]);
    operands[index] = &program_.reference(operands[index]->span, *locals.emplace_back(&local));
  }
  NodeList links;
  for (std::size_t index = 0; index < comparison.operators.size(); ++index)
    links.push_back(&program_.binary(comparison[index].span.to(comparison[index + 1].span),
                                     comparison.operators[index], operands[index], operands[index + 1]));
  shared.push_back(connect(NodeKind::And, links));
  return let(comparison.span, std::move(locals), std::move(shared));
}

const Node* Resolver::let(Span span, std::vector<const Local*> locals, NodeList children) {
  if (locals.empty())
    return children.back();
  Node& node = program_.add_node(NodeKind::Let, span, std::move(children));
  node.locals = std::move(locals);
  return &node;
}

const Node* Resolver::resolve_backslash(const Syntax& formula) {
  const Syntax& operand = formula[0];
  const bool may_be_function =
      operand.is(SyntaxKind::Call) && (operand[0].is(SyntaxKind::Name) || operand[0].is(SyntaxKind::Member));
  const Builtin* builtin = may_be_function ? builtin_called(operand[0]) : nullptr;
  // Only a function of one argument has an inverse, so before any other call `\` acts on the value.
  const bool inverts = may_be_function && operand.children.size() == 2 && !calls_boolean(operand[0]) &&
                       (builtin == nullptr || builtin->arity.most == 1);
  if (!inverts) {
    is_called_ = parameters_of(operand).has_value();
    return &program_.unary(formula.span, UnaryOperator::Backslash, resolve(operand));
  }
  const Node* inverse =
      &program_.unary(formula.span.to(operand[0].span), UnaryOperator::Backslash,
                      resolve_callee(operand[0], parameters_of(operand[0]).value_or(Names(1)).size()));
  return &program_.add_node(NodeKind::Call, formula.span, {inverse, resolve(operand[1])});
}

const Node* Resolver::resolve_index(const Syntax& index) {
  const bool is_unbound = is_stem(index[0]);
  const Node* container =
      is_unbound ? global_reference(program_.global(reading_.module, index[0].text), index[0].span)
                 : resolve(index[0]);
  if (index[1].is(SyntaxKind::Name))
    return resolve_indices(container, index[1].text, index.span);
  NodeList children =
      index[1].is(SyntaxKind::Tuple) ? resolve_each(index[1].children) : NodeList{resolve(index[1])};
  if (children.size() > 2)
    return fail(index[1].span, "there are at most two indices: the row and the column");
  children.insert(children.begin(), container);
  const Node* element = &program_.add_node(NodeKind::Index, index.span, std::move(children));
  return is_unbound ? resolve_subscripted(index[0].text, element) : element;
}

} // namespace flx::frontend::fluxion
