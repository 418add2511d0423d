// A hypergeometric series is a combination of the known series whose terms are rational multiples of its own,
// and of a part that telescopes. Gosper's algorithm with unknown weights finds the combination.

#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/zeros/methods.hpp"
#include "algebra/sum/methods.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/number/combinatorics.hpp"
#include "runtime/value/omissions.hpp"

namespace flx::summing {
namespace {

using namespace solving;

/// pFq(upper; lower; z) as a formula in `w`, where `z` is `w^root` or, for `mirrored`, `-w^root`.
struct Known {
  std::vector<Expr> upper;
  std::vector<Expr> lower;
  std::int64_t root;
  Expr value;
  std::optional<Expr> mirrored;
  /// How many of the series with terms `t(k)`, `k*t(k)`, `k^2*t(k)`, ... are independent.
  int family = 1;
};

std::vector<Known> known_series(const Expr& w, const Expr& z) {
  const Expr half = rational(1, 2);
  const Expr three_halves = rational(3, 2);
  // On the real line, Ei is the mean of its values on the two sides of its cut.
  const Expr logarithm = fn::choose(fn::in_reals(z), fn::ln(fn::abs(w)), fn::ln(w));
  const Expr gauss = sqrt(pi()) / (2 * w);
  return {
      {{}, {}, 1, exp(w)},
      {{}, {half}, 2, fn::cosh(2 * w), fn::cos(2 * w), 2},
      {{},
       {rational(1, 3), rational(2, 3)},
       3,
       (exp(3 * w) + 2 * exp(-3 * w / 2) * fn::cos(sqrt(Expr(27)) * w / 2)) / 3,
       {},
       3},
      {{},
       {rational(1, 4), half, rational(3, 4)},
       4,
       (fn::cosh(4 * w) + fn::cos(4 * w)) / 2,
       fn::cosh(sqrt(Expr(8)) * w) * fn::cos(sqrt(Expr(8)) * w),
       4},
      {{1, 1}, {2}, 1, -fn::ln(1 - w) / w},
      {{half, 1}, {three_halves}, 2, fn::ln((1 + w) / (1 - w)) / (2 * w), fn::arctan(w) / w},
      {{half, half}, {three_halves}, 2, fn::arcsin(w) / w, fn::arcsinh(w) / w},
      {{1, 1},
       {three_halves},
       2,
       fn::arcsin(w) / (w * sqrt(1 - w * w)),
       fn::arcsinh(w) / (w * sqrt(1 + w * w))},
      {{1, 1, 1}, {three_halves, 2}, 2, pow(fn::arcsin(w) / w, 2), pow(fn::arcsinh(w) / w, 2)},
      {{1, 1, three_halves}, {2, 2}, 1, -4 * fn::ln((1 + sqrt(1 - w)) / 2) / w},
      {{half}, {three_halves}, 2, gauss * fn::erfi(w), gauss * fn::erf(w)},
      {{1}, {three_halves}, 2, gauss * exp(w * w) * fn::erf(w), gauss * exp(-w * w) * fn::erfi(w)},
      {{1, 1}, {2, 2}, 1, (fn::Ei(w) - logarithm + fn::digamma(1)) / w},
      {{half},
       {three_halves, three_halves},
       2,
       fn::Si(2 * imaginary_unit() * w) / (2 * imaginary_unit() * w),
       fn::Si(2 * w) / (2 * w)},
  };
}

/// The `a` of each factor `k + a`.
std::vector<Expr> offsets_of(const Univariate& polynomial) {
  std::vector<Expr> offsets;
  for (const UnivariateFactor& factor : irreducible_factors(polynomial))
    if (factor.base.degree() == 1)
      offsets.insert(offsets.end(), factor.exponent, factor.base[0].formula());
  return offsets;
}

/// Series that are known for any parameters, with those of this ratio: the binomial series and Gauss's sum.
void add_parametric_series(std::vector<Known>& table, const ReducedRatio& ratio, const Expr& w) {
  const std::vector<Expr> upper = offsets_of(ratio.top);
  if (upper.size() == 1)
    table.push_back({upper, {}, 1, pow(1 - w, -upper[0])});
  if (ratio.scale == Fraction(Rational(1, 2)))
    table.push_back({{1, 1, 1}, {2, 2}, 1, pi() * pi() / 6 - pow(fn::ln(2), 2)});
  if (upper.size() != 2 || !ratio.scale.is_one())
    return;
  for (Expr c : offsets_of(ratio.bottom)) {
    // Any shift of c will do, so take one for which the series converges.
    const Expr excess = c - upper[0] - upper[1];
    c += excess.is_number() && !is_positive(excess) ? 1 - fn::ceil(excess) : 0;
    if (const auto value = if_defined([&] {
          return fn::gamma(c) * fn::gamma(c - upper[0] - upper[1]) /
                 (fn::gamma(c - upper[0]) * fn::gamma(c - upper[1]));
        });
        value && is_positive(c - upper[0] - upper[1]))
      table.push_back({upper, {c}, 1, *value});
  }
}

/// A known series with its argument: its terms are `weight(k)` times those that begin with 1 and have the
/// ratio.
struct Basis {
  Fraction ratio;
  Fraction weight;
  /// Its term over the term being summed, up to a constant.
  Fraction multiplier;
  Expr value;
};

bool converges(const Growth& growth) {
  if (growth.excess < 0 || decide_zero(fn::abs(growth.scale) - 1) != true)
    return true;
  return is_negative(growth.power + (growth.scale.is_one() ? 1 : 0));
}

std::vector<Basis> bases_for(const Fraction& ratio, const Expr& k) {
  const Expr w = fresh_symbol("w");
  const ReducedRatio reduced = reduce_ratio(ratio, k);
  const Expr z = reduced.scale.factored();
  const Fraction index = Fraction::generator(k);
  std::vector<Known> table = known_series(w, z);
  add_parametric_series(table, reduced, w);
  std::vector<Basis> bases;
  for (const Known& known : table) {
    Fraction own = reduced.scale / (index + 1);
    for (const Expr& a : known.upper)
      own *= index + to_fraction(a);
    for (const Expr& b : known.lower)
      own /= index + to_fraction(b);
    const ReducedRatio quotient = reduce_ratio(own / ratio, k);
    if (quotient.top.degree() > 0 || quotient.bottom.degree() > 0)
      continue;
    const bool mirrored = known.mirrored && looks_negative(z);
    const Expr size = mirrored ? -z : z;
    const Expr argument = known.root == 2 ? either_square_root(size) : fn::root(known.root, size);
    Expr value = mirrored ? *known.mirrored : known.value;
    for (int power = 0; power < known.family; ++power, value = w * diff(value, w) / known.root) {
      const auto there = value_at(value, w, argument);
      if (there && converges(growth_of(own * (1 + 1 / index).pow(power), k)))
        bases.push_back({own, index.pow(power), quotient.rational * index.pow(power), *there});
    }
  }
  return bases;
}

/// The limit of a hypergeometric term, from its value at `start`.
std::optional<Expr> limit_of_term(const Fraction& ratio, const Expr& value, const Expr& k,
                                  const Rational& start) {
  const Growth growth = growth_of(ratio, k);
  if (growth.excess < 0 || decide_zero(fn::abs(growth.scale) - 1) != true || is_negative(growth.power))
    return 0;
  const auto rest =
      growth.power.is_zero() ? endless_product(ratio.factored(), {k, start, infinity()}) : std::nullopt;
  return rest ? std::optional(value * *rest) : std::nullopt;
}

/// `sum(sin(a*k)/k^s)` for odd `s` and `sum(cos(a*k)/k^s)` for even `s`, from 1, by Bernoulli polynomials.
std::optional<Conditional> fourier_series(const Function& wave, Expr angle, std::int64_t s) {
  angle = expand(angle - 2 * pi() * fn::floor(expand(angle / (2 * pi()))));
  const Expr off_jumps = s == 1 ? fn::less(0, angle) : truth(true);
  if (s == 1 && &wave == &fn::cos) {
    const Expr value = -fn::ln(2 * fn::sin(angle / 2));
    if (!off_jumps.is_call() || Omissions::allow(logical_not(off_jumps)))
      return Conditional{value, off_jumps};
    return Conditional{fn::choose(off_jumps, value, infinity())};
  }
  if ((s % 2 == 1) != (&wave == &fn::sin))
    return std::nullopt;
  Expr polynomial = bernoulli(s);
  for (std::int64_t index = 0; index < s; ++index)
    polynomial += binomial(s, index) * bernoulli(index) * pow(angle / (2 * pi()), s - index);
  const Expr value = expand(pow(-1, s / 2 + 1) * pow(2 * pi(), s) / (2 * factorial(s)) * polynomial);
  return Conditional{fn::choose(off_jumps, value, 0)};
}

} // namespace

std::optional<Expr> hypergeometric_series(const Group& term, const Indices& indices) {
  const Expr& k = indices.k;
  const Expr whole = term.formula();
  const Fraction ratio = *term_ratio(whole, k);
  const std::vector<Basis> bases = bases_for(ratio, k);
  std::vector<Fraction> multipliers{1};
  for (const Basis& basis : bases)
    multipliers.push_back(basis.multiplier);
  const auto telescoper = gosper(ratio, multipliers, k);
  if (!telescoper)
    return std::nullopt;
  Rational start = beyond_integer_roots(ratio, k, std::max<Rational>(1, indices.from.number()));
  start = beyond_integer_roots(telescoper->certificate, k, start);
  for (const Basis& basis : bases)
    start = beyond_integer_roots(basis.multiplier, k, beyond_integer_roots(basis.ratio, k, start));
  const auto at = [&](const Fraction& fraction, const Rational& index) { return fraction.compose(k, index); };
  const Expr first = substitute(whole, k, start);
  const Fraction& certificate = telescoper->certificate;
  const Expr boundary = at(certificate, start).formula() * first;
  const auto end = certificate.is_zero()
                       ? Expr(0)
                       : limit_of_term(ratio * shifted(certificate, k, 1) / certificate, boundary, k, start);
  if (!end)
    return std::nullopt;
  Expr total = first_terms(fn::summation, whole, k, indices.from.number(), start) + *end - boundary;
  for (std::size_t position = 0; position < bases.size(); ++position) {
    const Basis& basis = bases[position];
    Fraction own = 1;
    Fraction head = 0;
    for (Rational index = 0; index < start; own *= at(basis.ratio, index), index += 1)
      head += own * at(basis.weight, index);
    const Fraction scale =
        telescoper->weights[position + 1] * at(basis.multiplier / basis.weight, start) / own;
    total -= cancel(scale.formula() * first) * (basis.value - head.formula());
  }
  return with_special_values(total);
}

std::optional<Conditional> dirichlet_series(const Expr& term, const Indices& indices) {
  const Expr& k = indices.k;
  const auto plain = without_alternation(term, k);
  auto [weight, varying] = split_factors(plain.value_or(term), k);
  std::optional<Expr> wave;
  for (const Expr& factor : varying.factors())
    wave = factor.is(fn::sin) || factor.is(fn::cos) ? factor : wave;
  const Expr power = varying / wave.value_or(1);
  const auto line = depends_on(power.exponent(), k) ? std::nullopt : as_linear(power.base(), k);
  if (!line || !is_positive(line->slope) || !(2 * line->offset / line->slope).is_integer())
    return std::nullopt;
  // The series starts where k + offset is 1 or 1/2.
  const Expr s = -power.exponent();
  const Rational offset = (line->offset / line->slope).number();
  const Rational start = (-offset).floor() + 1;
  weight *= pow(line->slope, -s) * (plain ? pow(-1, start) : 1);
  std::optional<Conditional> series;
  if (wave) {
    const Expr angle = cancel(wave->operand(0) / (k + offset));
    if (offset.is_integer() && !depends_on(angle, k) && s.to_int() && is_positive(s))
      series = fourier_series(wave->function(), angle + (plain ? pi() : 0), *s.to_int());
    weight *= plain ? -1 : 1;
  } else if (!plain) {
    series = {fn::zeta(s) * (offset.is_integer() ? 1 : pow(2, s) - 1), fn::less(1, s)};
  } else if (offset.is_integer()) {
    series = {fn::zeta(s) * (1 - pow(2, 1 - s)), fn::less(0, s)};
  }
  if (!series || series->condition.is(Constant::False))
    return std::nullopt;
  const Rational& from = indices.from.number();
  return Conditional{weight * series->value + first_terms(fn::summation, term, k, from, start) -
                         first_terms(fn::summation, term, k, start, from),
                     series->condition};
}

} // namespace flx::summing
