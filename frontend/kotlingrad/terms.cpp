#include "frontend/kotlingrad/terms.hpp"

#include "runtime/print/value.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>
#include <cctype>

namespace flx::frontend::kotlingrad {

bool Alphabetical::operator()(const std::string& a, const std::string& b) const {
  const auto before = [](const std::string& first, const std::string& second) {
    return std::lexicographical_compare(
        first.begin(), first.end(), second.begin(), second.end(),
        [](unsigned char x, unsigned char y) { return std::tolower(x) < std::tolower(y); });
  };
  return before(a, b) || (!before(b, a) && a < b);
}

const Term* Terms::intern(Term term) {
  spend();
  const auto [entry, is_new] =
      terms_.try_emplace({term.kind, term.operands, term.name, term.operation, term.body}, term);
  if (is_new) {
    Variables variables;
    if (term.kind == TermKind::Variable)
      variables.insert(term.name);
    for (const Term* operand : term.operands)
      variables.insert(operand->variables->begin(), operand->variables->end());
    spend(variables.size());
    entry->second.variables = &*variable_sets_.insert(std::move(variables)).first;
  }
  return &entry->second;
}

const Term* Terms::constant(Span span, const Value& value) {
  return intern({.kind = TermKind::Constant, .span = span, .name = to_string(value), .value = value});
}

const Term* Terms::variable(Span span, const std::string& name) {
  return intern({TermKind::Variable, span, {}, name});
}

const Term* Terms::unary(Span span, TermKind kind, const Term* operand) {
  return intern({kind, span, {operand}});
}

const Term* Terms::binary(Span span, BinaryOperator operation, const Term* left, const Term* right) {
  return intern({TermKind::Binary, span, {left, right}, "", operation});
}

const Term* Terms::function(Span span, const std::string& name, const Term* operand) {
  return intern({TermKind::Function, span, {operand}, name});
}

const Term* Terms::derivative(Span span, const Term* body, const Term* by) {
  if (!body->variables->contains(by->name))
    return constant(span, 0);
  std::vector<const Term*> point;
  for (const std::string& name : *body->variables)
    point.push_back(variable(span, name));
  return intern(
      {.kind = TermKind::Derivative, .span = span, .operands = point, .name = by->name, .body = body});
}

const Term* Terms::substitute(const Term* term, Bindings& bindings) {
  if (const auto known = bindings.find(term); known != bindings.end())
    return known->second;
  spend();
  Term image = *term;
  for (const Term*& operand : image.operands)
    operand = substitute(operand, bindings);
  return bindings[term] = intern(std::move(image));
}

bool Terms::may_hide(const Term* term, const Term* pattern) {
  const Variables& wanted = *pattern->variables;
  std::set<const Term*> seen{pattern};
  for (std::vector pending{term}; !pending.empty();) {
    const Term* next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).second)
      continue;
    if (next->kind == TermKind::Derivative && std::includes(next->variables->begin(), next->variables->end(),
                                                            wanted.begin(), wanted.end(), Alphabetical()))
      return true;
    pending.insert(pending.end(), next->operands.begin(), next->operands.end());
  }
  return false;
}

} // namespace flx::frontend::kotlingrad
