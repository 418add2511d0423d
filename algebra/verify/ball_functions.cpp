#include "algebra/verify/ball_functions.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"

#include <algorithm>
#include <cmath>

namespace flx::verify {
namespace {

/// Where a function is not holomorphic: on one axis, below `from` and above `to`.
struct Cut {
  double from = -HUGE_VAL;
  double to = HUGE_VAL;
  bool imaginary = false;
};

struct Analytic {
  const Function* function;
  void (*evaluate)(acb_ptr, acb_srcptr, slong);
  Cut cut;
  bool real_on_cut = false;
};

/// Arb's time for zeta grows with the height of the argument, and cannot be interrupted.
void bounded_zeta(acb_ptr result, acb_srcptr z, slong precision) {
  constexpr slong height_bits = 40;
  if (arf_cmpabs_2exp_si(arb_midref(acb_imagref(z)), height_bits) > 0)
    acb_indeterminate(result);
  else
    acb_zeta(result, z, precision);
}

const Analytic analytic_functions[] = {
    {&fn::ln, acb_log, {0}},
    {&fn::sin, acb_sin},
    {&fn::cos, acb_cos},
    {&fn::tan, acb_tan},
    {&fn::cot, acb_cot},
    {&fn::sinh, acb_sinh},
    {&fn::cosh, acb_cosh},
    {&fn::tanh, acb_tanh},
    {&fn::sech, acb_sech},
    {&fn::csch, acb_csch},
    {&fn::arcsin, acb_asin, {-1, 1}},
    {&fn::arccos, acb_acos, {-1, 1}},
    {&fn::arctan, acb_atan, {-1, 1, true}},
    {&fn::arcsinh, acb_asinh, {-1, 1, true}},
    {&fn::arccosh, acb_acosh, {1}},
    {&fn::arctanh, acb_atanh, {-1, 1}},
    {&fn::gamma, acb_gamma},
    {&fn::digamma, acb_digamma},
    {&fn::zeta, bounded_zeta},
    {&fn::erf, acb_hypgeom_erf},
    {&fn::erfi, acb_hypgeom_erfi},
    {&fn::Si, acb_hypgeom_si},
    {&fn::Ci, acb_hypgeom_ci, {0}},
    {&fn::Ei, acb_hypgeom_ei, {0}, true},
};

const Function* const other_functions[] = {
    &fn::root,   &fn::arctan2,  &fn::polygamma, &fn::binomial,    &fn::abs,        &fn::sign,
    &fn::re,     &fn::im,       &fn::floor,     &fn::ceil,        &fn::min,        &fn::max,
    &fn::choose, &fn::equal,    &fn::not_equal, &fn::less,        &fn::less_equal, &fn::all,
    &fn::any,    &fn::negation, &fn::undefined, &fn::in_integers, &fn::in_reals};

const Analytic* find_analytic(const Function& function) {
  for (const Analytic& entry : analytic_functions)
    if (entry.function == &function)
      return &entry;
  return nullptr;
}

bool touches(const Cut& cut, acb_srcptr z, slong precision) {
  if (arb_contains_zero(cut.imaginary ? acb_realref(z) : acb_imagref(z)) == 0)
    return false;
  Float lower;
  Float upper;
  arb_get_interval_arf(lower, upper, cut.imaginary ? acb_imagref(z) : acb_realref(z), precision);
  return arf_cmp_d(lower, cut.from) <= 0 || arf_cmp_d(upper, cut.to) >= 0;
}

Ball apply_analytic(const Analytic& entry, acb_srcptr z, slong precision, Reading reading) {
  Ball result;
  if (entry.real_on_cut && reading != Reading::Values && arb_is_negative(acb_realref(z)) != 0) {
    // Ei(z) = -E1(-z) continues the negative half line.
    Ball order;
    acb_one(order);
    acb_neg(result, z);
    acb_hypgeom_expint(result, order, result, precision);
    acb_neg(result, result);
    return result;
  }
  const bool on_cut = touches(entry.cut, z, precision);
  if (on_cut && reading == Reading::Holomorphic)
    return not_finite();
  entry.evaluate(result, z, precision);
  if (acb_is_real(z) != 0 && acb_is_real(result) == 0) {
    if (on_cut && !entry.real_on_cut && !entry.cut.imaginary)
      return not_finite();
    arb_zero(acb_imagref(result));
  }
  return result;
}

Ball enclosed_truth(bool proved_true, bool proved_false) {
  Ball result;
  acb_set_si(result, proved_true ? 1 : 0);
  return proved_true || proved_false ? result : not_finite();
}

Ball compare_balls(const Expr& relation, acb_srcptr left, acb_srcptr right, Reading reading) {
  if (acb_is_finite(left) == 0 || acb_is_finite(right) == 0)
    return not_finite();
  if (relation.is(fn::equal) || relation.is(fn::not_equal)) {
    const bool same = acb_eq(left, right) != 0;
    const bool apart = acb_ne(left, right) != 0;
    return relation.is(fn::equal) ? enclosed_truth(same, apart) : enclosed_truth(apart, same);
  }
  if (reading == Reading::Values && (acb_is_real(left) == 0 || acb_is_real(right) == 0))
    return not_finite();
  arb_srcptr a = acb_realref(left);
  arb_srcptr b = acb_realref(right);
  return relation.is(fn::less) ? enclosed_truth(arb_lt(a, b) != 0, arb_ge(a, b) != 0)
                               : enclosed_truth(arb_le(a, b) != 0, arb_gt(a, b) != 0);
}

Ball apply_condition(const Expr& call, List<acb_srcptr> x, Reading reading) {
  const auto is_true = [](acb_srcptr part) { return acb_is_one(part) != 0; };
  const auto is_false = [](acb_srcptr part) { return acb_is_zero(part) != 0; };
  if (call.is(fn::all))
    return enclosed_truth(std::all_of(x.begin(), x.end(), is_true),
                          std::any_of(x.begin(), x.end(), is_false));
  if (call.is(fn::any))
    return enclosed_truth(std::any_of(x.begin(), x.end(), is_true),
                          std::all_of(x.begin(), x.end(), is_false));
  if (call.is(fn::negation))
    return enclosed_truth(is_false(x[0]), is_true(x[0]));
  if (call.is(fn::in_integers))
    return enclosed_truth(acb_is_int(x[0]) != 0, acb_contains_int(x[0]) == 0);
  if (call.is(fn::in_reals))
    return enclosed_truth(acb_is_real(x[0]) != 0, arb_contains_zero(acb_imagref(x[0])) == 0);
  return compare_balls(call, x[0], x[1], reading);
}

Ball apply_choice(List<acb_srcptr> x, slong precision, Reading reading) {
  Ball result;
  if (acb_is_finite(x[0]) != 0)
    acb_set(result, x[acb_is_one(x[0]) != 0 ? 1 : 2]);
  else if (reading != Reading::Continued)
    return not_finite();
  else
    acb_union(result, x[1], x[2], precision);
  return result;
}

Ball apply_root(List<acb_srcptr> x, bool real_radicand, slong precision, Reading reading) {
  Ball exponent;
  Ball result;
  acb_inv(exponent, x[0], precision);
  const bool odd = acb_is_int(x[0]) != 0 && arf_is_int_2exp_si(arb_midref(acb_realref(x[0])), 1) == 0;
  const bool mirrored = odd && real_radicand && arb_is_negative(acb_realref(x[1])) != 0;
  if (!mirrored && touches({0}, x[1], precision) && acb_is_zero(x[1]) == 0) {
    if (!odd || reading == Reading::Holomorphic || arb_is_positive(acb_realref(exponent)) == 0)
      return not_finite();
    // Across 0, the magnitude bounds it.
    Float largest;
    acb_get_abs_ubound_arf(largest, x[1], precision);
    RealBall bound;
    arb_set_arf(bound, largest);
    arb_pow(bound, bound, acb_realref(exponent), precision);
    arb_add_error(acb_realref(result), bound);
    if (acb_is_real(x[1]) == 0)
      arb_add_error(acb_imagref(result), bound);
    return result;
  }
  acb_mul_si(result, x[1], mirrored ? -1 : 1, precision);
  acb_pow(result, result, exponent, precision);
  acb_mul_si(result, result, mirrored ? -1 : 1, precision);
  return result;
}

Ball apply_arctan2(acb_srcptr y, acb_srcptr x, slong precision, Reading reading) {
  Ball result;
  if (reading != Reading::Holomorphic && acb_is_real(x) != 0 && acb_is_real(y) != 0) {
    if (acb_contains_zero(x) != 0 && acb_contains_zero(y) != 0)
      return not_finite();
    arb_atan2(acb_realref(result), acb_realref(y), acb_realref(x), precision);
    return result;
  }
  const bool on_right = arb_is_positive(acb_realref(x)) != 0;
  if (reading == Reading::Values || (!on_right && arb_contains_zero(acb_realref(y)) != 0))
    return not_finite();
  acb_div(result, on_right ? y : x, on_right ? x : y, precision);
  result = apply_analytic(*find_analytic(fn::arctan), result, precision, reading);
  if (!on_right) {
    Ball quarter;
    acb_const_pi(quarter, precision);
    acb_div_si(quarter, quarter, arb_is_positive(acb_realref(y)) != 0 ? 2 : -2, precision);
    acb_sub(result, quarter, result, precision);
  }
  return result;
}

/// A falling factorial over gamma(k + 1), which stays finite where the gammas of the definition have poles.
Ball apply_binomial(acb_srcptr top, acb_srcptr bottom, slong precision) {
  Ball result;
  Ball scale;
  acb_sub(result, top, bottom, precision);
  acb_add_ui(result, result, 1, precision);
  acb_rising(result, result, bottom, precision);
  acb_add_ui(scale, bottom, 1, precision);
  acb_rgamma(scale, scale, precision);
  acb_mul(result, result, scale, precision);
  return result;
}

/// Functions that are analytic in pieces along the real line.
Ball apply_in_pieces(const Expr& call, List<acb_srcptr> x, slong precision, int holomorphic) {
  Ball result;
  acb_set(result, x[0]);
  if (call.is(fn::abs))
    acb_real_abs(result, x[0], holomorphic, precision);
  else if (call.is(fn::sign))
    acb_real_sgn(result, x[0], holomorphic, precision);
  else if (call.is(fn::floor) || call.is(fn::ceil))
    (call.is(fn::floor) ? acb_real_floor : acb_real_ceil)(result, x[0], holomorphic, precision);
  else if (call.is(fn::im))
    acb_zero(result);
  for (acb_srcptr other : x.drop(1))
    (call.is(fn::min) ? acb_real_min : acb_real_max)(result, result, other, holomorphic, precision);
  return result;
}

Ball apply_to_imaginary(const Expr& call, acb_srcptr z, slong precision) {
  Ball result;
  if (call.is(fn::abs))
    acb_abs(acb_realref(result), z, precision);
  else if (call.is(fn::sign))
    acb_sgn(result, z, precision);
  else if (call.is(fn::re) || call.is(fn::im))
    acb_set_arb(result, call.is(fn::re) ? acb_realref(z) : acb_imagref(z));
  else
    return not_finite();
  return result;
}

} // namespace

Ball not_finite() {
  Ball result;
  acb_indeterminate(result);
  return result;
}

bool has_ball_form(const Function& function) {
  return find_analytic(function) != nullptr ||
         std::find(std::begin(other_functions), std::end(other_functions), &function) !=
             std::end(other_functions);
}

Ball apply_to_balls(const Expr& call, List<acb_srcptr> x, slong precision, Reading reading) {
  if (call.is(fn::choose))
    return apply_choice(x, precision, reading);
  if (call.function().is_condition && !call.is(fn::in_reals))
    return apply_condition(call, x, reading);
  if (x.empty() || std::any_of(x.begin(), x.end(), [](acb_srcptr z) { return acb_is_finite(z) == 0; }))
    return not_finite();
  if (call.is(fn::in_reals))
    return apply_condition(call, x, reading);
  if (const Analytic* entry = find_analytic(call.function()))
    return apply_analytic(*entry, x[0], precision, reading);
  if (call.is(fn::arctan2))
    return apply_arctan2(x[0], x[1], precision, reading);
  if (call.is(fn::binomial))
    return apply_binomial(x[0], x[1], precision);
  if (call.is(fn::polygamma)) {
    Ball result;
    acb_polygamma(result, x[0], x[1], precision);
    return acb_is_int(x[0]) != 0 ? result : not_finite();
  }
  // A radical that may be imaginary is real on the line wherever its ball is not on the cut.
  const auto on_line = [&](acb_srcptr z) { return acb_is_real(z) != 0; };
  const bool real = reading == Reading::Values
                        ? std::all_of(x.begin(), x.end(), on_line)
                        : !any_node(call, [](const Expr& node) { return is_imaginary(node); });
  if (call.is(fn::root))
    return apply_root(x, real, precision, reading);
  if (real)
    return apply_in_pieces(call, x, precision, reading == Reading::Holomorphic ? 1 : 0);
  return reading == Reading::Holomorphic ? not_finite() : apply_to_imaginary(call, x[0], precision);
}

} // namespace flx::verify
