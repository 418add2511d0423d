#include "algebra/integrate/risch/tower.hpp"

#include "algebra/poly/factor.hpp"
#include "algebra/poly/linear.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

/// Adds an equation for each monomial in `symbols`.
void add_equations(FractionMatrix& equations, const std::vector<Polynomial>& row, Operands symbols) {
  if (std::all_of(row.begin(), row.end(), [](const Polynomial& entry) { return entry.is_zero(); }))
    return;
  if (symbols.empty()) {
    equations.emplace_back(row.begin(), row.end());
    return;
  }
  std::vector<std::vector<Polynomial>> by_power;
  for (std::size_t column = 0; column < row.size(); ++column) {
    const std::vector<Polynomial> coefficients = row[column].coefficients(symbols.front());
    if (by_power.size() < coefficients.size())
      by_power.resize(coefficients.size(), std::vector<Polynomial>(row.size()));
    for (std::size_t power = 0; power < coefficients.size(); ++power)
      by_power[power][column] = coefficients[power];
  }
  for (const std::vector<Polynomial>& part : by_power)
    add_equations(equations, part, symbols.drop(1));
}

std::vector<Polynomial> without_denominators(const FractionRow& row) {
  Polynomial common = 1;
  for (const Fraction& entry : row)
    common = lcm(common, entry.denominator());
  std::vector<Polynomial> numerators;
  for (const Fraction& entry : row)
    numerators.push_back(entry.numerator() * exact_quotient(common, entry.denominator()));
  return numerators;
}

template <class Item> void add_once(std::vector<Item>& items, const Item& item) {
  if (std::find(items.begin(), items.end(), item) == items.end())
    items.push_back(item);
}

} // namespace

Tower::Tower(const Expr& x) : generators_{{Generator::Kind::Primitive, x, x, 1}} {}

bool Tower::has(Generator::Kind kind) const {
  return std::any_of(generators_.begin(), generators_.end(),
                     [&](const Generator& g) { return g.kind == kind; });
}

Fraction Tower::add(const Generator& generator) { return generators_.emplace_back(generator).value(); }

Fraction Tower::add_constant(const Expr& meaning, const Fraction& rest) {
  constants_.push_back({fresh_symbol("c"), meaning, rest});
  return Fraction::generator(constants_.back().symbol);
}

std::size_t Tower::level_of(const Fraction& element) const {
  std::size_t level = height();
  while (level > 0 && !element.has(generators_[level - 1].symbol))
    --level;
  return level;
}

Fraction Tower::derivative(const Fraction& element) const {
  const auto of_polynomial = [&](const Polynomial& polynomial) {
    Fraction total;
    for (const Generator& generator : generators_)
      if (polynomial.degree(generator.symbol) > 0)
        total += polynomial.derivative(generator.symbol) * generator.derivative;
    return total;
  };
  const Fraction slope = of_polynomial(element.numerator());
  if (element.is_polynomial())
    return slope;
  return (slope - element * of_polynomial(element.denominator())) / element.denominator();
}

std::vector<Polynomial> Tower::possible_poles(List<Fraction> elements, std::size_t level) const {
  std::vector<Polynomial> poles;
  const auto add_poles = [&](Polynomial denominator) {
    for (const Polynomial& known : poles)
      while (const auto quotient = denominator.divided_by(known))
        denominator = *quotient;
    for (const Factor& factor : irreducible_factors(denominator).factors)
      if (const std::size_t own = level_of(factor.base); own > 0) {
        const Generator& top = generators_[own - 1];
        if (!top.grows_by_itself() || top.value() != factor.base)
          poles.push_back(factor.base);
      }
  };
  for (std::size_t index = 0; index < level; ++index)
    add_poles(generators_[index].derivative.denominator());
  for (const Fraction& element : elements)
    add_poles(element.denominator());
  return poles;
}

std::optional<std::vector<RationalPower>> Tower::as_logarithmic_derivative(const Fraction& element,
                                                                           std::size_t level) const {
  FractionRow bases;
  for (const Polynomial& pole : possible_poles({element}, level))
    bases.emplace_back(pole);
  for (std::size_t index = 0; index < level; ++index)
    if (generators_[index].kind == Generator::Kind::Exponential)
      bases.push_back(generators_[index].value());
  FractionRow row;
  for (const Fraction& base : bases)
    row.push_back(logarithmic_derivative(base));
  row.push_back(-element);
  // The exponents are rational, so parameters too give equations.
  const std::vector<Polynomial> numerators = without_denominators(row);
  std::vector<Expr> symbols;
  for (const Polynomial& numerator : numerators)
    for (const Expr& symbol : numerator.generators())
      add_once(symbols, symbol);
  FractionMatrix equations;
  add_equations(equations, numerators, symbols);
  for (const FractionRow& weights : null_space(equations, row.size())) {
    if (weights.back().is_zero())
      continue;
    std::vector<RationalPower> powers;
    for (std::size_t index = 0; index < bases.size(); ++index)
      if (!weights[index].is_zero())
        powers.push_back({bases[index], *(weights[index] / weights.back()).to_number()});
    return powers;
  }
  return std::nullopt;
}

FractionMatrix Tower::constant_relations(const FractionMatrix& rows, std::size_t unknowns) const {
  std::vector<Expr> symbols;
  symbols.reserve(generators_.size());
  for (const Generator& generator : generators_)
    symbols.push_back(generator.symbol);
  FractionMatrix equations;
  for (const FractionRow& row : rows)
    add_equations(equations, without_denominators(row), symbols);
  return null_space(equations, unknowns);
}

Expr Tower::collected(const Fraction& element) const {
  const std::size_t level = level_of(element);
  if (level <= 1 || element.is_zero())
    return element.factored();
  const Expr& top = generators_[level - 1].symbol;
  const std::int64_t shift = element.denominator().degree(top);
  const Fraction shifted = element * Fraction::generator(top).pow(shift);
  if (shifted.denominator().degree(top) > 0)
    return element.factored();
  std::vector<Expr> terms;
  const Univariate polynomial(shifted, top);
  for (std::int64_t power = 0; power <= polynomial.degree(); ++power)
    terms.push_back(collected(polynomial[power]) * pow(top, power - shift));
  return sum(terms);
}

Expr Tower::formula(const Fraction& element) const {
  Fraction written = element;
  std::vector<Expr> symbols;
  std::vector<Expr> meanings;
  for (auto constant = constants_.rbegin(); constant != constants_.rend(); ++constant) {
    symbols.push_back(fresh_symbol("c"));
    meanings.push_back(constant->meaning);
    if (written.has(constant->symbol))
      written = written.compose(constant->symbol, Fraction::generator(symbols.back()) - constant->rest);
  }
  for (const Generator& generator : generators_) {
    symbols.push_back(generator.symbol);
    meanings.push_back(generator.meaning);
  }
  return substitute(collected(written), symbols, meanings);
}

Expr Tower::restored(const Expr& in_symbols) const {
  std::vector<Expr> symbols;
  std::vector<Expr> meanings;
  for (const NamedConstant& constant : constants_) {
    symbols.push_back(constant.symbol);
    meanings.push_back(formula(Fraction::generator(constant.symbol)));
  }
  for (const Generator& generator : generators_) {
    symbols.push_back(generator.symbol);
    meanings.push_back(generator.meaning);
  }
  return substitute(in_symbols, symbols, meanings);
}

Univariate without_poles(const Fraction& element, const Expr& symbol) {
  if (element.denominator().degree(symbol) <= 0)
    return {element, symbol};
  const Division division = divide({element.numerator(), symbol}, {element.denominator(), symbol});
  if (!division.remainder.is_zero())
    throw_undefined("A pole did not cancel.");
  return division.quotient;
}

Fraction modulo(const Fraction& element, const Polynomial& modulus, const Expr& symbol) {
  const Univariate divisor(modulus, symbol);
  const Univariate numerator = Univariate(element.numerator(), symbol) % divisor;
  const Univariate denominator = Univariate(element.denominator(), symbol) % divisor;
  if (denominator.degree() <= 0)
    return numerator.in(symbol) / denominator[0];
  return (numerator * extended_gcd(denominator, divisor).s % divisor).in(symbol);
}

std::int64_t pole_order(const Fraction& element, const Polynomial& pole) {
  std::int64_t order = 0;
  for (auto rest = element.denominator().divided_by(pole); rest; rest = rest->divided_by(pole))
    ++order;
  return order;
}

} // namespace flx::integration
