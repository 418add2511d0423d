#include "runtime/expr/radicals.hpp"

#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx {
namespace {

void split_integer(const Rational& integer, const Rational& exponent, std::vector<PrimePower>& powers) {
  constexpr unsigned long largest_trial = 4096;
  constexpr std::uint64_t longest_root_search = 4096;
  mpq_t storage;
  mpq_init(storage);
  integer.to_gmp(storage);
  mpz_ptr rest = mpq_numref(storage);
  mpz_ptr scratch = mpq_denref(storage);
  for (unsigned long trial = 2; trial <= largest_trial && mpz_cmp_ui(rest, trial * trial) >= 0;
       trial += trial == 2 ? 1 : 2) {
    if (mpz_divisible_ui_p(rest, trial) == 0)
      continue;
    mpz_set_ui(scratch, trial);
    const auto count = static_cast<std::int64_t>(mpz_remove(rest, rest, scratch));
    powers.push_back({static_cast<std::int64_t>(trial), exponent * count});
  }
  Rational left(rest);
  const bool is_power = mpz_cmp_ui(rest, largest_trial) > 0 && mpz_perfect_power_p(rest) != 0;
  mpq_clear(storage);
  spend(integer.bits() / 4);

  Rational scaled = exponent;
  if (is_power)
    for (std::int64_t degree = 2;
         static_cast<std::uint64_t>(degree) < std::min(left.bits(), longest_root_search); ++degree)
      while (const auto root = left.exact_root(degree)) {
        left = *root;
        scaled *= degree;
      }
  if (!left.is_one())
    powers.push_back({left, scaled});
}

} // namespace

std::vector<PrimePower> split_into_powers(const Rational& number) {
  std::vector<PrimePower> powers;
  split_integer(number.numerator(), 1, powers);
  split_integer(number.denominator(), -1, powers);
  return powers;
}

RadicalProduct multiply_radicals(List<PrimePower> powers) {
  std::vector<PrimePower> primes;
  for (const auto& [base, exponent] : powers)
    for (const PrimePower& part : split_into_powers(base)) {
      const auto known =
          std::find_if(primes.begin(), primes.end(), [&](const auto& p) { return p.base == part.base; });
      if (known == primes.end())
        primes.push_back({part.base, part.exponent * exponent});
      else
        known->exponent += part.exponent * exponent;
    }

  RadicalProduct result;
  std::vector<PrimePower> groups;
  for (const auto& [prime, exponent] : primes) {
    const Rational whole = exponent.floor();
    check_digits(whole.abs().to_double() / 4);
    result.coefficient *= prime.pow(*whole.to_int());
    const Rational fraction = exponent - whole;
    const auto group =
        std::find_if(groups.begin(), groups.end(), [&](const auto& g) { return g.exponent == fraction; });
    if (group != groups.end())
      group->base *= prime;
    else if (!fraction.is_zero())
      groups.push_back({prime, fraction});
  }
  for (const auto& [base, exponent] : groups)
    result.radicals.push_back(make_node(ExprKind::Power, {base, exponent}));
  return result;
}

} // namespace flx
