#include "runtime/value/definitions.hpp"

#include "runtime/expr/shape.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/clauses.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"

namespace flx {

Value Global::or_symbol() const { return bound_ ? value_ : symbol(name_); }

Value Global::or_error() const {
  return bound_
             ? value_
             : make_error(ErrorKind::Undefined, "Identifier \"" + std::string(name_) + "\" is not assigned.");
}

Value Global::assign(const Value& value, Place place) {
  forget_calls();
  value_ = at(place, within_integer_limit(value));
  bound_ = true;
  return value_;
}

void Global::unbind() {
  forget_calls();
  bound_ = false;
  value_ = 0;
}

void Global::add_clause(const Clause& clause) { assign(with_clause(name_, value_, clause)); }

Value within_integer_limit(const Value& value) {
  if (limits().bignum)
    return value;
  const auto too_large = [](const Rational& part) {
    return part.is_integer() && !part.is_decimal() && part.bits() > 64;
  };
  return guarded([&] {
    return map_formulas(value, [&](const Expr& formula) {
      if (const auto number = as_gaussian(formula);
          number && (too_large(number->re) || too_large(number->im)))
        throw MathError(ErrorKind::Overflow,
                        "The integer is 2^64 or more in size; --bignum lifts this limit.");
      return formula;
    });
  });
}

} // namespace flx
