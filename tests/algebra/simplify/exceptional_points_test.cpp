// Reductions are tried where rules of thumb fail: at 0, on cuts and at the quarter turns. The oracle is Arb's
// value of the formula as it was written, in which nothing is reduced.

#include "algebra/algebra.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/simplify/simplify.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/traverse.hpp"
#include "tests/algebra/sample_formulas.hpp"
#include "tests/support/catch.hpp"

using namespace flx;
using namespace flx::test;

namespace {

Expr written_power(const Expr& base, const Expr& exponent) {
  return make_node(ExprKind::Power, {base, exponent});
}

class WrittenFormulas {
public:
  WrittenFormulas(std::uint64_t seed, std::vector<Expr> leaves)
      : random_(seed, {}), leaves_(std::move(leaves)) {}

  Expr formula(int depth) {
    if (depth == 0)
      return random_.between(0, 4) == 0 ? random_.one_of<Expr>({-1, 1, 2, pi(), imaginary_unit()})
                                        : random_.one_of(leaves_);
    const Expr a = formula(depth - 1);
    const std::int64_t kind = random_.between(0, 11);
    if (kind <= 1)
      return hold(*random_.one_of<const Function*>({&fn::sin, &fn::cos, &fn::tan, &fn::cot, &fn::sec,
                                                    &fn::csc, &fn::sinh, &fn::cosh, &fn::tanh, &fn::coth,
                                                    &fn::sech, &fn::csch}),
                  {a});
    if (kind == 2)
      return hold(*random_.one_of<const Function*>({&fn::arcsin, &fn::arccos, &fn::arctan, &fn::arccot,
                                                    &fn::arcsec, &fn::arccsc, &fn::arcsinh, &fn::arccosh,
                                                    &fn::arctanh, &fn::arccoth, &fn::arcsech, &fn::arccsch}),
                  {a});
    if (kind == 3)
      return hold(*random_.one_of<const Function*>({&fn::ln, &fn::ln, &fn::ln, &fn::abs, &fn::sign, &fn::re,
                                                    &fn::im, &fn::conjugate, &fn::gamma}),
                  {a});
    if (kind == 4)
      return random_.between(0, 3) == 0 ? hold(fn::root, {3, a}) : written_power(euler(), a);
    if (kind <= 6)
      return written_power(a, random_.one_of<Expr>({2, 3, -1, -2, rational(1, 2), rational(-1, 2),
                                                    rational(1, 3), rational(3, 2)}));
    const Expr b = random_.between(0, 3) == 0 && !a.operands().empty()
                       ? a.operands().back()
                       : formula(static_cast<int>(random_.between(0, depth - 1)));
    if (kind == 7)
      return written_power(a, b);
    return make_node(kind <= 9 ? ExprKind::Product : ExprKind::Sum,
                     {a, kind == 9 ? written_power(b, -1) : b});
  }

  Expr one_of(const std::vector<Expr>& points) { return random_.one_of(points); }

private:
  SampleFormulas random_;
  std::vector<Expr> leaves_;
};

/// By the constructors, from the leaves up. Nothing if a part has no value.
std::optional<Expr> computed(const Expr& written, Operands symbols = {}, Operands values = {}) {
  for (std::size_t index = 0; index < symbols.size(); ++index)
    if (written == symbols[index])
      return values[index];
  if (written.operands().empty())
    return written;
  std::vector<Expr> operands;
  for (const Expr& operand : written.operands())
    if (const auto value = computed(operand, symbols, values))
      operands.push_back(*value);
    else
      return std::nullopt;
  try {
    return rebuild(written, operands);
  } catch (const MathError&) {
    return std::nullopt;
  }
}

bool are_apart(const Box& a, const Box& b) {
  return a.is_finite() && b.is_finite() && !(a - b).contains_zero();
}

void check_exceptional_points(std::uint64_t seed, int count) {
  install_algebra();
  const Precision precision(192);
  const Expr i = imaginary_unit();
  const std::vector<Expr> reals{0, 1, -1, -2, rational(-1, 2), 5, pi() / 2, -pi(), 3 * pi() / 2};
  const std::vector<Expr> complexes{0, 1, -1, -2, i, -i, -2 * i, pi() * i, -1 + 4 * i, 2 - i};
  const std::vector<Expr> symbols{symbol("x"), symbol("y"), fresh_symbol("z", {.complex = true})};
  WrittenFormulas random(seed, {symbols[0], symbols[0], symbols[1], symbols[2]});
  int compared = 0;
  for (int round = 0; round < count; ++round) {
    const Expr written = random.formula(2 + round % 2);
    const auto general = computed(written);
    if (!general)
      continue;
    const Expr forms[] = {*general, reduce(*general), expand(*general), factor(*general),
                          reduce(simplify(*general))};
    for (int trial = 0; trial < 6; ++trial) {
      const std::vector<Expr> point{random.one_of(reals), random.one_of(reals), random.one_of(complexes)};
      const auto exact = computed(written, symbols, point);
      const Box value = exact ? verify::evaluate(*exact) : Box::unknown();
      if (!value.is_finite())
        continue;
      ++compared;
      INFO(to_string(written) << " at " << to_string(point[0]) << ", " << to_string(point[1]) << ", "
                              << to_string(point[2]) << " is " << to_string(*exact));
      const Box unreduced = verify::evaluate(
          written, symbols,
          {verify::evaluate(point[0]), verify::evaluate(point[1]), verify::evaluate(point[2])});
      CHECK(!are_apart(value, unreduced));
      for (const Expr& form : forms) {
        const auto there = computed(form, symbols, point);
        if (!there || are_apart(value, verify::evaluate(*there))) {
          FAIL_CHECK("form " << &form - forms << ", " << to_string(form) << ", is "
                             << (there ? to_string(*there) : "without a value"));
          break;
        }
      }
    }
  }
  CHECK(compared > count);
}

} // namespace

TEST_CASE("no form changes or loses a value at an exceptional point", "[simplify]") {
  check_exceptional_points(1, 300);
}
TEST_CASE("no form of many more formulas changes or loses a value", "[.][long]") {
  check_exceptional_points(2, 6000);
}
