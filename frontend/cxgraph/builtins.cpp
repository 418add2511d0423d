#include "frontend/cxgraph/builtins.hpp"

#include "runtime/doubles/builtins.hpp"
#include "runtime/expr/functions.hpp"

#include <algorithm>

namespace flx::frontend::cxgraph {
namespace {

/// These have the names of their operations.
constexpr std::string_view plain_functions[] = {
    "neg",  "conj",   "re",    "im",    "abs",   "abs_sq",   "arg",      "argbr",   "add",    "sub",
    "mul",  "div",    "recip", "exp",   "log",   "logbr",    "pow",      "powbr",   "sqrt",   "sqrtbr",
    "cbrt", "cbrtbr", "sin",   "cos",   "tan",   "sinh",     "cosh",     "tanh",    "asin",   "acos",
    "atan", "asinh",  "acosh", "atanh", "gamma", "invgamma", "loggamma", "digamma", "signre", "signim"};

constexpr std::pair<std::string_view, std::string_view> renamed_functions[] = {
    {"pos", "same"}, {"Γ", "gamma"}, {"invΓ", "invgamma"}, {"logΓ", "loggamma"}, {"ψ", "digamma"}};

constexpr std::pair<std::string_view, BinaryOperator> choices[] = {
    {"ifgt", BinaryOperator::Greater},      {"iflt", BinaryOperator::Less},
    {"ifge", BinaryOperator::GreaterEqual}, {"ifle", BinaryOperator::LessEqual},
    {"ifeq", BinaryOperator::Equal},        {"ifne", BinaryOperator::NotEqual}};

Expr full_turn() { return 2 * pi(); }
Expr euler_gamma() { return -fn::digamma(1); }
Expr golden_ratio() { return (1 + sqrt(Expr(5))) / 2; }

constexpr std::pair<std::string_view, Expr (*)()> constants[] = {
    {"i", imaginary_unit}, {"e", euler}, {"tau", full_turn},    {"τ", full_turn},    {"emgamma", euler_gamma},
    {"γ", euler_gamma},    {"pi", pi},   {"phi", golden_ratio}, {"φ", golden_ratio}, {"π", pi}};

template <class Meaning, std::size_t Size>
std::optional<Meaning> meaning_of(std::string_view name,
                                  const std::pair<std::string_view, Meaning> (&table)[Size]) {
  for (const auto& [known, meaning] : table)
    if (known == name)
      return meaning;
  return std::nullopt;
}

std::optional<std::string_view> operation_of(std::string_view name) {
  const bool is_plain = std::count(std::begin(plain_functions), std::end(plain_functions), name) > 0;
  return is_plain ? name : meaning_of(name, renamed_functions);
}

} // namespace

std::optional<std::size_t> builtin_arity(std::string_view name) {
  if (const auto operation = operation_of(name))
    return builtin_of(doubles::operation(*operation))->arity.least;
  if (name == "ifnan")
    return 3;
  return meaning_of(name, choices) ? std::optional<std::size_t>(4) : std::nullopt;
}

const Node* call_builtin(notation::Flow& flow, Span span, std::string_view name, notation::Nodes arguments) {
  if (const auto operation = operation_of(name))
    return flow.operation(span, *operation, std::move(arguments));
  const Node* condition = name == "ifnan"
                              ? flow.fails(arguments[0])
                              : flow.compare(span, *meaning_of(name, choices), arguments[0], arguments[1]);
  return flow.branch(
      span, condition, [&] { return arguments.end()[-2]; }, [&] { return arguments.back(); });
}

const Node* builtin_constant(notation::Flow& flow, Span span, std::string_view name) {
  const auto value = meaning_of(name, constants);
  return value ? flow.number(span, (*value)()) : nullptr;
}

std::vector<std::string_view> builtin_names() {
  std::vector<std::string_view> names(std::begin(plain_functions), std::end(plain_functions));
  const auto add = [&](const auto& table) {
    for (const auto& entry : table)
      names.push_back(entry.first);
  };
  add(renamed_functions);
  add(choices);
  add(constants);
  names.emplace_back("ifnan");
  return names;
}

} // namespace flx::frontend::cxgraph
