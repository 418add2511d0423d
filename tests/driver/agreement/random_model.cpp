#include "tests/driver/agreement/random_model.hpp"

#include "runtime/support/hash.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace flx::test {
namespace {

using Real = long double;
constexpr Real pi = std::numbers::pi_v<Real>;
constexpr Real no_value = NAN;

/// A function of one number. A `#` in its text is the argument.
struct Shape {
  std::string text;
  Real (*at)(Real);

  std::string of(const std::string& argument) const {
    std::string result;
    for (const char letter : text)
      result += letter == '#' ? "(" + argument + ")" : std::string(1, letter);
    return result;
  }
};

/// The three-point Gauss rule on many panels.
Real quadrature(const std::function<Real(Real)>& f, Real from, Real to) {
  constexpr int panels = 400;
  const Real radius = (to - from) / panels / 2;
  const Real node = radius * std::sqrt(0.6L);
  Real total = 0;
  for (int panel = 0; panel < panels; ++panel) {
    const Real middle = from + (2 * panel + 1) * radius;
    total += radius * (5 * f(middle - node) + 8 * f(middle) + 5 * f(middle + node)) / 9;
  }
  return total;
}

Quantity combined(const Quantity& x, int sign, const Quantity& y) {
  return {"", [=](Arguments p) { return x.at(p) + sign * y.at(p); }};
}

/// By central differences, whose error is of the order of the step where only one derivative exists.
RandomModel differentiated(RandomModel model) {
  const Quantity body = model.body;
  model.body = {fmt::format("diff({}, a)", body.text), [=](Arguments p) {
                  constexpr Real step = 0x1p-26L;
                  return (body.at({p.a + step, p.b, p.n}) - body.at({p.a - step, p.b, p.n})) / (2 * step);
                }};
  return model;
}

class Generator {
public:
  explicit Generator(std::uint64_t seed) : state_(seed) {}

  int below(std::size_t limit) { return static_cast<int>((state_ = mix_hash(state_, 11)) % limit); }
  template <class T> T one_of(const std::vector<T>& choices) { return choices[below(choices.size())]; }

  RandomModel wave_integral() {
    const Quantity u = linear_in_a();
    const Quantity v = one_of<Quantity>({linear_in_b(), linear_in_n(), constant(1 + below(2))});
    return wave_integral(u, v);
  }

  RandomModel fourier_coefficient() {
    const Quantity u = linear_in_n();
    return wave_integral(u, one_of<Quantity>({constant(1 + below(3)), linear_in_b()}));
  }

  RandomModel power_integral() {
    const Quantity u = linear();
    const int logarithms = below(3);
    return {{fmt::format("defInt(t^{}*ln(t)^{}, t, 2, 3)", u.text, logarithms),
             [=](Arguments p) {
               return quadrature(
                   [&](Real t) { return std::pow(t, u.at(p)) * std::pow(std::log(t), logarithms); }, 2, 3);
             }},
            {combined(u, 1, constant(1))}};
  }

  RandomModel algebraic_integral() {
    const Quantity u = linear_in_a();
    const Shape shape = one_of<Shape>({{"1/(9 + #)", [](Real w) { return 1 / (9 + w); }},
                                       {"1/(9 + #)^2", [](Real w) { return 1 / ((9 + w) * (9 + w)); }},
                                       {"1/sqrt(9 + #)", [](Real w) { return 1 / std::sqrt(9 + w); }},
                                       {"ln(9 + #)", [](Real w) { return std::log(9 + w); }},
                                       {"exp(#)", [](Real w) { return std::exp(w); }}});
    const int degree = 1 + below(2);
    return {{fmt::format("defInt({}, t, 0, 1)", shape.of(fmt::format("{}*t^{}", u.text, degree))),
             [=](Arguments p) {
               return quadrature([&](Real t) { return shape.at(u.at(p) * std::pow(t, degree)); }, 0, 1);
             }},
            {u}};
  }

  RandomModel geometric_sum() {
    const Quantity ratio = linear_in_a();
    const int degree = below(3);
    return summed(fmt::format("(k + 1)^{}*{}^k", degree, ratio.text),
                  [=](Arguments p, Real k) { return std::pow(k + 1, degree) * std::pow(ratio.at(p), k); },
                  {ratio, combined(ratio, -1, constant(1))});
  }

  RandomModel wave_sum() {
    const Quantity turn = linear_in_a();
    const Shape wave = one_of<Shape>({waves[0], waves[1]});
    return summed(wave.of("pi*k*" + turn.text),
                  [=](Arguments p, Real k) { return wave.at(pi * k * turn.at(p)); },
                  {turn, combined(turn, -1, constant(2)), combined(turn, -1, constant(1))});
  }

  RandomModel sum_of_integrals() {
    const int frequency = below(4);
    const Shape wave = one_of<Shape>({waves[0], waves[1]});
    const Shape other = frequency == 0 ? waves[1] : wave;
    return summed(fmt::format("defInt({}*{}, t, -pi, pi)*(k + a)", wave.of("k*t"),
                              other.of(fmt::format("{}*t", frequency))),
                  [=](Arguments p, Real k) {
                    return (k + p.a) *
                           quadrature([&](Real t) { return wave.at(k * t) * other.at(frequency * t); }, -pi,
                                      pi);
                  },
                  {{"", [=](Arguments p) { return p.n - frequency; }}});
  }

  RandomModel least_root() {
    const Quantity u = linear_in_a();
    const Quantity v = linear_in_b();
    const Quantity w = constant(below(3) - 1);
    if (below(2) == 0)
      return {{fmt::format(
                   "solve(x^3 - ({0} + {1} + {2})*x^2 + ({0}*{1} + {0}*{2} + {1}*{2})*x = {0}*{1}*{2}, x)_0",
                   u.text, v.text, w.text),
               [=](Arguments p) {
                 return std::min({u.at(p), v.at(p), w.at(p)});
               }},
              {combined(u, -1, v), combined(u, -1, w), combined(v, -1, w)}};
    return {{fmt::format("solve({}*x^2 + {}*x = 1, x)_0", u.text, v.text),
             [=](Arguments p) {
               const Real lead = u.at(p);
               const Real middle = v.at(p);
               if (lead == 0)
                 return middle == 0 ? no_value : 1 / middle;
               return (-middle - std::copysign(std::sqrt(middle * middle + 4 * lead), lead)) / (2 * lead);
             }},
            {u, v, {"", [=](Arguments p) { return v.at(p) * v.at(p) + 4 * u.at(p); }}}};
  }

  RandomModel rational_limit() {
    const Quantity u = linear_in_a();
    const Quantity v = linear_in_b();
    const int top = 1 + below(3);
    const bool at_zero = below(2) == 0;
    // Where only the divisor's leading term vanishes, the limit is not finite.
    return {{at_zero ? fmt::format("limit(({} + {}*sin(x))/({} + 2*x), x -> 0)", u.text, top, v.text)
                     : fmt::format("limit(({}*x + {})/({}*x + 2), x -> infinity)", u.text, top, v.text),
             [=](Arguments p) {
               return v.at(p) != 0 ? u.at(p) / v.at(p) : u.at(p) == 0 ? top / 2.0L : no_value;
             }},
            {u, v}};
  }

  RandomModel patch() {
    const Quantity u = linear_in_a();
    const Shape shape = one_of<Shape>(
        {{"if(# = 0, 1, sin(#)/#)", [](Real w) { return w == 0 ? 1 : std::sin(w) / w; }},
         {"if(# \\= 0, (exp(#) - 1)/#, 1)", [](Real w) { return w == 0 ? 1 : std::expm1(w) / w; }},
         {"if(# = 0, 1, #/(exp(#) - 1))", [](Real w) { return w == 0 ? 1 : w / std::expm1(w); }},
         {"if(# = 0, 0, # + #^2)", [](Real w) { return w + w * w; }},
         {"if(# < 0, #, sin(#))", [](Real w) { return w < 0 ? w : std::sin(w); }}});
    const Quantity v = linear_in_b();
    return {{fmt::format("{}*(a + {})", shape.of(u.text), v.text),
             [=](Arguments p) { return shape.at(u.at(p)) * (p.a + v.at(p)); }},
            {u}};
  }

  RandomModel norm() {
    const Quantity u = linear_in_a();
    const Quantity v = linear_in_b();
    const Shape shape =
        one_of<Shape>({{"#^2", [](Real r) { return r * r; }},
                       {"#^3", [](Real r) { return r * r * r; }},
                       {"cos(#)", [](Real r) { return std::cos(r); }},
                       {"sqrt(1 + #^2)", [](Real r) { return std::sqrt(1 + r * r); }},
                       {"if(# < 1, #^2/2, # - 1/2)", [](Real r) { return r < 1 ? r * r / 2 : r - 0.5L; }}});
    const std::string length = fmt::format("|[{}, {}]|", u.text, v.text);
    const int drag = below(2);
    return {{fmt::format("a*{} + {}*({})*{}", shape.of(length), drag, length, u.text),
             [=](Arguments p) {
               const Real r = std::hypot(u.at(p), v.at(p));
               return p.a * shape.at(r) + drag * r * u.at(p);
             }},
            {u, v}};
  }

private:
  static inline const std::vector<Shape> waves{{"sin(#)", [](Real w) { return std::sin(w); }},
                                               {"cos(#)", [](Real w) { return std::cos(w); }},
                                               {"exp(#)", [](Real w) { return std::exp(w); }},
                                               {"cosh(#)", [](Real w) { return std::cosh(w); }}};

  static Quantity constant(int value) {
    return {fmt::format("({})", value), [=](Arguments) { return value; }};
  }

  Quantity linear_in(const char* name, Real Arguments::*parameter) {
    const int slope = one_of<int>({1, 1, -1, 2});
    const int offset = below(3) - 1;
    return {fmt::format("({}*{} + {})", slope, name, offset),
            [=](Arguments p) { return slope * p.*parameter + offset; }};
  }
  Quantity linear_in_a() { return linear_in("a", &Arguments::a); }
  Quantity linear_in_b() { return linear_in("b", &Arguments::b); }
  Quantity linear_in_n() { return linear_in("n", &Arguments::n); }

  Quantity linear() {
    const Quantity u = linear_in_a();
    const Quantity v = one_of<Quantity>({linear_in_b(), linear_in_n()});
    return {fmt::format("({} + {})", u.text, v.text), combined(u, 1, v).at};
  }

  RandomModel wave_integral(const Quantity& u, const Quantity& v) {
    const Shape first = one_of(waves);
    const Shape second = one_of(waves);
    const int degree = below(2);
    const auto [bounds, from, to] = one_of<std::tuple<const char*, Real, Real>>(
        {{"0, 1", 0, 1}, {"0, pi", 0, pi}, {"-pi/2, pi/2", -pi / 2, pi / 2}});
    return {{fmt::format("defInt({}{}*{}, t, {})", degree == 0 ? "" : "t*", first.of(u.text + "*t"),
                         second.of(v.text + "*t"), bounds),
             [=, low = from, high = to](Arguments p) {
               const Real x = u.at(p);
               const Real y = v.at(p);
               return quadrature(
                   [&](Real t) { return std::pow(t, degree) * first.at(x * t) * second.at(y * t); }, low,
                   high);
             }},
            {u, v, combined(u, -1, v), combined(u, 1, v)}};
  }

  /// From a small bound to `n`, so that the range may be empty or run backward.
  RandomModel summed(const std::string& term, const std::function<Real(Arguments, Real)>& value,
                     std::vector<Quantity> critical) {
    const int from = below(2);
    critical.push_back({"", [=](Arguments p) { return p.n - from + 1; }});
    critical.push_back({"", [=](Arguments p) { return p.n - from + 2; }});
    return {{fmt::format("sum({}, n, k -> {})", from, term),
             [=](Arguments p) {
               Real total = 0;
               for (int k = from; k <= p.n; ++k)
                 total += value(p, k);
               return total;
             }},
            critical};
  }

  std::uint64_t state_;
};

} // namespace

RandomModel random_model(std::uint64_t seed, std::size_t number) {
  Generator draw(mix_hash(seed, number));
  const std::vector<std::function<RandomModel()>> kinds{
      [&] { return draw.wave_integral(); },
      [&] { return draw.fourier_coefficient(); },
      [&] { return draw.power_integral(); },
      [&] { return draw.algebraic_integral(); },
      [&] { return draw.geometric_sum(); },
      [&] { return draw.wave_sum(); },
      [&] { return draw.sum_of_integrals(); },
      [&] { return draw.least_root(); },
      [&] { return draw.rational_limit(); },
      [&] { return differentiated(draw.patch()); },
      [&] { return differentiated(draw.norm()); },
      [&] { return differentiated(draw.below(2) == 0 ? draw.wave_integral() : draw.power_integral()); },
      [&] { return differentiated(draw.geometric_sum()); }};
  return kinds[number % kinds.size()]();
}

std::vector<Arguments> telling_arguments(const RandomModel& model, std::uint64_t seed) {
  std::vector<Arguments> grid;
  for (int a = -4; a <= 4; ++a)
    for (int b = -4; b <= 4; ++b)
      for (int n = -2; n <= 3; ++n)
        grid.push_back({a / 2.0L, b / 2.0L, static_cast<Real>(n)});
  Generator draw(seed);
  for (std::size_t size = grid.size(); size > 1; --size)
    std::swap(grid[size - 1], grid[draw.below(size)]);

  const auto vanishing = [&](const Arguments& point) {
    return std::count_if(model.critical.begin(), model.critical.end(),
                         [&](const Quantity& quantity) { return quantity.at(point) == 0; });
  };
  const auto fewer = [&](const Arguments& x, const Arguments& y) { return vanishing(x) < vanishing(y); };
  std::vector<Arguments> chosen{*std::min_element(grid.begin(), grid.end(), fewer),
                                *std::max_element(grid.begin(), grid.end(), fewer)};
  for (const Quantity& quantity : model.critical) {
    const auto is_zero = [&](const Arguments& point) { return quantity.at(point) == 0; };
    if (const auto first = std::find_if(grid.begin(), grid.end(), is_zero); first != grid.end())
      chosen.insert(chosen.end(), {*first, *std::find_if(grid.rbegin(), grid.rend(), is_zero)});
  }
  return chosen;
}

} // namespace flx::test
