#pragma once

#include "runtime/expr/expr.hpp"
#include "runtime/support/hook.hpp"
#include "runtime/value/operators.hpp"

namespace flx {

struct Parameter {
  std::string name;
  std::optional<Value> domain;
};

struct Arity {
  static constexpr std::size_t unlimited = -1;
  std::size_t least = 0;
  std::size_t most = 0;

  bool accepts(std::size_t count) const { return least <= count && count <= most; }
  /// "takes 2 arguments, not 3".
  std::string complaint(std::size_t count) const;
};

/// A function as a value.
class Callable : public Counted {
public:
  explicit Callable(std::string name) : name_(std::move(name)) {}

  const std::string& name() const { return name_; }
  virtual std::vector<Parameter> parameters() const = 0;
  virtual Arity arity() const = 0;
  /// Takes a fitting number of arguments, none an error literal. May throw what `guarded` catches.
  virtual Value invoke(Values arguments) const = 0;
  /// Whether operators take it for its formula, as they do the result of a transformation.
  virtual bool stands_for_formula() const { return false; }

private:
  std::string name_;
};

Value make_function(std::string name, std::vector<Parameter> parameters, const Body& body,
                    bool stands_for_formula = false);

/// A function, or the rule of a sequence `n -> term`.
std::optional<Value> as_function(const Value& value);

enum class Naming : unsigned char { Plain, Fresh };

/// A symbol, or a matrix of symbols (`p_0`, `p_1`, ...), that may be any member of the parameter's domain.
/// Without a domain it has the shape of `like`. Only fresh symbols know their ranges.
Value stand_in(const Parameter& parameter, Naming naming, const Value& like = 0);

/// The function called with its parameters' names as symbols: what printing it shows.
Value formula_of(const Value& function);

/// `\f` for a function that is not built in and whose values are not boolean.
inline Hook<std::optional<Value>(const Value&)> function_inverse_hook;

} // namespace flx
