#pragma once

#include "runtime/kernel/hyperbolic.hpp"

namespace fluxion {

template <class T> struct Panel { T from, to, value, error, magnitude; };

// The 15-point Kronrod rule, with its distance from the 7-point Gauss rule as the error.
template <class T, class Function> Panel<T> kronrod(const Function& f, const T& from, const T& to) {
  constexpr long double rule[8][3] = {
      {0.991455371120812639207L, 0.022935322010529224964L, 0},
      {0.949107912342758524526L, 0.063092092629978553291L, 0.129484966168869693271L},
      {0.864864423359769072790L, 0.104790010322250183840L, 0},
      {0.741531185599394439864L, 0.140653259715525918745L, 0.279705391489276667901L},
      {0.586087235467691130294L, 0.169004726639267902827L, 0},
      {0.405845151377397166907L, 0.190350578064785409913L, 0.381830050505118944950L},
      {0.207784955007898467601L, 0.204432940075298892414L, 0},
      {0, 0.209482141084727828013L, 0.417959183673469387755L}};
  const T radius = (to - from) / T(2);
  Panel<T> panel{from, to, T(0), T(0), T(0)};
  for (int point = 0; point < 15; ++point) {
    const auto& row = rule[point / 2];
    const T height = radius * f(from + radius + radius * number<T>(point % 2 == 0 ? row[0] : -row[0]));
    panel.value = panel.value + number<T>(row[1]) * height;
    panel.error = panel.error + number<T>(row[1] - row[2]) * height;
    panel.magnitude = panel.magnitude + number<T>(row[1]) * abs(height);
  }
  panel.error = abs(panel.error);
  return panel;
}

// Over [0, 1], always halving the worst panel. NaN unless half of the digits settle.
template <class T, class Function> T integrate_unit(const Function& f) {
  constexpr int capacity = 400;
  Panel<T> panels[capacity];
  int count = 0;
  // An even number of panels, so that no point lands on the middle, where integrands like to be 0/0.
  for (; count < 6; ++count)
    panels[count] = kronrod(f, number<T>(count) / T(6), number<T>(count + 1) / T(6));
  T best = not_a_number<T>();
  T best_error = infinity<T>();
  for (;; ++count) {
    Panel<T> total{T(0), T(1), T(0), T(0), T(0)};
    Panel<T>* worst = panels;
    for (Panel<T>* panel = panels; panel != panels + count; ++panel) {
      total.value = total.value + panel->value;
      total.error = total.error + panel->error;
      total.magnitude = total.magnitude + panel->magnitude;
      worst = panel->error > worst->error ? panel : worst;
    }
    if (total.error <= T(200) * epsilon<T>() * total.magnitude && total.magnitude < infinity<T>())
      return total.value;
    if (total.error < best_error && total.error <= sqrt(epsilon<T>()) * total.magnitude) {
      best = total.value;
      best_error = total.error;
    }
    if (count == capacity || !(total.error < infinity<T>()))
      return best;
    const T middle = (worst->from + worst->to) / T(2);
    panels[count] = kronrod(f, middle, worst->to);
    *worst = kronrod(f, worst->from, middle);
  }
}

template <class T, class Function> T integrate(const T& from, const T& to, const Function& f) {
  const T endless = infinity<T>();
  if (!(from <= to))
    return to < from ? -integrate(to, from, f) : not_a_number<T>();
  if (from == to && (Traits<T>::builtin || abs(to) == endless))
    return T(0);
  // A long range is sampled on a logarithmic scale, so that what happens near 0 is seen.
  const bool is_long = to - from > T(16);
  const T low = is_long ? fluxion::asinh(from) : from;
  const T high = is_long ? fluxion::asinh(to) : to;
  return integrate_unit<T>([&](const T& t) {
    // Flat at both ends, which tames a singularity there.
    const T done = t * t * (T(3) - T(2) * t);
    const T left = (T(1) - t) * (T(1) - t) * (T(1) + T(2) * t);
    const T speed = T(6) * t * (T(1) - t);
    if (from == -endless || to == endless) {
      const T rising = to == endless ? T(1) / left : T(0);
      const T falling = from == -endless ? T(1) / done : T(0);
      const T origin = to != endless ? to : from != -endless ? from : T(0);
      return f(origin + done * rising - left * falling) * (rising * rising + falling * falling) * speed;
    }
    const T u = t < T(0.5) ? low + (high - low) * done : high - (high - low) * left;
    const T height = is_long ? f((expm1(u) - expm1(-u)) / T(2)) * (exp(u) + exp(-u)) / T(2) : f(u);
    return height * (high - low) * speed;
  });
}

} // namespace fluxion
