#pragma once

// The table of signs that one draws to sketch a curve.

#include "runtime/value/transformation.hpp"

namespace flx::stdlib {

struct Curve {
  Expr formula;
  Expr x;      ///< Any real number, whatever the domain.
  Expr domain; ///< Where the formula, as it is written, has a real value.
  Expr from;   ///< The closed interval that is asked about; its ends may be infinite.
  Expr to;

  bool has_parameters() const;
  Expr slope() const;
  /// The domain within the interval.
  Expr region() const;
};

Curve curve_of(const char* user, const Opened& opened, const Expr& from, const Expr& to);

struct Station {
  Expr point;
  bool is_inside = false; ///< The domain.
  bool is_rough = false;  ///< The curve may end, jump or bend here.
  /// The gauge's sign on either side, as far as the next station; nothing outside the domain.
  std::optional<int> before;
  std::optional<int> after;
};

/// Every point at which `gauge`, a derivative of the curve, may change its sign, in rising order from one
/// end of the interval to the other. Nothing unless they are finitely many and proved to be all.
std::optional<std::vector<Station>> sign_chart(const Curve& curve, const Expr& gauge);

/// Whether the gauge is proved to be one formula with a value throughout the domain.
bool is_smooth(const Curve& curve, const Expr& gauge);

} // namespace flx::stdlib
