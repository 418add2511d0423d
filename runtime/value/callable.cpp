#include "runtime/value/callable.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/print/value.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/product.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/omissions.hpp"
#include "runtime/value/rounding.hpp"
#include "runtime/value/substitute.hpp"

#include <algorithm>

namespace flx {
namespace {

class PlainFunction final : public Callable {
public:
  PlainFunction(std::string name, std::vector<Parameter> parameters, Body body, bool stands_for_formula)
      : Callable(std::move(name)), parameters_(std::move(parameters)), body_(std::move(body)),
        stands_for_formula_(stands_for_formula) {}

  std::vector<Parameter> parameters() const override { return parameters_; }
  Arity arity() const override { return {parameters_.size(), parameters_.size()}; }
  Value invoke(Values arguments) const override { return body_(arguments); }
  bool stands_for_formula() const override { return stands_for_formula_; }

private:
  std::vector<Parameter> parameters_;
  Body body_;
  bool stands_for_formula_;
};

/// Unwinding a deep stack with an exception takes seconds. So past the limit every call returns at once, and
/// the outermost one throws.
class CallDepth {
public:
  CallDepth() {
    passed = (passed && depth > 0) || depth >= limits().recursion;
    ++depth;
  }
  ~CallDepth() { --depth; }
  CallDepth(const CallDepth&) = delete;
  CallDepth& operator=(const CallDepth&) = delete;

  Value within_limit(Deferred compute) const {
    Value result = passed ? make_error(ErrorKind::Overflow, reason()) : attempt(compute);
    if (passed && depth == 1)
      throw LimitExceeded(reason());
    return result;
  }

private:
  /// Likewise, balls that prove too wide deep down come back up as an error literal.
  static Value attempt(Deferred compute) {
    constexpr std::uint64_t shallow = 100;
    if (Rounding::has_given_up())
      throw Imprecise{};
    if (depth < shallow || !Rounding::is_open())
      return guarded(compute);
    try {
      return guarded(compute);
    } catch (const Imprecise&) {
      Rounding::give_up();
      return make_error(ErrorKind::Undefined, "The bounds are too wide.");
    }
  }

  static std::string reason() {
    return "calls nest more than " + std::to_string(limits().recursion) +
           " deep; --max-recursion raises the limit";
  }

  static inline std::uint64_t depth = 0;
  static inline bool passed = false;
};

/// `g := diff(x^2, x)` may be called as `g(3)`.
Value call_formula(const Value& formula, Values arguments) {
  const std::vector<Expr> symbols = free_symbols(formula);
  if (symbols.size() != 1 || arguments.size() != 1 || formula.is(symbols.front()))
    throw TypeMismatch("This is " + describe(formula) + ", not a function; write * to multiply.", {formula});
  return substitute(formula, symbols, {scalar_for("A formula", arguments.front())});
}

Value named_symbols(const std::string& name, const Value& shape,
                    FunctionRef<Value(const std::string&, const Value&)> leaf) {
  if (!shape.is_matrix())
    return leaf(name, shape);
  const Matrix& matrix = shape.as<Matrix>();
  std::size_t position = 0;
  return map_cells(matrix, [&](const Value& cell) {
    const std::size_t at = position++;
    const std::string index =
        matrix.is_vector() ? std::to_string(at)
                           : std::to_string(at / matrix.columns) + "_" + std::to_string(at % matrix.columns);
    return named_symbols(name + "_" + index, cell, leaf);
  });
}

} // namespace

std::string Arity::complaint(std::size_t count) const {
  std::string wanted = std::to_string(least);
  if (most == unlimited)
    wanted = "at least " + wanted;
  else if (most != least)
    wanted += (most == least + 1 ? " or " : " to ") + std::to_string(most);
  const bool one = least == 1 && (most == 1 || most == unlimited);
  return "takes " + wanted + (one ? " argument" : " arguments") + ", not " + std::to_string(count);
}

Value make_function(std::string name, std::vector<Parameter> parameters, const Body& body,
                    bool stands_for_formula) {
  return {ValueKind::Function,
          new PlainFunction(std::move(name), std::move(parameters), body, stands_for_formula)};
}

Value lambda(const char* name, List<const char*> parameters, const Body& body) {
  std::vector<Parameter> declared;
  declared.reserve(parameters.size());
  for (const char* parameter : parameters)
    declared.push_back({parameter});
  return make_function(name, std::move(declared), body);
}

std::optional<Value> as_function(const Value& value) {
  if (value.is_sequence())
    return value.as<Collection>().term_rule();
  return value.is_function() ? std::optional(value) : std::nullopt;
}

Value call(const Value& function, Values arguments) {
  if (function.is_error())
    return function;
  for (const Value& argument : arguments)
    if (argument.is_error())
      return argument;
  spend();
  return CallDepth().within_limit([&] {
    const auto target = as_function(function);
    if (!target)
      return kept(call_formula(function, arguments));
    const auto& callable = target->as<Callable>();
    if (!callable.arity().accepts(arguments.size()))
      throw TypeMismatch(callable.name() + " " + callable.arity().complaint(arguments.size()) + ".",
                         {function});
    if (function.is_sequence() && DomainRecord::is_open() && arguments[0].is_scalar())
      DomainRecord::require(fn::in_integers(arguments[0].formula()));
    return kept(callable.invoke(arguments));
  });
}

Value stand_in(const Parameter& parameter, Naming naming, const Value& like) {
  const auto declared = parameter.domain ? member_shape(*parameter.domain) : std::nullopt;
  return named_symbols(parameter.name, declared.value_or(like),
                       [&](const std::string& name, const Value& cell) -> Value {
                         if (naming == Naming::Plain)
                           return symbol(name);
                         if (declared)
                           return fresh_symbol(name, cell.as<Collection>().range());
                         return fresh_symbol(name, {.complex = cell.is_scalar() && !is_real(cell.formula())});
                       });
}

Value formula_of(const Value& function) {
  return guarded([&] {
    std::vector<Value> arguments;
    std::vector<Expr> from;
    std::vector<Expr> to;
    for (const Parameter& parameter : function.as<Callable>().parameters()) {
      arguments.push_back(stand_in(parameter, Naming::Fresh));
      for (const Expr& scalar : scalars_of(arguments.back())) {
        from.push_back(scalar);
        to.push_back(symbol(scalar.symbol().name));
      }
    }
    const Value general = call(function, arguments);
    Omissions::replace(from, to);
    const Value named = substitute(general, from, to);
    // Plain symbols are real, and a formula in a complex parameter may reduce further for a real one.
    const bool complex =
        std::any_of(from.begin(), from.end(), [](const Expr& name) { return name.symbol().range.complex; });
    return complex && to_string(named) != to_string(general) ? general : named;
  });
}

} // namespace flx
