// Executables have no factoring, so roots are isolated by Sturm's theorem, and the factors of low degree are
// recognised from their roots' digits.

#include "runtime/expr/functions/ranked_root.hpp"

#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/functions/rules.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>
#include <numeric>

namespace flx {
namespace {

/// Real constants by rising degree, the last not 0.
using Coefficients = std::vector<Expr>;

/// The sign of a constant could not be proved.
struct Undecided {};

int sign_of(const Expr& constant) {
  if (constant.is_number())
    return constant.number().sign();
  if (is_positive(constant) || is_negative(constant))
    return is_positive(constant) ? 1 : -1;
  if (decide_zero(constant) != true)
    throw Undecided();
  return 0;
}

std::int64_t degree_of(const Coefficients& p) { return std::ssize(p) - 1; }

bool is_rational(const Coefficients& p) {
  return std::all_of(p.begin(), p.end(), [](const Expr& c) { return c.is_number(); });
}

/// A positive multiple, without leading zeros; whole and coprime if it is rational.
Coefficients primitive(Coefficients p) {
  while (!p.empty() && sign_of(p.back()) == 0)
    p.pop_back();
  if (!is_rational(p))
    return p;
  Rational content;
  for (const Expr& c : p)
    content = gcd(content, c.number());
  for (Expr& c : p)
    c = (c.number() / content).with_decimal(false);
  return p;
}

int sign_at(const Coefficients& p, const Rational& x) {
  spend(p.size());
  Expr value = 0;
  for (auto c = p.rbegin(); c != p.rend(); ++c)
    value = value * x + *c;
  return sign_of(value);
}

/// Positive multiples of both results, so that no irrational number divides.
struct PseudoDivision {
  Coefficients quotient;
  Coefficients remainder;
};

PseudoDivision divide(Coefficients a, const Coefficients& b) {
  const int sign = sign_of(b.back());
  Coefficients quotient;
  while (a.size() >= b.size()) {
    spend(a.size());
    const Expr scale = sign * a.back();
    a.pop_back();
    for (Coefficients* part : {&a, &quotient})
      for (Expr& c : *part)
        c = multiply_out(sign * b.back() * c);
    quotient.insert(quotient.begin(), multiply_out(scale));
    for (std::size_t index = 0; index + 1 < b.size(); ++index) {
      Expr& c = a[a.size() + 1 - b.size() + index];
      c = multiply_out(c - scale * b[index]);
    }
  }
  return {primitive(quotient), primitive(a)};
}

/// Holds one root, above `low` and up to `high`; or both are that root.
struct Bracket {
  Rational low;
  Rational high;

  void narrow(const Coefficients& p, const Rational& width) {
    const int above = sign_at(p, high);
    low = above == 0 ? high : low;
    while (high - low > width) {
      const Rational middle = (low + high) / 2;
      const int sign = sign_at(p, middle);
      low = sign == above ? low : middle;
      high = sign == -above ? high : middle;
    }
  }
};

class SturmChain {
public:
  explicit SturmChain(const Coefficients& p) : chain_{p} {
    Coefficients next;
    for (std::int64_t power = 1; power <= degree_of(p); ++power)
      next.push_back(multiply_out(power * p[power]));
    while (!next.empty()) {
      Coefficients rest = divide(chain_.back(), next).remainder;
      chain_.push_back(std::move(next));
      for (Expr& c : rest)
        c = multiply_out(-c);
      next = std::move(rest);
    }
  }

  Coefficients square_free() const {
    return chain_.back().size() == 1 ? chain_.front() : divide(chain_.front(), chain_.back()).quotient;
  }

  std::int64_t count() const {
    return changes(
               [](const Coefficients& p) { return sign_of(p.back()) * (degree_of(p) % 2 == 0 ? 1 : -1); }) -
           changes([](const Coefficients& p) { return sign_of(p.back()); });
  }

  // These need a square-free polynomial.
  std::int64_t count_in(const Bracket& range) const { return changes_at(range.low) - changes_at(range.high); }

  std::vector<Bracket> isolate() const {
    Rational reach = 2;
    while (count_in({-reach, reach}) < count())
      reach *= reach;
    std::vector<Bracket> roots;
    for (std::vector<Bracket> open{{-reach, reach}}; !open.empty();) {
      const Bracket range = open.back();
      open.pop_back();
      const Rational middle = (range.low + range.high) / 2;
      if (const std::int64_t inside = count_in(range); inside == 1)
        roots.push_back(range);
      else if (inside > 1)
        open.insert(open.end(), {{middle, range.high}, {range.low, middle}});
    }
    return roots;
  }

private:
  std::int64_t changes(FunctionRef<int(const Coefficients&)> sign) const {
    std::int64_t found = 0;
    int last = 0;
    for (const Coefficients& p : chain_)
      if (const int own = sign(p); own != 0)
        found += std::exchange(last, own) == -own ? 1 : 0;
    return found;
  }

  std::int64_t changes_at(const Rational& x) const {
    return changes([&](const Coefficients& p) { return sign_at(p, x); });
  }

  std::vector<Coefficients> chain_;
};

/// The linear or quadratic factor that has the wanted root, or else what is left without such factors. By
/// Gauss's lemma, a monic factor's coefficients are whole once multiplied by the leading one of `p`.
Coefficients factor_with(const Coefficients& p, std::vector<Bracket> roots, std::size_t wanted) {
  const Rational leading = p.back().number().abs();
  for (Bracket& root : roots)
    root.narrow(p, 1);
  const Rational reach = std::max(roots.front().low.abs(), roots.back().high.abs());
  for (Bracket& root : roots)
    root.narrow(p, 1 / (8 * leading * (reach + 1)));
  const auto whole = [&](const Rational& x) { return Expr((x * leading + Rational(1, 2)).floor()); };
  const auto holds = [](const Coefficients& factor, const Bracket& root) {
    return SturmChain(factor).count_in(root) == 1 || sign_at(factor, root.high) == 0;
  };
  Coefficients rest = p;
  for (std::size_t gap = 0; gap < roots.size(); ++gap)
    for (std::size_t first = 0; first + gap < roots.size(); ++first) {
      const Rational& a = roots[first].high;
      const Rational& b = roots[first + gap].high;
      const Coefficients factor = primitive(gap == 0 ? Coefficients{whole(-a), leading}
                                                     : Coefficients{whole(a * b), whole(-a - b), leading});
      if (const PseudoDivision parts = divide(rest, factor); parts.remainder.empty()) {
        if (holds(factor, roots[wanted]))
          return factor;
        rest = parts.quotient;
      }
    }
  return rest;
}

/// Numbers that include the real roots, if the polynomial is at most a quadratic in a power of `x - centre`.
std::vector<Expr> in_radicals(Coefficients p) {
  const std::int64_t degree = degree_of(p);
  const Expr centre = multiply_out(-p[degree - 1] / (degree * p[degree]));
  if (degree == 1)
    return {centre};
  for (std::int64_t pass = 0; pass < degree; ++pass)
    for (std::int64_t power = degree - 1; power >= pass; --power)
      p[power] = multiply_out(p[power] + centre * p[power + 1]);
  std::int64_t step = degree;
  for (std::int64_t power = 1; power < degree; ++power)
    step = p[power].is_zero() ? step : std::gcd(step, power);
  if (degree > 2 * step)
    return {};
  std::vector<Expr> powers{-p[0] / p[degree]};
  if (step < degree) {
    const Expr half = -p[step] / (2 * p[degree]);
    const Expr spread = sqrt(multiply_out(half * half + powers[0]));
    powers = {half - spread, half + spread};
  }
  std::vector<Expr> roots;
  for (const Expr& power : powers) {
    const Expr root = fn::root(step, multiply_out(power));
    roots.push_back(multiply_out(centre + root));
    if (step % 2 == 0)
      roots.push_back(multiply_out(centre - root));
  }
  return roots;
}

Expr root_in(Bracket root, Coefficients p, const Expr& x) {
  if (sign_at(p, root.high) == 0)
    return root.high;
  for (const Expr& candidate : in_radicals(p))
    if (is_positive(candidate - root.low) && is_positive(root.high - candidate))
      return candidate;
  if (sign_of(p.back()) < 0)
    for (Expr& c : p)
      c = -c;
  // The coarsest cell of a decimal grid that holds no other root.
  const SturmChain chain(p);
  for (std::int64_t digits = 0;; ++digits) {
    const Rational step = Rational(10).pow(-digits).with_decimal(digits > 0);
    root.narrow(p, step);
    if (root.low == root.high)
      return root.high;
    const Rational cut = (root.high / step).floor() * step;
    if (cut > root.low && sign_at(p, cut) == 0)
      return cut.with_decimal(false);
    const bool is_below = cut > root.low && sign_at(p, cut) == sign_at(p, root.high);
    const Bracket cell{is_below ? cut - step : cut, is_below ? cut : cut + step};
    if (chain.count_in(cell) == 1 && sign_at(p, cell.low) != 0)
      return (is_rational(p) ? hold : apply)(fn::root_of,
                                             {collected_polynomial(p, x), x, cell.low, cell.high});
  }
}

fn::Reduced with_constant_coefficients(Application call, FunctionRef<Expr(const SturmChain&)> answer) {
  const auto given = collected_coefficients(call[0], call[1]);
  if (!given ||
      !std::all_of(given->begin(), given->end(), [](const Expr& c) { return is_constant(c) && is_real(c); }))
    return std::nullopt;
  try {
    const Coefficients p = primitive(*given);
    if (p.empty())
      throw_undefined("Every number is a root of this polynomial.");
    return answer(SturmChain(p));
  } catch (const Undecided&) {
    return std::nullopt;
  }
}

fn::Reduced exact_count(Application call) {
  return with_constant_coefficients(call, [](const SturmChain& chain) { return Expr(chain.count()); });
}

fn::Reduced exact_root(Application call) {
  return with_constant_coefficients(call, [&](const SturmChain& chain) {
    const auto rank = static_cast<std::size_t>(*call[2].to_int());
    const Coefficients p = chain.square_free();
    const std::vector<Bracket> roots = SturmChain(p).isolate();
    if (rank >= roots.size())
      throw_undefined("The polynomial has too few real roots.");
    const Expr root = root_in(roots[rank], is_rational(p) ? factor_with(p, roots, rank) : p, call[1]);
    const bool decimal = call[0].node()->plain != call[0].node();
    return root.is_number() ? Expr(root.number().with_decimal(decimal)) : root;
  });
}

} // namespace

constinit const Function fn::ranked_root{.name = "ranked root",
                                         .arity = 3,
                                         .notation = "solve($0 = 0, $1)_$2",
                                         .latex = "\\left\\{$1 \\mid $0 = 0\\right\\}_{$2}",
                                         .binding = Binding::Bound,
                                         .exact = exact_root,
                                         .derivative = derivative_of_root,
                                         .signs = any_real};

constinit const Function fn::root_count{.name = "root count",
                                        .arity = 2,
                                        .notation = "|solve($0 = 0, $1)|",
                                        .latex = "\\left|\\left\\{$1 \\mid $0 = 0\\right\\}\\right|",
                                        .binding = Binding::Bound,
                                        .exact = exact_count,
                                        .signs = [](Application) { return may_be::zero | may_be::positive; }};

std::optional<std::vector<Expr>> collected_coefficients(const Expr& polynomial, const Expr& x) {
  std::vector<Expr> coefficients;
  for (const Expr& term : polynomial.terms()) {
    const auto [factor, power] = split_factors(term, x);
    const std::int64_t degree = power.is_one() ? 0 : power.exponent().to_int().value_or(-1);
    if (degree < 0 || (degree > 0 && power.base() != x))
      return std::nullopt;
    coefficients.resize(std::max<std::size_t>(coefficients.size(), degree + 1));
    coefficients[degree] += factor;
  }
  return coefficients;
}

Expr collected_polynomial(Operands coefficients, const Expr& x) {
  std::vector<Expr> terms;
  for (const Expr& coefficient : coefficients)
    terms.push_back(coefficient * pow(x, std::ssize(terms)));
  return sum(terms);
}

} // namespace flx
