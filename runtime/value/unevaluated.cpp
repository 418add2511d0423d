#include "runtime/value/unevaluated.hpp"

#include "runtime/expr/ball.hpp"
#include "runtime/expr/function.hpp"
#include "runtime/print/latex_prose.hpp"
#include "runtime/print/value.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"

#include <algorithm>
#include <map>

namespace flx {
namespace {

/// Its arguments are the free symbols of its operands.
struct Pending : Function {
  std::string text;
  std::string latex_text;
  std::vector<Value> operands;
  std::vector<Expr> symbols;
  Body retry;
  bool is_element = false;
};

std::optional<Expr> retry_pending(Application call) {
  const auto& pending = static_cast<const Pending&>(call.function);
  if (std::equal(pending.symbols.begin(), pending.symbols.end(), call.arguments.begin()))
    return std::nullopt;
  const Value result = guarded([&] {
    std::vector<Value> operands;
    operands.reserve(pending.operands.size());
    for (const Value& operand : pending.operands)
      operands.push_back(
          operand.is_function() ? operand : checked(substitute(operand, pending.symbols, call.arguments)));
    return plain(pending.retry(operands));
  });
  if (result.is_error())
    throw MathError(result.as<Error>().kind, result.as<Error>().reason);
  if (!result.has_formula())
    throw_undefined("This gives " + describe(result) + " inside a formula.");
  return result.formula();
}

std::string latex_pattern(const std::string& pattern) {
  if (const std::size_t index = pattern.find("_("); index != std::string::npos && pattern.ends_with(')'))
    return "{" + pattern.substr(0, index) + "}_{" + pattern.substr(index + 2, pattern.size() - index - 3) +
           "}";
  static constexpr std::pair<std::string_view, const char*> signs[] = {
      {" in ", " \\in "}, {" <= ", " \\leq "}, {" -> ", " \\to "}, {" & ", " \\land "}, {" \\= ", " \\neq "}};
  std::string latex = pattern.starts_with("\\$") ? "\\backslash " : "";
  for (std::string_view rest = std::string_view(pattern).substr(latex.empty() ? 0 : 1); !rest.empty();) {
    const auto* sign = std::find_if(std::begin(signs), std::end(signs),
                                    [&](const auto& entry) { return rest.starts_with(entry.first); });
    const std::size_t letters = std::min(rest.find_first_of("$()[]{}|,=<>+-*/^ "), rest.size());
    if (sign != std::end(signs)) {
      latex += sign->second;
      rest.remove_prefix(sign->first.size());
    } else if (letters > 0 && (rest[0] < '0' || rest[0] > '9')) {
      latex += latex_prose(rest.substr(0, letters));
      rest.remove_prefix(letters);
    } else {
      latex += rest[0] == '{' || rest[0] == '}' ? "\\" : "";
      latex += rest[0];
      rest.remove_prefix(1);
    }
  }
  return latex;
}

std::string fill(const std::string& pattern, Values operands, Format format) {
  std::string text;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    if (pattern[at] != '$') {
      text += pattern[at];
      continue;
    }
    const bool delimited = at > 0 && at + 2 < pattern.size() &&
                           (pattern[at - 1] == '(' || pattern[at - 1] == '|' || pattern[at + 2] == ',' ||
                            pattern[at + 2] == ')');
    std::size_t length = 0;
    const Value& operand = operands[std::stoul(pattern.substr(at + 1), &length)];
    if (operand.is_function())
      text += name_text(operand.as<Callable>().name(), format);
    else
      text += delimited ? to_string(operand, format) : operand_text(operand, format);
    at += length;
  }
  return text;
}

} // namespace

Expr unevaluated(const std::string& pattern, Values operands, ValueKind result, const Body& retry) {
  // Formulas point to these for good. Equal operations share one, so that they compare equal.
  static auto& known = *new std::multimap<std::string, Pending>;
  std::vector<Expr> found;
  for (const Value& operand : operands)
    for (const Expr& name : operand.is_function() ? std::vector<Expr>() : free_symbols(operand))
      found.push_back(name);
  const std::vector<Expr> symbols = free_symbols(Value(sum(found)));
  const std::string text = fill(pattern, operands, Format::Text);
  // Unlike balls print alike, so what may hold one is not shared.
  const bool is_shared = !Rounding::has_rounded();
  for (auto [entry, end] = known.equal_range(text); is_shared && entry != end; ++entry) {
    const Pending& other = entry->second;
    const auto same = [](const Value& a, const Value& b) {
      // A rule may print alike after what it reads has changed, or its session has ended.
      const bool is_lazy =
          a.is_function() || (a.is_collection() && a.as<Collection>().listed() == nullptr && !as_region(a));
      return !is_lazy || a.is(b);
    };
    if (other.symbols == symbols &&
        std::equal(operands.begin(), operands.end(), other.operands.begin(), other.operands.end(), same))
      return hold(other, symbols);
  }
  Pending& pending = known.emplace(is_shared ? text : "", Pending())->second;
  pending.text = text;
  pending.latex_text = fill(latex_pattern(pattern), operands, Format::Latex);
  pending.operands.assign(operands.begin(), operands.end());
  pending.symbols = symbols;
  pending.retry = retry;
  pending.is_element = pattern.starts_with("$0_(");
  pending.name = pending.notation = pending.text.c_str();
  pending.latex = pending.latex_text.c_str();
  pending.arity = static_cast<int>(symbols.size());
  pending.is_condition = result == ValueKind::Boolean;
  pending.takes_infinity = true;
  pending.exact = retry_pending;
  return hold(pending, symbols);
}

Values open_element_parts(const Expr& formula) {
  const auto* pending = is_unevaluated(formula) ? static_cast<const Pending*>(&formula.function()) : nullptr;
  return pending != nullptr && pending->is_element ? Values(pending->operands) : Values();
}

bool is_unevaluated(const Expr& formula) {
  return formula.is_call() && formula.function().exact == retry_pending;
}

} // namespace flx
