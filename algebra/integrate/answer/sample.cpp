#include "algebra/integrate/answer/sample.hpp"

#include "runtime/expr/enclose.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

namespace flx::integration {
namespace {

using Complex = std::complex<double>;
constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

bool is_finite(Complex z) { return std::isfinite(z.real()) && std::isfinite(z.imag()); }

/// The C library's real functions are NaN just where Fluxion's are Undefined.
template <class Formula> Complex real_or_complex(Complex z, const Formula& formula) {
  return z.imag() == 0 ? Complex(formula(z.real())) : Complex(formula(z));
}

std::optional<Complex> quick_call(const Expr& call, Complex z) {
  if (call.is(fn::ln))
    return real_or_complex(z, [](auto v) { return std::log(v); });
  if (call.is(fn::sin))
    return real_or_complex(z, [](auto v) { return std::sin(v); });
  if (call.is(fn::cos))
    return real_or_complex(z, [](auto v) { return std::cos(v); });
  if (call.is(fn::sinh))
    return real_or_complex(z, [](auto v) { return std::sinh(v); });
  if (call.is(fn::cosh))
    return real_or_complex(z, [](auto v) { return std::cosh(v); });
  if (call.is(fn::arcsin))
    return real_or_complex(z, [](auto v) { return std::asin(v); });
  if (call.is(fn::arctan))
    return real_or_complex(z, [](auto v) { return std::atan(v); });
  if (call.is(fn::arcsinh))
    return real_or_complex(z, [](auto v) { return std::asinh(v); });
  if (call.is(fn::arccosh))
    return real_or_complex(z, [](auto v) { return std::acosh(v); });
  if (call.is(fn::arctanh))
    return real_or_complex(z, [](auto v) { return std::atanh(v); });
  if (call.is(fn::abs))
    return std::abs(z);
  return std::nullopt;
}

Complex middle_of(const Box& box) {
  return box.is_finite() ? Complex(box.re.to_double(), box.im.to_double()) : no_value;
}

Complex enclosed_call(const Function& function, List<Complex> arguments) {
  if (function.enclose == nullptr)
    return no_value;
  const Precision precision(96);
  std::vector<Box> boxes;
  for (const Complex z : arguments)
    boxes.emplace_back(Rational::from_double(z.real()), Rational::from_double(z.imag()));
  return middle_of(function.enclose(boxes));
}

Complex power(Complex base, Complex exponent) {
  const bool whole = exponent.imag() == 0 && exponent.real() == std::floor(exponent.real());
  if (base.imag() == 0 && exponent.imag() == 0 && (base.real() >= 0 || whole))
    return std::pow(base.real(), exponent.real());
  return std::pow(base, exponent);
}

Complex constant_value(Constant constant) {
  switch (constant) {
  case Constant::Pi:
    return std::numbers::pi;
  case Constant::Euler:
    return std::numbers::e;
  case Constant::ImaginaryUnit:
    return {0, 1};
  default:
    return no_value;
  }
}

bool binds_variable(const Expr& node) { return node.is_call() && node.function().binding != Binding::None; }

Complex value_of(const Expr& node, List<Complex> operands) {
  Complex result = node.is_product() ? 1 : 0;
  switch (node.kind()) {
  case ExprKind::Number:
    return node.number().to_double();
  case ExprKind::Constant:
    return constant_value(node.constant());
  case ExprKind::Symbol:
    return no_value;
  case ExprKind::Sum:
  case ExprKind::Product:
    for (const Complex operand : operands)
      result = node.is_sum() ? result + operand : result * operand;
    return result;
  case ExprKind::Power:
    return power(operands[0], operands[1]);
  case ExprKind::Call:
    break;
  }
  if (binds_variable(node))
    return is_constant(node) ? middle_of(enclose(node)) : no_value;
  const auto quick = operands.size() == 1 ? quick_call(node, operands[0]) : std::nullopt;
  return quick ? *quick : enclosed_call(node.function(), operands);
}

class Generator {
public:
  /// Above 0 and below 1, with few bits.
  double next() {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;
    return (static_cast<double>(state_ >> 44) + 0.5) / (1 << 20);
  }

private:
  std::uint64_t state_ = 1;
};

double within(const Range& range, double value, double fraction) {
  if (range.lower && range.upper)
    value = range.lower->value.to_double() + fraction * (range.upper->value - range.lower->value).to_double();
  else if (range.lower)
    value = range.lower->value.to_double() + std::abs(value);
  else if (range.upper)
    value = range.upper->value.to_double() - std::abs(value);
  return range.integer ? std::ceil(value) : value;
}

constexpr int near_attempts = 160;

/// Most points are near 0; later attempts look further in and out for a narrow domain.
Point draw_point(Operands symbols, const Expr& x, int attempt, bool mixed_signs, Generator& generator) {
  constexpr double near_scales[] = {1, 3, 7, 2, 20};
  const int octaves = (attempt - near_attempts) / 12 * (attempt / 2 % 2 == 0 ? 1 : -1);
  const double scale = attempt < near_attempts ? near_scales[attempt % 5] : std::ldexp(4, octaves);
  Point point;
  for (const Expr& symbol : symbols) {
    const double fraction = generator.next();
    const bool is_variable = symbol == x;
    const bool negative = is_variable ? attempt % 2 == 1 : mixed_signs && generator.next() < 0.5;
    const double size = is_variable ? fraction * scale : 0.25 + 2.5 * fraction;
    point.push_back(within(symbol.symbol().range, negative ? -size : size, fraction));
  }
  return point;
}

void add_points(Domain& domain, const Sampler& sampler, bool mixed_signs, bool only_real) {
  constexpr std::size_t wanted = 40;
  constexpr int attempts = 600;
  Generator generator;
  const std::size_t before = domain.points.size();
  for (int attempt = 0; attempt < attempts && domain.points.size() < before + wanted; ++attempt) {
    if (attempt == near_attempts && domain.points.size() >= before + wanted / 4)
      break;
    Point point = draw_point(domain.symbols, domain.x, attempt, mixed_signs, generator);
    const auto sample = sampler.at(point);
    if (sample && (sample->real_throughout || !only_real) && std::abs(sample->re) < 1e60)
      domain.points.push_back(std::move(point));
  }
}

} // namespace

Sampler::Sampler(const Expr& formula, Operands symbols) : symbol_count_(symbols.size()) {
  ExprMap positions;
  for (const Expr& symbol : symbols)
    positions.set(symbol, static_cast<std::int64_t>(positions.size()));
  const auto place = [&](const auto& self, const Expr& node) -> std::size_t {
    if (const Expr* known = positions.find(node))
      return *known->to_int();
    std::size_t position = 0;
    if (node.is_call() && node.function().enclose == nullptr && node.function().definition != nullptr) {
      position = self(self, node.function().definition(application(node)));
    } else {
      Instruction instruction{node, {}};
      for (const Expr& operand : binds_variable(node) ? Operands() : node.operands())
        instruction.operands.push_back(self(self, operand));
      position = symbol_count_ + instructions_.size();
      instructions_.push_back(std::move(instruction));
    }
    positions.set(node, static_cast<std::int64_t>(position));
    return position;
  };
  result_ = place(place, formula);
}

std::optional<Sample> Sampler::at(const Point& point) const {
  spend(instructions_.size() / 4);
  std::vector<Complex> values(point.begin(), point.end());
  values.reserve(symbol_count_ + instructions_.size());
  std::vector<Complex> operands;
  std::vector<bool> real(symbol_count_, true);
  for (const Instruction& instruction : instructions_) {
    List<std::size_t> used = instruction.operands;
    const bool chooses = instruction.node.is(fn::choose);
    if (chooses && is_finite(values[used[0]]))
      used = used.drop(values[used[0]].real() != 0 ? 1 : 2).take(1);
    operands.clear();
    for (const std::size_t position : used)
      operands.push_back(values[position]);
    Complex value = !std::all_of(operands.begin(), operands.end(), is_finite) ? no_value
                    : chooses                                                 ? operands.front()
                              : value_of(instruction.node, operands);
    if (std::abs(value.imag()) <= 1e-13 * std::abs(value.real()))
      value = value.real();
    real.push_back(value.imag() == 0 &&
                   std::all_of(used.begin(), used.end(), [&](std::size_t at) { return real[at]; }));
    values.push_back(value);
  }
  const Complex result = values[result_];
  return is_finite(result) ? std::optional(Sample{result.real(), result.imag(), real[result_]})
                           : std::nullopt;
}

Domain::Domain(const Expr& function, const Expr& variable)
    : integrand(function), x(variable), symbols(free_symbols(function)) {
  if (!depends_on(integrand, x))
    symbols.push_back(x);
  const Sampler sampler(integrand, symbols);
  for (const bool only_real : {true, false}) {
    add_points(*this, sampler, false, only_real);
    plain_count = points.size();
    if (symbols.size() > 1)
      add_points(*this, sampler, true, only_real);
    if (!points.empty())
      break;
  }
}

unsigned sampled_signs(const Expr& formula, const Domain& domain) {
  const Sampler sampler(formula, domain.symbols);
  unsigned signs = 0;
  for (const Point& point : domain.points)
    if (const auto sample = sampler.at(point); sample && sample->im != 0)
      signs |= may_be::imaginary;
    else if (sample && sample->re != 0)
      signs |= sample->re > 0 ? may_be::positive : may_be::negative;
  return signs;
}

bool changes_sign(const Expr& formula, const Domain& domain) {
  constexpr unsigned both = may_be::negative | may_be::positive;
  Domain plain = domain;
  plain.points.resize(domain.plain_count);
  return (sampled_signs(split_factors(formula, domain.x).second, plain) & both) == both;
}

int usual_sign(const Expr& formula) {
  if (formula.is_number())
    return formula.number().sign();
  const std::vector<Expr> symbols = free_symbols(formula);
  const Sampler sampler(formula, symbols);
  Generator generator;
  unsigned signs = 0;
  for (int attempt = 0; attempt < (symbols.empty() ? 1 : 48); ++attempt)
    if (const auto sample = sampler.at(draw_point(symbols, 0, attempt, false, generator));
        sample && sample->im == 0)
      signs |= sample->re > 0 ? may_be::positive : may_be::negative;
  return static_cast<int>(signs == may_be::positive) - static_cast<int>(signs == may_be::negative);
}

bool seems_locally_constant(const Expr& formula, const Expr& x) {
  const std::vector<Expr> symbols = free_symbols(formula);
  const auto place = std::find(symbols.begin(), symbols.end(), x);
  if (place == symbols.end())
    return true;
  const Sampler sampler(formula, symbols);
  Generator generator;
  int steady = 0;
  int changing = 0;
  for (int attempt = 0; attempt < 150 && steady < 3 && changing < 2; ++attempt) {
    Point point = draw_point(symbols, x, attempt, false, generator);
    const auto here = sampler.at(point);
    point[place - symbols.begin()] *= 1.01;
    const auto near = here && here->real_throughout ? sampler.at(point) : std::nullopt;
    if (near)
      ++(std::abs(near->re - here->re) < 1e-10 * std::abs(here->re) ? steady : changing);
  }
  return steady == 3;
}

} // namespace flx::integration
