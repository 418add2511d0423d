// Integrates the double pendulum with the classical Runge-Kutta method, and fails if its energy drifts.
//
//     fluxc double_pendulum.flx --emit header -o double_pendulum.hpp
//     c++ -std=c++17 -O2 main.cpp -o pendulum && ./pendulum

#include "double_pendulum.hpp"

#include <cstdio>

namespace {

/// The two angles, then their rates.
using State = std::array<double, 4>;
using Pair = std::array<double, 2>;

Pair angles(const State& state) { return {state[0], state[1]}; }
Pair rates(const State& state) { return {state[2], state[3]}; }
double energy(const State& state) { return double_pendulum::energy(angles(state), rates(state)); }

State slope(const State& state) {
  const Pair accelerations = double_pendulum::accelerations(angles(state), rates(state));
  return {state[2], state[3], accelerations[0], accelerations[1]};
}

State moved(State state, const State& direction, double time) {
  for (std::size_t index = 0; index < state.size(); ++index)
    state[index] += time * direction[index];
  return state;
}

State advanced(const State& state, double step) {
  const State k1 = slope(state);
  const State k2 = slope(moved(state, k1, step / 2));
  const State k3 = slope(moved(state, k2, step / 2));
  const State k4 = slope(moved(state, k3, step));
  return moved(moved(moved(moved(state, k1, step / 6), k2, step / 3), k3, step / 3), k4, step / 6);
}

} // namespace

int main() {
  constexpr int steps_a_second = 10'000;
  constexpr int seconds = 20;
  constexpr double allowed_drift = 1e-8;
  State state{2, 2.5, 0, 0};
  const double initial = energy(state);
  double drift = 0;
  std::printf("%4s %10s %10s %16s\n", "t", "upper", "lower", "energy");
  for (int step = 0; step <= seconds * steps_a_second; ++step) {
    if (step % (2 * steps_a_second) == 0)
      std::printf("%4d %10.4f %10.4f %16.12f\n", step / steps_a_second, state[0], state[1], energy(state));
    state = advanced(state, 1.0 / steps_a_second);
    const double change = std::abs(energy(state) / initial - 1);
    drift = change <= drift ? drift : change;
  }
  std::printf("largest relative change of energy: %.1e\n", drift);
  return drift <= allowed_drift ? 0 : 1;
}
