#include "algebra/integrate/answer/check.hpp"

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/rewrite.hpp"

#include <algorithm>
#include <cmath>

namespace flx::integration {
namespace {

enum class Verdict : unsigned char { Agrees, Differs, Unknown };

Box enclose_at(const Expr& formula, const Domain& domain, const Point& point) {
  std::vector<Box> values;
  for (const double value : point)
    values.emplace_back(Interval(Rational::from_double(value)));
  return enclose(formula, domain.symbols, values);
}

/// Agreement is to 100 bits at least, however much the terms cancel.
Verdict compare_exactly(const Expr& slope, const Domain& domain, const Point& point) {
  for (const long bits : {192, 768}) {
    const Precision precision(bits);
    const Box wanted = enclose_at(domain.integrand, domain, point);
    const Box error = enclose_at(slope, domain, point) - wanted;
    if (!error.is_finite())
      return Verdict::Unknown;
    if (!error.contains_zero())
      return Verdict::Differs;
    const Interval scale = wanted.contains_zero() ? Interval(1) : abs(wanted);
    if ((scale * Interval(Rational(1, 2).pow(100)) - abs(error.re) - abs(error.im)).is_positive())
      return Verdict::Agrees;
  }
  return Verdict::Unknown;
}

bool are_close(const std::optional<Sample>& a, const std::optional<Sample>& b) {
  return a && b && std::hypot(a->re - b->re, a->im - b->im) <= 1e-8 * std::hypot(b->re, b->im);
}

/// Doubles can overflow, or round an argument out of a function's domain, so a failure gets a second look.
bool has_values(const Expr& answer, const Domain& domain) {
  // The points are real, but `ln(z)` of a complex `z` has a value at the negative ones too.
  if (domain.x.symbol().range.complex)
    return true;
  const Sampler sampler(answer, domain.symbols);
  const Precision precision(512);
  return std::all_of(
      domain.points.begin(), domain.points.begin() + domain.plain_count,
      [&](const Point& point) { return sampler.at(point) || enclose_at(answer, domain, point).is_finite(); });
}

} // namespace

bool is_antiderivative(const Expr& answer, const Domain& domain) {
  constexpr std::size_t always_exact = 2;
  constexpr std::size_t most_exact = 16;
  const Expr slope = diff(answer, domain.x);
  if (domain.points.empty())
    return slope == domain.integrand || cancels_when_rewritten(slope - domain.integrand);
  const Sampler found(slope, domain.symbols);
  const Sampler wanted(domain.integrand, domain.symbols);
  std::size_t agreed = 0;
  std::vector<const Point*> doubtful;
  for (const Point& point : domain.points) {
    const bool close = are_close(found.at(point), wanted.at(point));
    agreed += close ? 1 : 0;
    if (!close || agreed <= always_exact)
      doubtful.push_back(&point);
  }
  // Where doubles lose their digits at most points, an even spread of those points decides.
  const std::size_t stride = 1 + doubtful.size() / most_exact / 2 * 2;
  for (std::size_t index = 0; index < doubtful.size(); index += stride) {
    const Verdict verdict = compare_exactly(slope, domain, *doubtful[index]);
    if (verdict == Verdict::Differs)
      return false;
    agreed += verdict == Verdict::Agrees ? stride : 0;
  }
  return agreed * 4 >= domain.points.size() * 3 && has_values(answer, domain);
}

} // namespace flx::integration
