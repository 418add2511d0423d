#include "tests/driver/kernel/host.hpp"

#include "tests/support/catch.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace flx::test {

const char* const show_source = R"(
#include <array>
#include <complex>
#include <cstdio>
template <class T> void put(T x) { std::printf("%.17g ", static_cast<double>(x)); }
template <class T> void put(std::complex<T> z) { put(z.real()), put(z.imag()); }
template <class T, std::size_t N> void put(const std::array<T, N>& cells) { for (const T& cell : cells) put(cell); }
template <class T> void show(const T& value) { put(value), std::puts(""); }
inline std::complex<double> c(double re, double im) { return {re, im}; }
template <class... T> std::array<double, sizeof...(T)> v(T... cells) { return {static_cast<double>(cells)...}; }
)";

void emit_header(const Sandbox& sandbox, const std::string& stem, const std::string& program) {
  const Outcome outcome =
      sandbox.fluxc({sandbox.write(stem + ".flx", program), "--emit", "header", "-o", stem + ".hpp"});
  INFO(outcome.err);
  REQUIRE(outcome.err.empty());
  REQUIRE(outcome.status == 0);
}

std::string build_and_run(const Sandbox& sandbox, const std::string& compiler, const std::string& source,
                          const std::vector<std::string>& options) {
  std::vector<std::string> command{compiler,       "-std=c++17", "-Wall",      "-Wextra",
                                   "-Wconversion", "-Wshadow",   "-Wpedantic", "-Werror"};
  command.insert(command.end(), {"-fno-exceptions", sandbox.write("host.cpp", source), "-o", "host"});
  command.insert(command.end(), options.begin(), options.end());
  const Outcome built = sandbox.run(command);
  INFO(compiler << ": " << built.err.substr(0, 3000));
  REQUIRE(built.status == 0);
  const Outcome ran = sandbox.run({sandbox.path("host")});
  REQUIRE(ran.status == 0);
  return ran.out;
}

std::vector<std::vector<double>> numbers_by_line(const std::string& text) {
  std::vector<std::vector<double>> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    std::vector<double>& numbers = lines.emplace_back();
    if (line.starts_with("Undefined") || line.starts_with("Indeterminate")) {
      numbers.push_back(std::nan(""));
      continue;
    }
    std::replace_if(
        line.begin(), line.end(), [](char c) { return c == '[' || c == ']' || c == '|' || c == ','; }, ' ');
    std::istringstream words(line);
    for (std::string word; words >> word;) {
      char* end = nullptr;
      const double number = word == "True" ? 1 : std::strtod(word.c_str(), &end);
      INFO(line);
      REQUIRE((word == "True" || word == "False" || *end == '\0'));
      numbers.push_back(number);
    }
  }
  return lines;
}

void check_close(const std::vector<double>& found, const std::vector<double>& expected, double tolerance) {
  CAPTURE(found, expected);
  const auto is_nan = [](double x) { return std::isnan(x); };
  if (std::any_of(expected.begin(), expected.end(), is_nan)) {
    CHECK(std::any_of(found.begin(), found.end(), is_nan));
    return;
  }
  REQUIRE(found.size() == expected.size());
  double scale = 0;
  for (const double number : expected)
    scale = std::max(scale, std::abs(number));
  CHECK(std::equal(found.begin(), found.end(), expected.begin(), [&](double a, double b) {
    return a == b || std::abs(a - b) <= tolerance * (scale == 0 ? 1 : scale);
  }));
}

} // namespace flx::test
