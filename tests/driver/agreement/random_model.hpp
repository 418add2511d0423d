#pragma once

// Random functions of two reals and a whole number, each with an oracle that shares no code with the product.

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace flx::test {

struct Arguments {
  long double a = 0;
  long double b = 0;
  long double n = 0;
};

/// A formula in `a`, `b` and `n`, and its value, which is NaN where it has none.
struct Quantity {
  std::string text;
  std::function<long double(Arguments)> at;
};

struct RandomModel {
  Quantity body;
  /// What a closed form of the body divides by or branches on.
  std::vector<Quantity> critical;
};

/// Successive numbers give the kinds in turn: integrals, sums, solves, limits, patches, norms and
/// derivatives.
RandomModel random_model(std::uint64_t seed, std::size_t number);

/// Arguments at which each critical quantity vanishes, at which the most do, and at which none does.
std::vector<Arguments> telling_arguments(const RandomModel& model, std::uint64_t seed);

} // namespace flx::test
