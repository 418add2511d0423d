#pragma once

// Functions that are known only by their derivatives and powers. Methods compute with these, so that they
// need not follow signs and domains; answer/real_form.hpp puts real functions in their place at the end.

#include "runtime/expr/function.hpp"

namespace flx::integration {

/// Any antiderivative of `1/u`, and any of `1/(1 - u^2)`.
extern const Function formal_ln, formal_arctanh;
/// `branch(radicand, index, meaning)`: the root of `radicand` that equals `meaning`, a formula in the
/// variable from before a substitution. With `u = cos(x)`, `sin(x)` is `branch(1 - u^2, 2, sin(x))`.
extern const Function branch;

struct Root {
  Expr radicand;
  std::int64_t index;
};

/// For a call that has a whole power free of it: `branch`, `root`, `abs` and `sign`.
std::optional<Root> as_root(const Expr& call);
/// Takes whole powers of radicands out of powers of branches.
Expr reduce_branches(const Expr& formula);
/// With the meaning of each branch that has one in `x`.
Expr resolve_branches(const Expr& formula, const Expr& x);

/// Whether it is a call of a logarithm, an inverse function or an integral such as `erf`.
bool is_primitive(const Expr& node);

/// Some root, short and if possible real: that of `4*a^2*b` is `2*a*sqrt(b)`.
Expr any_root(const Expr& radicand, std::int64_t index = 2);
/// An antiderivative of `1/(square - u^2)` by `u`: an `arctanh` or an `arctan`.
Expr inverse_tangent(const Expr& u, const Expr& square);

} // namespace flx::integration
