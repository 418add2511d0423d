#pragma once

#include "algebra/series/series.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::series {

/// What w is.
struct Scale {
  /// The symbol that formulas vary with.
  Expr variable;
  /// The nodes that vary like a power of w. If `variable` is one, w is its reciprocal.
  std::vector<Expr> fastest;
  /// `ln(w)`, as coefficients hold it.
  Expr logarithm;
};

/// Expands formulas of powers and of functions that are analytic where their arguments go (see
/// limit/germ.hpp). Throws NeedMoreTerms and Undecided.
class Expander {
public:
  Expander(Oracle& oracle, const Scale& scale, std::size_t terms)
      : oracle_(oracle), scale_(scale), arithmetic_(oracle, terms) {}

  Series expand(const Expr& formula);
  const Arithmetic& arithmetic() const { return arithmetic_; }

private:
  bool varies(const Expr& node);
  Series of_node(const Expr& node);
  Series of_sum(const Expr& node);
  Series of_power(const Expr& node);
  Series of_call(const Expr& call);
  Series exponential(const Series& exponent);
  Series logarithm(const Series& argument);
  Series wave(const Function& function, const Split& angle);
  Series tangent(const Expr& call, const Split& angle);
  Series asymptotic(const Expr& call, const Series& argument);
  Series by_derivatives(const Expr& call, const Split& argument);
  Series integral_from(const Expr& integrand, const Expr& x, const Split& bound);
  Series definite_integral(const Expr& call);
  Series implicit_root(const Expr& call);
  void check_branch(const Expr& argument);

  Oracle& oracle_;
  const Scale& scale_;
  Arithmetic arithmetic_;
  ExprMap varying_;
  ExprMap places_;
  std::vector<Series> known_;
};

} // namespace flx::series
