// The shape of generated headers and libraries, and the samples that use them.

#include "tests/driver/kernel/host.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"

#include <fmt/format.h>

using namespace flx::test;

namespace {

const char* const model = R"(
;; Standard gravity. \
export g := 9.80665
export corner := [1 2 | 3 pi]
export unit := i
;; How far it flies. */
export range(v, θ) := reach/g where reach := v^2*sin(2*θ)
export scaled(T, p: dR^3) := T*p
export blocks(x, p: dR^2) := [x*p jacobian(x*p, p)]
export class(new: dZ, g, exp) := new/2 + g + euler^exp
export above(x, y) := x > y
export orbit(c: dC, n: dN) := iterate(n, 0, z -> z^2 + c)
export tenth(unused) := 1/10
export huge(x) := x*1e300/7e299
export endless(x) := if(x = 0, 1, endless(x - 1) + endless(x - 2))
export smooth(x) := gamma(x)*arcsinh(x)/sqrt(x) + sum(1, 40, k -> cos(k*x)/k^2) + max(x, 1/3)*sin(x)*cos(x)
export smooth_slope := smooth'
export rare(x, n: dZ) := diff(cos(sqrt(x)), x) + modulo(7, n*n) + modulo(3, x)
export huber_bend(r, d) := diff(if(|r| <= d, r^2/2, d*(|r| - d/2)), r, 2)
)";

const char* const host = R"(
#include "model.hpp"
#include "gamma.hpp"
#include "model.hpp"
#include <cstdio>
#include <type_traits>
#define EXPECT(...) if (!(__VA_ARGS__)) std::puts(#__VA_ARGS__)
template <class T, class U> constexpr bool is(const U&) { return std::is_same_v<T, U>; }

template <class T> void with_type() {
  const T p[] = {3, 4, 5};
  T out[4] = {};
  EXPECT(model::scaled(T(2), std::array<T, 3>{1, 2, 3}) == std::array<T, 3>{2, 4, 6});
  model::scaled(T(2), p, out);
  EXPECT(out[2] == 10);
  model::blocks(T(7), p, nullptr, out);
  EXPECT(out[0] == 7 && out[1] == 0 && out[3] == 7);
  model::blocks(T(2), p, out, nullptr);
  EXPECT(out[1] == 8 && out[3] == 7);
  EXPECT(model::blocks(T(2), {1, 3}) == std::array<T, 6>{2, 6, 2, 0, 0, 2});
  EXPECT(model::tenth(T(0)) == T(1) / T(10) && is<T>(model::class_(3, T(0), T(0))));
  EXPECT(model::rare(T(0), 1LL << 40) == T(3.5));
  EXPECT(model::orbit(std::complex<T>(0, 1), 3) == std::complex<T>(0, -1));

  constexpr std::size_t count = 37;
  T x[count + 1], y[count + 1];
  bool flags[count];
  std::int64_t steps[count];
  std::complex<T> c[count], z[count];
  for (std::size_t i = 0; i <= count; ++i)
    x[i] = y[i] = static_cast<T>(i + 1) / 8;
  for (std::size_t i = 0; i < count; ++i)
    steps[i] = static_cast<std::int64_t>(i % 5), c[i] = {-x[i] / 4, T(0.25)};
  model::smooth_many(y, y, count);
  model::above_many(x, y, flags, count);
  model::orbit_many(c, steps, z, count);
  EXPECT(y[count] == x[count]);
  for (std::size_t i = 0; i < count; ++i) {
    EXPECT(std::abs(y[i] / model::smooth(x[i]) - 1) < T(1e-4) && flags[i] == (x[i] > y[i]));
    EXPECT(std::abs(z[i] - model::orbit(c[i], steps[i])) < T(1e-5));
  }
}

int main() {
  static_assert(model::g == 9.80665 && model::corner[2] == 3 && model::unit.imag() == 1);
  EXPECT(is<double>(model::range(2, 1)) && model::range(2, 0.5) == model::range(2.0, 0.5));
  EXPECT(model::class_(3, 1, 0) == 3.5 && is<bool>(model::above(1, 2)) && gamma_::range(2) == 4);
  EXPECT(std::abs(model::huge(7) - 10) < 1e-14 && std::isnan(model::endless(0.5)) && std::isnan(model::orbit(1, -1).real()));
  with_type<float>();
  with_type<double>();
  with_type<long double>();
}
)";

void require_success(const Outcome& outcome) {
  INFO(outcome.out << outcome.err);
  REQUIRE(outcome.status == 0);
}

} // namespace

TEST_CASE("a header has the promised interface") {
  const Sandbox sandbox;
  emit_header(sandbox, "gamma", "export range(x) := x^2 + 0*sin(x)\n");
  emit_header(sandbox, "model", model);
  const std::string text = sandbox.read("model.hpp");
  CHECK(text.find("/// How far it flies.") != std::string::npos);
  CHECK(text.find("const T reach = ") != std::string::npos);
  emit_header(sandbox, "model", model);
  CHECK(sandbox.read("model.hpp") == text);

  CHECK(build_and_run(sandbox, "clang++", host).empty());
  CHECK(build_and_run(sandbox, "g++", host, {"-O1", "-march=native", "-DFLUXION_LIBMVEC"}).empty());
  const std::string with_jets = R"(
    #include "model.hpp"
    #include <ceres/jet.h>
    int main() {
      const auto y = model::smooth(ceres::Jet<double, 1>(1.7, 0));
      if (!(std::abs(model::rare(ceres::Jet<double, 1>(1.7, 0), 1LL << 40).a - model::rare(1.7, 1LL << 40)) < 1e-13))
        return 2;
      // A kink that only a test reads needs no series, which a Jet does not have.
      if (!(model::huber_bend(ceres::Jet<double, 1>(0, 0), ceres::Jet<double, 1>(1)).a == 1))
        return 3;
      return std::abs(y.a - model::smooth(1.7)) < 1e-13 && std::abs(y.v[0] - model::smooth_slope(1.7)) < 1e-12 ? 0 : 1;
    })";
  build_and_run(sandbox, "clang++", with_jets, {"-isystem", "/usr/include/eigen3"});
}

TEST_CASE("an export with no numeric form is left out, with the reason") {
  const Sandbox sandbox;
  sandbox.write("a.flx", "export pair(x) := {x, 1 + x}\nexport kept(x) := x\n");
  const Outcome outcome =
      sandbox.fluxc({"a.flx", "--emit", "header", "--namespace", "outer::inner", "-o", "a.hpp"});
  CHECK(outcome.status == 0);
  CHECK(outcome.err.find("a.flx:1:") != std::string::npos);
  CHECK(outcome.err.find("returns a set") != std::string::npos);
  CHECK(sandbox.read("a.hpp").find(" pair(") == std::string::npos);
  CHECK(sandbox.read("a.hpp").find("::outer::inner::kept") != std::string::npos);
}

TEST_CASE("the second derivative of nested calls grows with their depth") {
  const Sandbox sandbox;
  const auto size_at = [&](int depth) {
    std::string program = "f0(x) := x\n";
    for (int level = 1; level <= depth; ++level)
      program += fmt::format("f{0}(x) := sin(f{1}(x)) + x*f{1}(x)/{0}\n", level, level - 1);
    emit_header(sandbox, "deep", program + fmt::format("export curvature(x) := f{}''(x)\n", depth));
    return sandbox.read("deep.hpp").size();
  };
  const std::size_t size = size_at(200);
  CHECK(size < 400'000);
  CHECK(size_at(400) < size * 21 / 10);
}

TEST_CASE("a shared library serves C") {
  const Sandbox sandbox;
  require_success(
      sandbox.fluxc({sandbox.write("model.flx", model), "--emit", "shared", "-o", "libmodel.so"}));
  sandbox.write("main.c", R"(
    #include "model.h"
    int main(void) {
      const double p[] = {1, 3}, c[] = {0, 1};
      double out[2], z[2];
      bool flags[2];
      model_blocks(2, p, out, NULL);
      model_orbit(c, 3, z);
      model_above_many(out, p, flags, 2);
      return !(out[1] == 6 && z[1] == -1 && flags[1] && model_class_(3, 1, 0) == 3.5 && model_corner[2] == 3);
    })");
  require_success(
      sandbox.run({"clang", "-std=c99", "-Wall", "-Werror", "main.c", "./libmodel.so", "-o", "main"}));
  require_success(sandbox.run({sandbox.path("main")}));
}

TEST_CASE("the NumPy sample recovers its volatilities") {
  const Sandbox sandbox;
  require_success(
      sandbox.fluxc({source_path("samples/numpy/options.flx"), "--emit", "shared", "-o", "liboptions.so"}));
  const Outcome outcome =
      sandbox.run({"/usr/bin/python3", source_path("samples/numpy/implied_volatility.py")});
  require_success(outcome);
  CHECK(outcome.out.find("costs 10.4506") != std::string::npos);
}

TEST_CASE("the Ceres sample builds with the installed package, and follows changes to what it introduces") {
  const Sandbox sandbox;
  require_success(sandbox.run({"cmake", "--install", build_path(""), "--prefix", sandbox.path("installed")}));
  require_success(sandbox.run({"cp", "-r", source_path("samples/bundle_adjustment"), "my project"}));
  require_success(
      sandbox.run({"cmake", "-G", "Ninja", "-S", "my project", "-B", "build", "-DCMAKE_CXX_COMPILER=clang++",
                   "-DCMAKE_PREFIX_PATH=" + sandbox.path("installed")}));
  require_success(sandbox.run({"cmake", "--build", "build"}));
  require_success(sandbox.run({sandbox.path("build/bundle_adjustment")}));

  const std::vector<std::string> generate{"cmake", "--build", "build", "--target",
                                          "bundle_adjustment_camera_hpp"};
  CHECK(sandbox.run(generate).out.find("Generating") == std::string::npos);
  const std::string header = "build/fluxion/bundle_adjustment/camera.hpp";
  const std::string before = sandbox.read(header);
  sandbox.write("my project/Rotation.flx", "export rotate(w: dR^3, p: dR^3) := p + w & p\n");
  require_success(sandbox.run(generate));
  CHECK(sandbox.read(header) != before);
}
