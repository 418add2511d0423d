#include "algebra/integrate/answer/compact.hpp"
#include "algebra/integrate/elementary/elementary.hpp"
#include "algebra/integrate/radical/radical_sum.hpp"
#include "algebra/integrate/support/formal.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/integrate/trigonometric/identities.hpp"
#include "algebra/poly/convert.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/shape.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

/// `u = meaning`, and `x` in terms of it. `root` is a radical that becomes `root_image`.
struct Change {
  Expr u;
  Expr meaning;
  Expr x_image;
  Expr root = 0;
  Expr root_image = 0;
};

struct Inverse {
  const Function* function;
  const Function* undoing;
  const Function* positive; ///< A function that is never negative on the values, if that helps.
};

constexpr Inverse inverses[] = {{&fn::arcsin, &fn::sin, &fn::cos},    {&fn::arccos, &fn::cos, &fn::sin},
                                {&fn::arctan, &fn::tan, &fn::cos},    {&fn::arccot, &fn::cot, &fn::sin},
                                {&fn::arcsec, &fn::sec, &fn::sin},    {&fn::arccsc, &fn::csc, &fn::cos},
                                {&fn::arcsinh, &fn::sinh, nullptr},   {&fn::arccosh, &fn::cosh, &fn::sinh},
                                {&fn::arctanh, &fn::tanh, nullptr},   {&fn::arccoth, &fn::coth, nullptr},
                                {&fn::arcsech, &fn::sech, &fn::sinh}, {&fn::arccsch, &fn::csch, nullptr}};

const Inverse* inverse_of(const Expr& call) {
  for (const Inverse& inverse : inverses)
    if (call.is(*inverse.function))
      return &inverse;
  return nullptr;
}

/// Euler's substitutions, for the square root of a quadratic.
std::optional<Change> euler_change(const Expr& root, const Expr& radicand, const Expr& x) {
  const auto square = is_polynomial_in(radicand, x) ? to_univariate(radicand, x) : std::nullopt;
  if (!square || square->degree() != 2)
    return std::nullopt;
  const Expr c = (*square)[0].formula();
  const Expr b = (*square)[1].formula();
  const Expr a = (*square)[2].formula();
  const Expr u = fresh_symbol("u");
  if (is_negative(a) && is_nonnegative(c) && !c.is_zero()) {
    const Expr height = any_root(c);
    const Expr image = (2 * height * u + b * u * u) / (1 - a * u * u);
    return Change{u, x / (root + height), image, root, shortest(image / u - height)};
  }
  if (is_negative(a))
    return std::nullopt;
  const Expr slope = any_root(a);
  const Expr image = (u * u - c) / (b + 2 * slope * u);
  return Change{u, root + slope * x, image, root, shortest(u - slope * image)};
}

std::optional<Change> radical_change(const Expr& root, const Root& of, const Expr& x) {
  const Expr u = fresh_symbol("u", root.is_power() ? Range::positive() : Range());
  if (const auto image = invert_linear_fraction(of.radicand, x, pow(u, of.index)))
    return Change{u, root, *image, root, u};
  return of.index == 2 ? euler_change(root, of.radicand, x) : std::nullopt;
}

std::optional<Change> change_for(const Expr& part, const Expr& integrand, const Expr& x) {
  if (is_fractional_power(part)) {
    const Expr root = finest_root(integrand, part.base());
    const auto index = (1 / root.exponent()).to_int();
    return index ? radical_change(root, {part.base(), *index}, x) : std::nullopt;
  }
  if (part.is(branch) || part.is(fn::root))
    return as_root(part) ? radical_change(part, *as_root(part), x) : std::nullopt;
  const Inverse* inverse = inverse_of(part);
  if (inverse == nullptr && !part.is(fn::ln))
    return std::nullopt;
  const Expr u = fresh_symbol("u");
  const auto image =
      invert_linear_fraction(part.operand(0), x, inverse != nullptr ? (*inverse->undoing)(u) : exp(u));
  return image ? std::optional(Change{u, part, *image}) : std::nullopt;
}

Expr with_root_replaced(const Expr& integrand, const Change& change) {
  if (!change.root.is_power())
    return change.root.is_zero() ? substitute(integrand, change.meaning, change.u)
                                 : substitute(integrand, change.root, change.root_image);
  return transform(integrand, [&](const Expr& node) {
    return is_fractional_power(node) && node.base() == change.root.base()
               ? pow(change.root_image, node.exponent() / change.root.exponent())
               : node;
  });
}

/// Simplifies the insides of calls and radicals.
Expr image_of(const Expr& integrand, const Change& change, const Expr& x) {
  const Inverse* inverse = inverse_of(change.meaning);
  const Expr& u = change.u;
  const Expr plain = substitute(with_root_replaced(integrand, change), x, change.x_image) *
                     shortest(diff(change.x_image, u));
  const auto simplified = [&](const Expr& operand) {
    return depends_on(operand, u) ? shortest_by_identities(operand, u) : operand;
  };
  const Expr image = transform(plain, [&](const Expr& node) {
    const bool is_kernel = node.is_call() || (node.is_power() && !node.exponent().is_integer());
    return is_kernel ? map_operands(node, simplified) : node;
  });
  if (inverse == nullptr || inverse->positive == nullptr)
    return image;
  const Expr positive = (*inverse->positive)(u);
  return transform(image, [&](const Expr& node) {
    const bool is_known = node.is(fn::abs) && (node.operand(0) == positive ||
                                               (positive.is(fn::cos) && node.operand(0) == fn::sec(u)) ||
                                               (positive.is(fn::sin) && node.operand(0) == fn::csc(u)));
    return is_known ? node.operand(0) : node;
  });
}

std::optional<Expr> substitute_inverse(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  constexpr std::size_t most_changes = 3;
  ExprMap tried;
  for (const Expr& part :
       parts_in(integrand, x, [](const Expr& node) { return node.is_call() || node.is_power(); })) {
    const auto change = change_for(part, integrand, x);
    if (!change || tried.find(change->meaning) != nullptr || tried.size() == most_changes)
      continue;
    tried.set(change->meaning, 0);
    if (auto result =
            pipeline.integrate_substituted(image_of(integrand, *change, x), change->u, change->meaning))
      return result;
  }
  return std::nullopt;
}

} // namespace

std::optional<Expr> by_inverse_substitution(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  // Sums of plain radicals have had a method that knows all of these changes.
  return as_radical_sum(integrand, x) ? std::nullopt : substitute_inverse(integrand, x, pipeline);
}

std::optional<Expr> by_root_in_denominator(const Expr& integrand, const Expr& x, Pipeline& pipeline) {
  std::vector<Expr> radicals = kernels_of(integrand, x);
  std::erase(radicals, x);
  const auto is_linear_root = [&](const Expr& kernel) {
    return is_fractional_power(kernel) && kernel.base() == radicals.front().base() &&
           as_linear(kernel.base(), x);
  };
  const auto is_denominator = [&](const Expr& node) {
    return node.base().is_sum() && is_negative(node.exponent()) && !is_rational_in(node.base(), x);
  };
  const bool applies =
      std::all_of(radicals.begin(), radicals.end(), is_linear_root) && any_node(integrand, is_denominator);
  return applies ? substitute_inverse(integrand, x, pipeline) : std::nullopt;
}

} // namespace flx::integration
