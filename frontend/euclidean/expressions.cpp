// Names, operators and calls.

#include "frontend/euclidean/translator.hpp"
#include "frontend/notation/declarations.hpp"
#include "runtime/doubles/builtins.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/objects.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace flx::frontend::euclidean {
namespace {

using notation::Nodes;

/// These have the names of their operations.
constexpr std::string_view plain_functions[] = {
    "sqrt",  "cbrt", "exp",   "log10", "abs",  "arg",   "re",    "im",    "conj",  "sign",
    "floor", "ceil", "round", "mod",   "min",  "max",   "sin",   "cos",   "tan",   "sinh",
    "cosh",  "tanh", "asin",  "acos",  "atan", "asinh", "acosh", "atanh", "gamma", "digamma"};

/// Formulas print with Fluxion's names, so those are read too.
std::optional<std::string> operation_of(const std::string& name) {
  if (name == "ln" || name == "Re" || name == "Im")
    return name == "ln" ? "log" : (name == "Re" ? "re" : "im");
  const std::string plain = name.starts_with("arc") ? "a" + name.substr(3) : name;
  const bool is_known = std::count(std::begin(plain_functions), std::end(plain_functions), plain) > 0;
  return is_known ? std::optional(plain) : std::nullopt;
}

BinaryOperator relation_of(const std::string& sign) {
  using enum BinaryOperator;
  if (sign.front() == '<' || sign.front() == '>')
    return sign == "<" ? Less : (sign == "<=" ? LessEqual : (sign == ">" ? Greater : GreaterEqual));
  return sign == "==" ? Equal : NotEqual;
}

bool is_negation(const Syntax& expression) {
  return expression.kind == SyntaxKind::Unary && expression.token.is("~");
}
bool is_connective(const Syntax& expression) {
  return expression.kind == SyntaxKind::And || expression.kind == SyntaxKind::Or;
}

/// Whether it is made of comparisons alone, and so is a condition of the core.
bool is_comparing(const Syntax& expression) {
  spend();
  if (!is_connective(expression) && !is_negation(expression))
    return expression.kind == SyntaxKind::Comparison;
  return std::all_of(expression.children.rbegin(), expression.children.rend(),
                     [](const Syntax* operand) { return is_comparing(*operand); });
}

bool is_euler(const std::string& name) { return name == "e" || name == "euler"; }

} // namespace

const Node* Translator::find(const std::string& name) const {
  const Node* local = flow_.find(name);
  if (local != nullptr || place_ == Place::Function)
    return local;
  const auto global = environment_.globals.find(name);
  return global != environment_.globals.end() ? global->second : nullptr;
}

const Node* Translator::variable(const std::string& name, Span span) {
  if (name == "return" && place_ == Place::Function && flow_.find(name) != nullptr)
    return result_or(
        flow_.constant(span, make_error(ErrorKind::Undefined, "return is read before it is assigned.")));
  if (const Node* known = find(name))
    return known;
  if (name == "i" || name == "pi" || is_euler(name))
    return flow_.number(span, name == "i" ? imaginary_unit() : (name == "pi" ? pi() : euler()));
  // Where Fluxion introduces the script, an unbound name is what it is there.
  const Node* real = flow_.constant(span, symbol(name));
  return notation::is_introduced(environment_.reading) ? real : flow_.operation(span, "unknown", {real});
}

const Node* Translator::value(const Syntax& expression) {
  const Span span = expression.span;
  if (is_comparing(expression))
    return flow_.choice(span, comparison(expression), flow_.constant(span, 1), flow_.constant(span, 0));
  switch (expression.kind) {
  case SyntaxKind::Number:
    return literal(expression);
  case SyntaxKind::Name:
    return variable(expression.name(), span);
  case SyntaxKind::Call:
    return named_call(expression);
  case SyntaxKind::Unary:
    return unary(expression);
  case SyntaxKind::Power:
    if (expression[0].kind == SyntaxKind::Name && is_euler(expression[0].name()) &&
        find(expression[0].name()) == nullptr)
      return flow_.operation(span, "exp", {value(expression[1])});
    return flow_.operation(span, "pow", {value(expression[0]), value(expression[1])});
  case SyntaxKind::Arithmetic:
    return arithmetic(expression);
  default:
    return flow_.operation(span, expression.kind == SyntaxKind::And ? "and" : "or",
                           {value(expression[0]), value(expression[1])});
  }
}

const Node* Translator::condition(const Syntax& expression) {
  return is_comparing(expression) ? comparison(expression)
                                  : flow_.operation(expression.span, "is_set", {value(expression)});
}

const Node* Translator::comparison(const Syntax& expression) {
  const Span span = expression.span;
  if (is_negation(expression))
    return &program_.unary(span, UnaryOperator::Not, comparison(expression[0]));
  if (is_connective(expression))
    return &program_.add_node(
        expression.kind == SyntaxKind::And ? NodeKind::And : NodeKind::Or, span,
        {comparison(expression[0]), flow_.expression([&] { return comparison(expression[1]); })});
  const Node* left = value(expression[0]);
  return flow_.compare(span, relation_of(expression.token.text), left, value(expression[1]));
}

const Node* Translator::literal(const Syntax& number) {
  if (flow_.number(number.span, number.number)->value.formula().is_infinite())
    return failure(number.span, "this number is too large for a double");
  return flow_.number(number.span,
                      number.token.is("i") ? number.number * imaginary_unit() : Expr(number.number));
}

const Node* Translator::unary(const Syntax& expression) {
  const notation::Token& sign = expression.token;
  const Node* operand = value(expression[0]);
  if (sign.is("+"))
    return operand;
  const char* name = sign.is("-") ? "neg" : (sign.is("~") ? "not" : (sign.is("!") ? "factorial" : "conj"));
  return flow_.operation(expression.span, name, {operand});
}

const Node* Translator::arithmetic(const Syntax& expression) {
  const Node* result = value(expression[0]);
  for (std::size_t index = 1; index < expression.children.size(); ++index) {
    const char sign = expression.operators[index - 1];
    const char* name = sign == '+' ? "add" : (sign == '-' ? "sub" : (sign == '*' ? "mul" : "div"));
    const Span span = index + 1 == expression.children.size() ? expression.span
                                                              : expression.span.to(expression[index].span);
    result = flow_.shallow(flow_.operation(span, name, {result, value(expression[index])}), index);
  }
  return result;
}

const Node* Translator::named_call(const Syntax& expression) {
  const std::string& name = expression.name();
  Nodes arguments;
  for (const Syntax* argument : expression.children)
    arguments.push_back(value(*argument));
  if (find(function_variable(name)) != nullptr)
    return call(name, expression.span, arguments);
  if (const auto operation = operation_of(name)) {
    const Arity arity = builtin_of(doubles::operation(*operation))->arity;
    return arity.accepts(arguments.size())
               ? flow_.operation(expression.span, *operation, arguments)
               : failure(expression.span, fmt::format("`{}` {}", name, arity.complaint(arguments.size())));
  }
  if (!environment_.definitions_of(name).empty() || environment_.broken.contains(name))
    return signature(name, expression.span, arguments);

  const Span span = expression.token.span;
  if (name == "log")
    return failure(span, "there is no function `log`; write `ln` or `log10`", "ln");
  if (find(name) != nullptr)
    return failure(span, fmt::format("`{}` is a variable, not a function; write `*` to multiply", name),
                   name + "*");
  std::vector<std::string_view> known = environment_.function_names();
  known.insert(known.end(), std::begin(plain_functions), std::end(plain_functions));
  const auto [advice, fix] = notation::suggestion(name, known);
  return failure(span, fmt::format("there is no function `{}`{}", name, advice), fix);
}

const Node* Translator::call(const std::string& name, Span span, Nodes arguments) {
  const Node* in_force = find(function_variable(name));
  const auto complaint = [&](const Environment::Definition& definition) {
    return Arity{definition.arity(), definition.arity()}.complaint(arguments.size());
  };
  if (const auto* known = environment_.definition_in(in_force))
    return known->arity() == arguments.size()
               ? call_definition(*known, span, arguments)
               : failure(span, fmt::format("`{}` {}", name, complaint(*known)));
  // A branch or a loop has defined it again.
  for (const Node*& argument : arguments)
    argument = flow_.hold(argument, "argument");
  const Node* result = nullptr;
  for (const auto* candidate : environment_.definitions_of(name)) {
    const Node* called = candidate->arity() == arguments.size()
                             ? call_definition(*candidate, span, arguments)
                             : flow_.constant(span, make_error(ErrorKind::Undefined,
                                                               name + " " + complaint(*candidate) + "."));
    const Node* is_it = &program_.binary(span, BinaryOperator::Equal, in_force, candidate->number);
    result = result == nullptr ? called : flow_.choice(span, is_it, called, result);
  }
  return result;
}

const Node* Translator::call_definition(const Environment::Definition& definition, Span span,
                                        Nodes arguments) {
  Environment::Inheritance inheritance;
  for (const std::string& name : environment_.inherited_names(definition)) {
    const Node* found = find(name);
    // A caller's counter named `i` must not take the place of the imaginary unit.
    if (found == nullptr || ((name == "i" || is_euler(name)) && !environment_.globals.contains(name)))
      continue;
    const bool is_fixed = environment_.definition_in(found) != nullptr || found == environment_.default_pi;
    inheritance[name] = is_fixed ? found : nullptr;
    if (!is_fixed)
      arguments.push_back(found);
  }
  arguments.insert(arguments.begin(),
                   &program_.reference(span, environment_.instance(definition, inheritance)));
  return &program_.add_node(NodeKind::Call, span, std::move(arguments));
}

const Node* Translator::signature(const std::string& name, Span span, Nodes arguments) {
  arguments.insert(arguments.begin(), flow_.constant(span, symbol(name)));
  return flow_.operation(span, "signature", std::move(arguments));
}

const Node* Translator::failure(Span span, std::string message, std::string fix) {
  environment_.reading.diagnostics.error(span, std::move(message), std::move(fix));
  return flow_.constant(span, 0);
}

} // namespace flx::frontend::euclidean
