// The gamma function and its relatives.

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/functions/rules.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/number/combinatorics.hpp"
#include "runtime/number/special.hpp"

namespace flx::fn {
namespace {

/// Closed forms are unrolled only while they stay short.
constexpr std::int64_t longest_unrolling = 1000;

Expr off_poles(const Expr& x) { return any_of({less(0, x), logical_not(in_integers(x))}); }

Reduced grows_without_bound(Application x) {
  if (!x[0].is(Constant::Infinity))
    throw_at_infinity(x);
  return x[0];
}

Reduced exact_gamma(Application call) {
  const Expr& x = call[0];
  if (x.is_infinite())
    return grows_without_bound(call);
  if (is_positive(x) && is_integer_valued(x))
    return factorial(x - 1);
  if (x.is_number() && x.number().denominator() == 2) {
    const Rational n = x.number().floor().abs();
    const Rational ratio = flx::factorial(2 * n) / flx::factorial(n) / Rational(4).pow(*n.to_int());
    return sqrt(pi()) * (x.number().sign() > 0 ? ratio : Rational(n.is_even() ? 1 : -1) / ratio);
  }
  return std::nullopt;
}

Reduced exact_factorial(Application x) {
  if (x[0].is_infinite())
    return grows_without_bound(x);
  return x[0].is_integer() ? Reduced(flx::factorial(x[0].number())) : std::nullopt;
}

Expr binomial_by_gamma(Application x) { return gamma(x[0] + 1) / (gamma(x[1] + 1) * gamma(x[0] - x[1] + 1)); }

Reduced exact_binomial(Application x) {
  constexpr std::int64_t longest_product = 8;
  if (x[0].is_number() && x[1].is_integer())
    return flx::binomial(x[0].number(), x[1].number());
  if (const auto count = x[1].to_int(); count && *count <= longest_product) {
    std::vector<Expr> factors{*count < 0 ? 0 : 1};
    for (std::int64_t step = 0; step < *count; ++step)
      factors.insert(factors.end(), {x[0] - step, rational(1, step + 1)});
    return product(factors);
  }
  if (x[0].has_symbols() || x[1].has_symbols() || x[1].is_integer())
    return std::nullopt;
  const Expr gap = x[0] - x[1];
  return gap.is_integer() && is_negative(gap) ? Expr(0) : binomial_by_gamma(x);
}

Reduced exact_zeta(Application x) {
  if (x[0].is_infinite())
    return 1 + 1 / *grows_without_bound(x);
  const auto n = x[0].to_int();
  if (n && *n < 0 && *n % 2 == 0)
    return 0;
  if (!n || std::abs(*n) > longest_unrolling)
    return std::nullopt;
  if (*n <= 0)
    return bernoulli(1 - *n) / (1 - *n) * (*n == 0 ? 1 : -1);
  if (*n % 2 == 0)
    return bernoulli(*n).abs() / flx::factorial(*n) / 2 * pow(2 * pi(), *n);
  return std::nullopt;
}

/// Moves an integer or half-integer argument to 1 or 1/2 by the recurrence.
Reduced polygamma_at(std::int64_t order, const Expr& x) {
  if (!x.is_number() || x.number().denominator() > 2 || x.number().abs() > longest_unrolling ||
      order > longest_unrolling)
    return std::nullopt;
  const Rational start = x.is_integer() ? Rational(1) : Rational(1, 2);
  Rational steps;
  for (Rational at = std::min(start, x.number()); at < std::max(start, x.number()); at += 1)
    steps += at.pow(-order - 1) * (x.number() > start ? 1 : -1);
  // Euler's constant has no name of its own: it is -digamma(1).
  if (order == 0)
    return hold(digamma, {1}) + steps - (x.is_integer() ? 0 : 2 * ln(2));
  const Expr at_start = zeta(order + 1) * (x.is_integer() ? 1 : Rational(2).pow(order + 1) - 1);
  return flx::factorial(order) * (order % 2 == 0 ? 1 : -1) * (steps - at_start);
}

Reduced exact_polygamma(Application x) {
  if (x[0].is_zero())
    return digamma(x[1]);
  return x[0].to_int() ? polygamma_at(*x[0].to_int(), x[1]) : std::nullopt;
}

} // namespace

constinit const Function gamma{
    .name = "gamma",
    .help = "gamma(z): the gamma function; (z - 1)! for positive integers",
    .latex = "\\Gamma\\left($0\\right)",
    .cpp = "tgamma($0)",
    .takes_infinity = true,
    .exact = exact_gamma,
    .domain = [](Application x) { return off_poles(x[0]); },
    .partial = [](Application x, std::size_t) { return gamma(x[0]) * digamma(x[0]); },
    .signs =
        [](Application x) {
          if (!is_real(x[0]))
            return may_be::anything & ~may_be::zero;
          return is_nonnegative(x[0]) ? may_be::positive : may_be::positive | may_be::negative;
        },
    .enclose = [](Boxes x) { return flx::gamma(x[0]); }};

constinit const Function factorial{
    .name = "factorial",
    .takes_infinity = true,
    .real_arguments = true,
    .exact = exact_factorial,
    .domain =
        [](Application x) {
          return x[0].is_infinite() ? truth(true) : all_of({in_integers(x[0]), less_equal(0, x[0])});
        },
    .definition = [](Application x) { return hold(gamma, {x[0] + 1}); },
    .partial = [](Application x, std::size_t) { return gamma(x[0] + 1) * digamma(x[0] + 1); },
    .signs = [](Application) { return may_be::positive; }};

constinit const Function binomial{.name = "binomial",
                                  .arity = 2,
                                  .help = "binomial(n, k): the binomial coefficient",
                                  .latex = "\\binom{$0}{$1}",
                                  .exact = exact_binomial,
                                  .definition = binomial_by_gamma,
                                  .partial = [](Application x, std::size_t index) {
                                    const Expr rest = digamma(x[0] - x[1] + 1);
                                    return binomial(x[0], x[1]) *
                                           (index == 0 ? digamma(x[0] + 1) - rest : rest - digamma(x[1] + 1));
                                  }};

constinit const Function digamma{
    .name = "digamma",
    .help = "digamma(z): the derivative of ln(gamma(z)); Euler's constant is -digamma(1)",
    .latex = "\\psi\\left($0\\right)",
    .takes_infinity = true,
    .exact =
        [](Application x) { return x[0].is_infinite() ? grows_without_bound(x) : polygamma_at(0, x[0]); },
    .domain = [](Application x) { return off_poles(x[0]); },
    .partial = [](Application x, std::size_t) { return polygamma(1, x[0]); },
    .enclose = [](Boxes x) { return flx::polygamma(0, x[0]); }};

constinit const Function polygamma{
    .name = "polygamma",
    .arity = 2,
    .help = "polygamma(n, z): the n-th derivative of digamma",
    .latex = "\\psi^{($0)}\\left($1\\right)",
    .exact = exact_polygamma,
    .domain =
        [](Application x) {
          return all_of({in_integers(x[0]), less_equal(0, x[0]), off_poles(x[1])});
        },
    .partial =
        [](Application x, std::size_t index) {
          if (index == 0)
            throw_undefined("polygamma has no derivative by its order.");
          return polygamma(x[0] + 1, x[1]);
        },
    .enclose =
        [](Boxes x) {
          const auto order = x[0].re.is_point() ? x[0].re.midpoint().to_int() : std::nullopt;
          return order && *order >= 0 && x[0].is_real() ? flx::polygamma(*order, x[1]) : Box::unknown();
        }};

constinit const Function zeta{.name = "zeta",
                              .help = "zeta(s): Riemann's zeta function",
                              .latex = "\\zeta\\left($0\\right)",
                              .takes_infinity = true,
                              .exact = exact_zeta,
                              .domain = [](Application x) { return not_equal(x[0], 1); },
                              .signs = signs_if_real<may_be::real>,
                              .enclose = [](Boxes x) { return flx::zeta(x[0]); }};

} // namespace flx::fn
