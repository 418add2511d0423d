#include "algebra/integrate/risch/extension.hpp"

#include "algebra/integrate/support/formal.hpp"
#include "algebra/poly/convert.hpp"
#include "algebra/poly/forms.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/enclose.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

using Kind = Generator::Kind;

struct Unsupported {};
/// Thrown when a generator turns out too coarse, as `euler^x` is for `euler^(x/2)`.
struct StartAgain {};

constexpr std::int64_t largest_multiple = 1000;

/// `base^(unit*shape)`, or the angle `unit*shape`, for any rational unit.
Expr family(const Expr& base, const Expr& shape) { return make_node(ExprKind::Power, {base, shape}); }

class Builder {
public:
  Builder(const Expr& x, ExprMap& units) : tower(x), x_(x), units_(units) {}

  Fraction operator()(const Expr& node) {
    return remembered(node, [&] { return convert(node); });
  }

  Tower tower;

private:
  template <class Compute> Fraction remembered(const Expr& key, const Compute& compute) {
    if (const Expr* position = positions_.find(key))
      return values_[*position->to_int()];
    spend(10);
    values_.push_back(compute());
    positions_.set(key, static_cast<std::int64_t>(values_.size() - 1));
    return values_.back();
  }

  Fraction convert(const Expr& node) {
    if (node == x_ || !depends_on(node, x_))
      return to_fraction(node);
    if (node.is_call())
      return of_call(node);
    Fraction result = node.is_sum() ? 0 : 1;
    if (node.is_power())
      for (const Expr& term : node.exponent().terms())
        result *= of_power(node.base(), term);
    else
      for (const Expr& operand : node.operands())
        result = node.is_sum() ? result + (*this)(operand) : result * (*this)(operand);
    return result;
  }

  /// Makes no generator for what the logarithm would undo.
  Fraction logarithmic_derivative(const Expr& node) {
    if (!depends_on(node, x_))
      return 0;
    if (node.is(fn::abs))
      return logarithmic_derivative(node.operand(0));
    if (node.is_power()) {
      const Fraction exponent = (*this)(node.exponent());
      const Fraction slope = exponent * logarithmic_derivative(node.base());
      return tower.is_constant(exponent) ? slope
                                         : slope + (*this)(fn::ln(node.base())) * tower.derivative(exponent);
    }
    if (!node.is_product())
      return tower.logarithmic_derivative((*this)(node));
    Fraction total;
    for (const Expr& factor : node.operands())
      total += logarithmic_derivative(factor);
    return total;
  }

  /// How many of a family's units `amount` is.
  std::int64_t count_units(const Expr& key, const Rational& amount) {
    if (units_.find(key) == nullptr)
      units_.set(key, amount.abs().with_decimal(false));
    const Rational count = amount / unit_of(key);
    if (!count.is_integer())
      refine(key, count);
    if (count.abs() > largest_multiple)
      throw Unsupported{};
    return *count.to_int();
  }

  Rational unit_of(const Expr& key) const { return units_.find(key)->number(); }

  [[noreturn]] void refine(const Expr& key, const Rational& count) {
    units_.set(key, (unit_of(key) / count.denominator()).with_decimal(false));
    throw StartAgain{};
  }

  Fraction of_power(const Expr& base, const Expr& exponent) {
    if (!depends_on(base, x_) && !depends_on(exponent, x_))
      return to_fraction(pow(base, exponent));
    if (exponent.is_number())
      return of_rational_power(base, exponent.number());
    const Expr shape = exponent.without_coefficient();
    const Expr key = family(base, shape);
    const std::int64_t count = count_units(key, exponent.coefficient());
    return remembered(hold(fn::root, {key}), [&] { return exponential(key, base, unit_of(key) * shape); })
        .pow(count);
  }

  Fraction of_rational_power(const Expr& base, const Rational& exponent) {
    const auto whole = exponent.floor().to_int();
    if (!whole)
      throw Unsupported{};
    if (exponent.is_integer())
      return (*this)(base).pow(*whole);
    const Expr key = family(base, 1);
    count_units(key, 1 / exponent.denominator());
    const std::int64_t count = count_units(key, exponent - *whole);
    return (*this)(base).pow(*whole) * remembered(hold(fn::root, {key}), [&] {
                                         return radical(pow(base, unit_of(key)), base, count_units(key, 1));
                                       }).pow(count);
  }

  /// The generator is scaled so that its power is a polynomial.
  Fraction radical(const Expr& root, const Expr& base, std::int64_t degree) {
    const Fraction radicand = (*this)(base);
    const Polynomial& scale = radicand.denominator();
    const Polynomial power = radicand.numerator() * scale.pow(degree - 1);
    const Expr symbol = fresh_symbol("r");
    const Fraction slope = Fraction::generator(symbol) * tower.logarithmic_derivative(power) / degree;
    const Expr meaning = tower.formula(scale) * root;
    return tower.add({Kind::Radical, symbol, meaning, slope, degree, power}) / scale;
  }

  Fraction exponential(const Expr& key, const Expr& base, const Expr& exponent) {
    const Expr meaning = pow(base, exponent);
    const Fraction rate = logarithmic_derivative(family(base, exponent));
    if (const auto known = with_rate(rate))
      return *known * constant_ratio(meaning / tower.formula(*known));
    const Expr symbol = fresh_symbol("t");
    families_.set(symbol, key);
    if (base.is(Constant::Euler))
      exponents_.push_back((*this)(exponent));
    return tower.add({Kind::Exponential, symbol, meaning, rate * Fraction::generator(symbol)});
  }

  /// An element with this logarithmic derivative.
  std::optional<Fraction> with_rate(const Fraction& rate) {
    const auto powers = tower.as_logarithmic_derivative(rate, tower.height());
    if (!powers)
      return std::nullopt;
    Fraction result = 1;
    for (const auto& [base, exponent] : *powers) {
      const Expr* key = families_.find(base.formula());
      if (key != nullptr && !exponent.is_integer())
        refine(*key, exponent);
      if (!exponent.is_integer() || exponent.abs() > largest_multiple)
        return std::nullopt;
      result *= base.pow(*exponent.to_int());
    }
    return result;
  }

  Fraction constant_ratio(const Expr& ratio) {
    const Expr plain = transform(ratio, [](const Expr& node) {
      return node.is_power() ? pow(node.base(), cancel(node.exponent())) : node;
    });
    return depends_on(plain, x_) ? tower.add_constant(plain) : to_fraction(plain);
  }

  Fraction of_call(const Expr& call) {
    const Function& function = call.function();
    if (call.is(fn::ln) || call.is(formal_ln))
      return primitive(call, logarithmic_derivative(call.operand(0)));
    if (call.is(fn::sin) || call.is(fn::cos))
      return of_wave(call);
    if (call.is(fn::sign))
      return tower.add_constant(call);
    if (call.is(fn::abs))
      return (*this)(fn::sign(call.operand(0))) * (*this)(call.operand(0));
    if (const auto root = as_root(call))
      return radical(call, root->radicand, root->index);
    if (is_primitive(call) && call.operands().size() == 1)
      return primitive(call, (*this)(diff(call, x_)));
    if (function.definition == nullptr || call.is(fn::factorial))
      throw Unsupported{};
    return (*this)(function.definition(application(call)));
  }

  Fraction primitive(const Expr& call, const Fraction& slope) {
    std::vector<Fraction> known = exponents_;
    for (const Generator& generator : tower.generators())
      if (generator.kind == Kind::Primitive)
        known.push_back(generator.value());
    std::vector<Fraction> slopes;
    slopes.reserve(known.size() + 1);
    for (const Fraction& element : known)
      slopes.push_back(tower.derivative(element));
    slopes.push_back(-slope);
    for (const auto& weights : tower.constant_relations({slopes}, slopes.size())) {
      if (weights.back().is_zero())
        continue;
      Fraction rest;
      for (std::size_t index = 0; index < known.size(); ++index)
        rest += weights[index] / weights.back() * known[index];
      return seem_equal(call, tower.formula(rest)) ? rest : rest + tower.add_constant(call, rest);
    }
    return tower.add({Kind::Primitive, fresh_symbol("t"), call, slope});
  }

  /// A constant that is 0 must not pass for a parameter, or the answer might divide by it.
  static bool seem_equal(const Expr& logarithm, const Expr& other) {
    const Expr gap = transform(logarithm - other, [](const Expr& node) {
      return node.is(fn::ln) || node.is(formal_ln) ? fn::ln(fn::abs(node.operand(0))) : node;
    });
    return is_nonzero_somewhere(gap + 1) && !is_nonzero_somewhere(gap);
  }

  Fraction of_wave(const Expr& call) {
    constexpr std::int64_t highest_harmonic = 16;
    const Expr varying = split_terms(call.operand(0), x_).second;
    const Rational scale = varying.terms().front().coefficient();
    const Expr shape = spread_coefficient(call.operand(0) / scale);
    const Expr key = family(imaginary_unit(), shape);
    const std::int64_t count = count_units(key, scale);
    if (std::abs(count) > highest_harmonic)
      throw Unsupported{};
    const Fraction cosine = remembered(hold(fn::root, {key}), [&] { return circle(unit_of(key) * shape); });
    const Fraction sine = tower[tower.level_of(cosine)].value();
    std::pair<Fraction, Fraction> turned{1, 0};
    for (std::int64_t done = 0; done < std::abs(count); ++done)
      turned = {turned.first * cosine - turned.second * sine, turned.second * cosine + turned.first * sine};
    return call.is(fn::cos) ? turned.first : turned.second * (count > 0 ? 1 : -1);
  }

  /// Adds the cosine and the sine of an angle, and gives the cosine.
  Fraction circle(const Expr& angle) {
    const Fraction speed = tower.derivative((*this)(angle));
    const Expr cosine = fresh_symbol("cosine");
    const Expr sine = fresh_symbol("sine");
    Fraction result = tower.add({Kind::Cosine, cosine, fn::cos(angle), -speed * Fraction::generator(sine)});
    tower.add({Kind::Sine, sine, fn::sin(angle), speed * result, 2, 1 - result.numerator().pow(2)});
    return result;
  }

  Expr x_;
  ExprMap& units_;
  ExprMap families_; ///< Of the symbols of exponentials.
  ExprMap positions_;
  std::vector<Fraction> values_;
  std::vector<Fraction> exponents_;
};

} // namespace

std::optional<TowerElement> build_tower(const Expr& formula, const Expr& x) {
  constexpr int most_attempts = 24;
  ExprMap units;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    try {
      Builder builder(x, units);
      const Fraction element = builder(formula);
      return TowerElement{builder.tower, element};
    } catch (const StartAgain&) {
      continue;
    } catch (const Unsupported&) {
      break;
    }
  }
  return std::nullopt;
}

} // namespace flx::integration
