#pragma once

#include "runtime/kernel/hyperbolic.hpp"

namespace fluxion {

// `start`, `middle` and `end` are the integrand there.
template <class T> struct Panel { T from, to, start, end, middle, value, error, magnitude; };

// The 15-point Kronrod rule, with its distance from the 7-point Gauss rule as the error.
template <class T, class Function>
Panel<T> kronrod(const Function& f, const T& from, const T& to, const T& start, const T& end) {
  // A node, its two weights, and its shares in extrapolating to the nearer and the farther end.
  constexpr long double rule[8][5] = {
      {0.99145537112081263920685469752632851664L, 0.02293532201052922496373200805896959199L, 0,
       1.45398373110331241834283455899418018809L, 0.00623852864534028277603830507172090319L},
      {0.94910791234275852452618968404785126240L, 0.06309209262997855329070066318920428667L,
       0.12948496616886969327061143267908201833L, -0.70667399340457376908306186741324417562L,
       -0.01845157704696343012663650052574241757L},
      {0.86486442335976907278971278864092620121L, 0.10479001032225018383987632254151801744L, 0,
       0.42004719972088290488567910998997950954L, 0.03043830953036793298975293338551863702L},
      {0.74153118559939443986386477328078840707L, 0.14065325971552591874518959051023792040L,
       0.27970539148927666790146777142377958249L, -0.29141869591999060068758126498265774025L,
       -0.04325081597817397725619477232047789536L},
      {0.58608723546769113029414483825872959844L, 0.16900472663926790282658342659855028411L, 0,
       0.22117597022489271509272570536085009498L, 0.05771911861891143471534377550863064203L},
      {0.40584515137739716690660641207696146335L, 0.19035057806478540991325640242101368283L,
       0.38183005050511894495036977548897513388L, -0.17457035156224131965062536193256240981L,
       -0.07377897964426245076410486181983266902L},
      {0.20778495500789846760068940377324491348L, 0.20443294007529889241416199923464908472L, 0,
       0.13978343178290837655363032286046197226L, 0.09168729684857096577404168974691913828L},
      {0, 0.20948214108472782801299917489171426370L, 0.41795918367346938775510204081632653061L,
       -0.11292917291898148356184177192374377777L, -0.11292917291898148356184177192374377777L}};
  const T radius = (to - from) / T(2);
  Panel<T> panel{from, to, start, end, T(0), T(0), T(0), T(0)};
  T misses[] = {end, start};
  for (int point = 0; point < 15; ++point) {
    const auto& row = rule[point / 2];
    panel.middle = f(from + radius + radius * number<T>(point % 2 == 0 ? row[0] : -row[0]));
    const T height = radius * panel.middle;
    panel.value = panel.value + number<T>(row[1]) * height;
    panel.error = panel.error + number<T>(row[1] - row[2]) * height;
    panel.magnitude = panel.magnitude + number<T>(row[1]) * abs(height);
    for (int side = 0; side < 2; ++side)
      misses[side] = misses[side] - number<T>(row[3 + (point + side) % 2]) * panel.middle;
  }
  panel.error = abs(panel.error);
  // Neither rule sees a step or a kink between the outermost node and the end.
  for (const T& miss : misses)
    if (abs(miss) < infinity<T>())
      panel.error = panel.error + abs(miss) * radius * number<T>(1 - rule[0][0]);
  return panel;
}

// Over [0, 1], always halving the worst panel. NaN unless half of the digits settle.
template <class T, class Function> T integrate_unit(const Function& f) {
  constexpr int capacity = 400;
  constexpr int most_empty_panels = 96;
  Panel<T> panels[capacity];
  int count = 0;
  // An even number of panels, so that no node lands on the middle, where integrands like to be 0/0.
  for (T start = not_a_number<T>(); count < 6; start = panels[count++].end) {
    const T to = number<T>(count + 1) / T(6);
    panels[count] = kronrod(f, number<T>(count) / T(6), to, start, count < 5 ? f(to) : not_a_number<T>());
  }
  T best = not_a_number<T>();
  T best_error = infinity<T>();
  for (;; ++count) {
    T value = T(0);
    T error = T(0);
    T magnitude = T(0);
    Panel<T>* worst = panels;
    Panel<T>* widest = panels;
    Panel<T>* last = panels;
    for (Panel<T>* panel = panels; panel != panels + count; ++panel) {
      value = value + panel->value;
      error = error + panel->error;
      magnitude = magnitude + panel->magnitude;
      worst = panel->error > worst->error ? panel : worst;
      widest = panel->to - panel->from > widest->to - widest->from ? panel : widest;
      last = panel->to > last->to ? panel : last;
    }
    // Where all is zero so far, a narrow pulse or a steep tail at an end may still hide.
    if (magnitude == T(0) && error == T(0) && count < most_empty_panels)
      worst = count % 6 == 0 ? panels : count % 6 == 1 ? last : widest;
    else if (error <= T(200) * epsilon<T>() * magnitude && magnitude < infinity<T>())
      return value;
    if (magnitude > T(0) && best_error == T(0))
      best = not_a_number<T>(), best_error = infinity<T>();
    if (error < best_error && error <= sqrt(epsilon<T>()) * magnitude) {
      best = value;
      best_error = error;
    }
    // In a panel of a few numbers, even a pole looks flat.
    const Panel<T> whole = *worst;
    if (count == capacity || !(error < infinity<T>()) ||
        whole.to - whole.from < T(16) * epsilon<T>() * whole.to)
      return best;
    const T middle = whole.from + (whole.to - whole.from) / T(2);
    panels[count] = kronrod(f, middle, whole.to, whole.middle, whole.end);
    *worst = kronrod(f, whole.from, middle, whole.start, whole.middle);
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
