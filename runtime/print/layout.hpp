#pragma once

// How a formula is arranged on the page, whatever the notation.

#include "runtime/expr/expr.hpp"

namespace flx {

/// The terms of a sum in the order shown. A `nested` difference such as `1 - x^2` opens with its positive
/// term.
std::vector<Expr> shown_terms(const Expr& formula, bool nested);

/// A term as a sign and the factors above and below a fraction bar, in the order shown.
struct ShownFraction {
  bool negative = false;
  std::vector<Expr> above;
  std::vector<Expr> below;
};

ShownFraction shown_fraction(const Expr& term);

/// Digits with a point, for a decimal that ends. Very large and small ones take an exponent.
struct DecimalText {
  std::string digits;
  std::optional<std::int64_t> exponent;
};

std::optional<DecimalText> decimal_text(const Rational& number);

/// The call with its bound variable renamed, if a free one inside has the same name.
Expr with_distinct_variable(const Expr& call);

} // namespace flx
