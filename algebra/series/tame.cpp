// The expansions are those of the NIST Digital Library of Mathematical Functions, 5.11, 5.15, 6.12 and 7.12.

#include "algebra/series/tame.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/number/combinatorics.hpp"

#include <algorithm>

namespace flx::series::tame {
namespace {

std::optional<Expr> zero_at_zero(Application x) {
  return x[0].is_zero() ? std::optional(x[0]) : std::nullopt;
}

int alternating(std::int64_t count) { return count % 2 == 0 ? 1 : -1; }

Rational polygamma_coefficient(std::int64_t order, std::int64_t k) {
  const std::int64_t index = k - order;
  if (index < 0 || k == 0)
    return 0;
  return bernoulli(index) * factorial(k - 1) / factorial(index) * alternating(order + index + 1);
}

/// `(2*m - 1)!!/2^m`, at `k = 2*m + 1`.
Rational error_coefficient(std::int64_t k) {
  return k % 2 == 0 ? 0 : factorial(k - 1) / factorial(k / 2) / Rational(4).pow(k / 2);
}

} // namespace

constinit const Function log_gamma{.name = "logGamma",
                                   .partial = [](Application x, std::size_t) { return fn::digamma(x[0]); }};

constinit const Function scaled_erfc{.name = "scaledErfc", .partial = [](Application x, std::size_t) {
                                       return 2 * x[0] * scaled_erfc(x[0]) - 2;
                                     }};

constinit const Function scaled_erfi{.name = "scaledErfi", .partial = [](Application x, std::size_t) {
                                       return 2 - 2 * x[0] * scaled_erfi(x[0]);
                                     }};

constinit const Function scaled_Ei{
    .name = "scaledEi", .partial = [](Application x, std::size_t) { return 1 / x[0] - scaled_Ei(x[0]); }};

constinit const Function auxiliary_f{
    .name = "auxiliaryF", .partial = [](Application x, std::size_t) { return -auxiliary_g(x[0]); }};

constinit const Function auxiliary_g{
    .name = "auxiliaryG", .partial = [](Application x, std::size_t) { return auxiliary_f(x[0]) - 1 / x[0]; }};

constinit const Function entire_Ei{
    .name = "entireEi", .exact = zero_at_zero, .partial = [](Application x, std::size_t) {
      return (exp(x[0]) - 1) / x[0];
    }};

constinit const Function entire_Ci{
    .name = "entireCi", .exact = zero_at_zero, .partial = [](Application x, std::size_t) {
      return (fn::cos(x[0]) - 1) / x[0];
    }};

constinit const Function real_Ei{
    .name = "realEi",
    .exact = [](Application x) { return is_real(x[0]) ? std::optional(fn::Ei(x[0])) : std::nullopt; },
    .partial = [](Application x, std::size_t) { return exp(x[0]) / x[0]; }};

bool is_tame(const Expr& node) {
  const auto all = {&log_gamma,   &scaled_erfc, &scaled_erfi, &scaled_Ei, &auxiliary_f,
                    &auxiliary_g, &entire_Ei,   &entire_Ci,   &real_Ei};
  return std::any_of(all.begin(), all.end(), [&](const Function* function) { return node.is(*function); });
}

std::optional<Rational> asymptotic_coefficient(const Expr& call, std::int64_t k) {
  if (call.is(log_gamma))
    return k == 0 ? 0 : bernoulli(k + 1) / (k * (k + 1));
  if (call.is(fn::digamma))
    return polygamma_coefficient(0, k);
  if (call.is(fn::polygamma) && call.operand(0).to_int())
    return polygamma_coefficient(*call.operand(0).to_int(), k);
  if (call.is(scaled_erfc) || call.is(scaled_erfi))
    return error_coefficient(k) * (call.is(scaled_erfc) ? alternating(k / 2) : 1);
  if (call.is(scaled_Ei))
    return k == 0 ? 0 : factorial(k - 1);
  if (call.is(auxiliary_f) || call.is(auxiliary_g))
    return k == 0 || (k % 2 == 1) != call.is(auxiliary_f) ? 0 : factorial(k - 1) * alternating((k - 1) / 2);
  return std::nullopt;
}

} // namespace flx::series::tame
