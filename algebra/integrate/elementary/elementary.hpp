#pragma once

// The methods of a first course in calculus.

#include "algebra/integrate/pipeline.hpp"

namespace flx::integration {

/// A table for functions of a linear argument, and the power rule `g^n*g'`.
Method by_common_form;
/// Term by term. Terms that have no antiderivative alone are tried together.
Method by_linearity;
/// Each side of a linear condition, with constants that make them meet.
Method by_cases;
/// With `sign(g)` as a constant, and `|g|` as `g` times that.
Method by_signs;
/// Term by term after multiplying out.
Method by_expansion;
/// After writing `euler^arctanh(x)` and the like as radicals.
Method by_rewriting;
/// After writing hyperbolic functions as exponentials, and simplifying.
Method by_simplifying;

/// `u = a*x + b`, where that is all that `x` stands in.
Method by_linear_substitution;
/// `u = a*x + b`, where a high power of it is multiplied by a polynomial.
Method by_high_power;
/// `u = x^k`.
Method by_power_substitution;
/// `u = x^k`, where only the insides of radicals and calls are functions of it.
Method by_inner_power_substitution;
/// `u = euler^(k*x)`.
Method by_exponential_substitution;
/// `u = g(x)`, where the integrand is a function of `g(x)` times `g'(x)`.
Method by_derivative_of_part;
/// `u = (a*x + b)^(1/n)`, where that is the only radical and stands in a sum in a denominator.
Method by_root_in_denominator;
/// `u = g(x)`, where `g` has an inverse.
Method by_inverse_substitution;

/// Polynomials in a logarithm, in an inverse function or in `x`, from the highest power down.
Method by_parts;

} // namespace flx::integration
