#include "runtime/value/literals.hpp"

#include "runtime/expr/functions/linked.hpp"
#include "runtime/value/builtin.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"

namespace flx {

Value number(const char* text) { return Expr(Rational::parse(text).value()); }

Value builtin(const char* name) {
  const auto found = find_builtin(name);
  return found ? *found
               : make_error(ErrorKind::Undefined, std::string(name) + " works only at compile time.");
}

namespace literal {

Value symbol(const char* name, SymbolKind kind) {
  return kind == SymbolKind::Named ? flx::symbol(name)
                                   : fresh_symbol(name, {.complex = kind == SymbolKind::Complex,
                                                         .integer = kind == SymbolKind::Integer});
}

Value sum(Values terms) { return flx::sum(formulas_of(terms)); }
Value product(Values factors) { return flx::product(formulas_of(factors)); }
Value power(const Value& base, const Value& exponent) {
  return make_node(ExprKind::Power, {base.formula(), exponent.formula()});
}
Value call(const char* function, Values arguments) {
  return hold(*find_linked(function), formulas_of(arguments));
}
Value set(Values elements) { return listed_collection(ValueKind::Set, elements); }
Value sequence(Values elements) { return listed_collection(ValueKind::Sequence, elements); }
Value error(int kind, const char* reason, Place place) {
  return at(place, make_error(static_cast<ErrorKind>(kind), reason));
}

} // namespace literal
} // namespace flx
