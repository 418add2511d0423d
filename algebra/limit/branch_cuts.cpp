#include "algebra/limit/branch_cuts.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/complex_plane.hpp"

namespace flx::asymptotic {
namespace {

enum class Cut : unsigned char { None, BelowZero, BelowOne, RealBeyondUnit, ImaginaryBeyondUnit };

Cut cut_of(const Expr& node) {
  if (node.is_power())
    return node.is_exp() || is_integer_valued(node.exponent()) ? Cut::None : Cut::BelowZero;
  if (node.is(fn::ln) || node.is(fn::principal_ln) || node.is(fn::root) || node.is(fn::Ei) ||
      node.is(fn::Ci) || node.is(fn::loggamma))
    return Cut::BelowZero;
  if (node.is(fn::arccosh))
    return Cut::BelowOne;
  if (node.is(fn::arcsin) || node.is(fn::arctanh))
    return Cut::RealBeyondUnit;
  return node.is(fn::arctan) || node.is(fn::arcsinh) ? Cut::ImaginaryBeyondUnit : Cut::None;
}

} // namespace

std::optional<Expr> branching_operand(const Expr& node) {
  if (cut_of(node) == Cut::None)
    return std::nullopt;
  return node.is_power() ? node.base() : node.operands().back();
}

bool may_lie_on_cut(const Expr& node, const Expr& value) {
  const Cut cut = cut_of(node);
  if (cut == Cut::ImaginaryBeyondUnit)
    return !is_nonzero(fn::re(value)) && !is_positive(1 - fn::abs(fn::im(value)));
  if (cut == Cut::None || is_imaginary(value))
    return false;
  if (cut == Cut::RealBeyondUnit)
    return !is_positive(1 - fn::abs(fn::re(value)));
  return !is_positive(fn::re(value) - (cut == Cut::BelowOne ? 1 : 0));
}

std::optional<Expr> in_logarithms(const Expr& call) {
  const Expr& u = call.operands().back();
  const Expr i = imaginary_unit();
  const Function& ln = fn::principal_ln;
  if (call.is(fn::arcsin))
    return -i * ln(i * u + sqrt(1 - u * u));
  if (call.is(fn::arctan))
    return i * (ln(1 - i * u) - ln(1 + i * u)) / 2;
  if (call.is(fn::arcsinh))
    return ln(u + sqrt(u * u + 1));
  if (call.is(fn::arccosh))
    return ln(u + sqrt(u + 1) * sqrt(u - 1));
  return call.is(fn::arctanh) ? std::optional((ln(1 + u) - ln(1 - u)) / 2) : std::nullopt;
}

} // namespace flx::asymptotic
