#pragma once

#include "runtime/expr/function.hpp"

/// The functions of scalars. `fn::sin(x)` makes a call and `formula.is(fn::sin)` recognises one.
namespace flx::fn {

extern const Function ln, log, root;
extern const Function sin, cos, tan, cot, sec, csc;
extern const Function arcsin, arccos, arctan, arccot, arcsec, arccsc, arctan2;
extern const Function sinh, cosh, tanh, coth, sech, csch;
extern const Function arcsinh, arccosh, arctanh, arccoth, arcsech, arccsch;
extern const Function abs, sign, re, im, conjugate;
extern const Function floor, ceil, modulo, even, gcd, min, max;
extern const Function gamma, factorial, binomial, digamma, polygamma, zeta;
extern const Function erf, erfi, Ei, Si, Ci, li;

// Conditions: see logic.hpp. `a > b` is `less(b, a)`.
extern const Function equal, not_equal, less, less_equal, all, any, negation;
/// `if(condition, then, else)`.
extern const Function choose;
/// A branch of `choose` that has no value; taking it throws.
extern const Function undefined;
/// `x in dZ`, `x in dQ` and `x in dR`.
extern const Function in_integers, in_rationals, in_reals;

/// `derivative(formula, x)`, where no rule gives it.
extern const Function derivative;
/// `substitution(formula, x, value)`, where `x` cannot be replaced in the formula itself.
extern const Function substitution;
/// `summation(term, k, from, to)` and `multiplication(term, k, from, to)`, the product. Empty when `to <
/// from`.
extern const Function summation, multiplication;
/// Displays, which every operation strips: `F + ic`, and a sum of terms in the order given.
extern const Function plus_constant, terms_in_order;

/// Those that a program calls by name.
List<const Function*> named();

} // namespace flx::fn
