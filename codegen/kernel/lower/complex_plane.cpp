#include "codegen/kernel/lower/complex_plane.hpp"

#include "codegen/kernel/ir/precise.hpp"
#include "codegen/kernel/lower/functions.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/complex_plane.hpp"

namespace flx::kernel {
namespace {

const Function* real_counterpart(const Function& function) {
  static constexpr std::pair<const Function*, const Function*> pairs[] = {
      {&fn::principal_ln, &fn::ln},
      {&fn::principal_arcsin, &fn::arcsin},
      {&fn::principal_arccos, &fn::arccos},
      {&fn::principal_arccosh, &fn::arccosh},
      {&fn::principal_arctanh, &fn::arctanh}};
  for (const auto& [principal, on_reals] : pairs)
    if (principal == &function)
      return on_reals;
  return nullptr;
}

/// A real argument is treated as that of a square root is.
Numeric principal_value(Context& context, const Function& on_reals, const Numeric& x) {
  if (!x.is_real() || (&on_reals == &fn::ln && x.real()->sign != Sign::Unknown))
    return apply_function(context, on_reals, {x});
  context.has_real_roots |= !context.has_imaginary_roots;
  return apply_function(context, on_reals, {context.has_imaginary_roots ? Numeric(x.complex()) : x});
}

Node count_turns(Complex z, Node branch) {
  Graph& graph = branch.graph();
  const Node zero = graph.constant(0);
  const Node from_cut = select(equal(z, real(zero)), graph.constant(precise_pi()), arg({-z.re, z.im}));
  return apply(Math::Floor, (branch + from_cut) / graph.constant(2 * precise_pi())) +
         indicator(less(z.im, zero));
}

} // namespace

std::optional<Numeric> on_complex_plane(Context& context, const Function& function, const Numeric::Cells& x) {
  if (const Function* on_reals = real_counterpart(function))
    return principal_value(context, *on_reals, x[0]);
  if (&function == &fn::arg)
    return arg(x[0].complex());
  if (&function == &fn::branch_turns)
    return count_turns(x[0].complex(), x[1].complex().re);
  if (&function == &fn::loggamma)
    return apply(Math::ComplexLogGamma, x[0].complex());
  const bool takes_branch = &function == &fn::logbr || &function == &fn::powbr || &function == &fn::sqrtbr ||
                            &function == &fn::cbrtbr;
  if (!takes_branch || !x[0].is_real())
    return std::nullopt;
  Numeric::Cells widened = x;
  widened[0] = x[0].complex();
  return apply_function(context, function, widened);
}

} // namespace flx::kernel
