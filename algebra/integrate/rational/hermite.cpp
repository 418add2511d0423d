#include "algebra/integrate/rational/hermite.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

/// Lowers the pole of the fractions, which have one base and falling exponents, one order at a time.
void lower_pole(List<PartialFraction> fractions, const Growth& growth, Reduction& result) {
  const Univariate& base = fractions.front().base;
  const Univariate slope = base.derivative();
  const auto [cofactor, remainder] = divide(growth.denominator, base);
  const bool is_singular = remainder.is_zero();
  Univariate carry;
  const auto cancelling = [&](const Univariate& leading) {
    return carry % base * extended_gcd(leading % base, base).s % base;
  };
  for (std::int64_t order = fractions.front().exponent; order > 0; --order) {
    if (!fractions.empty() && fractions.front().exponent == order) {
      carry += fractions.front().numerator;
      fractions = fractions.drop(1);
    }
    if (order == 1 && !is_singular) {
      const auto [quotient, residue] = divide(carry, base);
      if (!residue.is_zero())
        result.rest.fractions.push_back({residue, base, 1});
      carry = quotient;
      break;
    }
    const Univariate leading =
        is_singular ? growth.numerator - slope * cofactor * order : slope * growth.denominator * (1 - order);
    const Univariate top = cancelling(leading);
    carry = (carry - top * leading) / base -
            (is_singular ? top.derivative() * cofactor
                         : top.derivative() * growth.denominator + top * growth.numerator);
    if (!top.is_zero())
      result.solved.fractions.push_back({top, base, is_singular ? order : order - 1});
  }
  result.rest.polynomial += carry;
}

void lower_degree(const Growth& growth, Reduction& result) {
  const std::int64_t rise = std::max(growth.denominator.degree() - 1, growth.numerator.degree());
  Univariate& rest = result.rest.polynomial;
  std::vector<Fraction> solved(std::max<std::int64_t>(rest.degree() - rise + 1, 0), Fraction());
  while (!rest.is_zero() && rest.degree() >= rise) {
    const std::int64_t power = rest.degree() - rise;
    const Univariate monomial = Univariate::monomial(1, power);
    const Univariate image = monomial.derivative() * growth.denominator + monomial * growth.numerator;
    if (image.degree() != rest.degree())
      break;
    solved[power] = rest.leading() / image.leading();
    rest -= image * solved[power];
  }
  result.solved.polynomial = Univariate(std::move(solved));
}

} // namespace

Reduction hermite_reduce(const PartialFractions& integrand, const Growth& growth) {
  Reduction result{{}, {integrand.polynomial, {}}};
  for (List<PartialFraction> left = integrand.fractions; !left.empty();) {
    std::size_t count = 1;
    while (count < left.size() && left[count].base == left.front().base)
      ++count;
    lower_pole(left.take(count), growth, result);
    left = left.drop(count);
  }
  lower_degree(growth, result);
  return result;
}

} // namespace flx::integration
