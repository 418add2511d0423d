#include "algebra/integrate/special/waves.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

using Waves = std::vector<Wave>;

void add(Waves& waves, Wave wave, const Expr& x) {
  spend(10 + waves.size());
  wave.angle = spread_coefficient(wave.angle);
  if (!depends_on(wave.angle, x))
    wave = {wave.formula()};
  else if (looks_negative(split_terms(wave.angle, x).second))
    wave = {wave.is_sine ? -wave.amplitude : wave.amplitude, spread_coefficient(-wave.angle), wave.is_sine};
  const auto like = std::find_if(waves.begin(), waves.end(), [&](const Wave& other) {
    return other.angle == wave.angle && other.is_sine == wave.is_sine;
  });
  if (like == waves.end())
    waves.push_back(wave);
  else
    like->amplitude += wave.amplitude;
  std::erase_if(waves, [](const Wave& other) { return other.amplitude.is_zero(); });
}

Waves multiply(const Waves& left, const Waves& right, const Expr& x) {
  Waves result;
  for (const Wave& a : left)
    for (const Wave& b : right) {
      const Expr half = a.amplitude * b.amplitude / 2;
      const bool is_sine = a.is_sine != b.is_sine;
      add(result, {a.is_sine && b.is_sine ? -half : half, a.angle + b.angle, is_sine}, x);
      add(result, {!a.is_sine && b.is_sine ? -half : half, a.angle - b.angle, is_sine}, x);
    }
  return result;
}

} // namespace

Expr Wave::at(const Expr& other_angle) const { return (is_sine ? fn::sin : fn::cos)(other_angle); }

std::vector<Wave> as_waves(const Expr& formula, const Expr& x) {
  const auto is_wave = [&](const Expr& node) {
    return (node.is(fn::sin) || node.is(fn::cos)) && depends_on(node, x);
  };
  if (!any_node(formula, is_wave))
    return {{formula}};
  Waves result;
  if (is_wave(formula)) {
    add(result, {1, formula.operand(0), formula.is(fn::sin)}, x);
  } else if (formula.is_sum()) {
    for (const Expr& term : formula.operands())
      for (const Wave& wave : as_waves(term, x))
        add(result, wave, x);
  } else if (formula.is_product()) {
    result = {{1}};
    for (const Expr& factor : formula.operands())
      result = multiply(result, as_waves(factor, x), x);
  } else if (const auto count = formula.exponent().to_int(); count > 1) {
    const Waves base = result = as_waves(formula.base(), x);
    for (std::int64_t done = 1; done < *count; ++done)
      result = multiply(result, base, x);
  } else {
    result = {{formula}};
  }
  return result;
}

} // namespace flx::integration
