#pragma once

#include "runtime/kernel/core.hpp"

namespace fluxion {

template <class T> struct Sample { T x, y; };

// Narrows a change of sign by secant steps, with a bisection whenever one gains little.
template <class T, class Function> T narrow_root(const Function& f, Sample<T> a, Sample<T> b) {
  const T first_height = abs(a.y) + abs(b.y);
  T wide_height = infinity<T>();
  for (bool bisect = false; a.y != T(0) && b.y != T(0);) {
    const T width = b.x - a.x;
    if (abs(width) > T(4096) * epsilon<T>() * abs(a.x) && abs(width) * epsilon<T>() * epsilon<T>() > T(0))
      wide_height = abs(a.y) + abs(b.y);
    const auto is_inside = [&](const T& x) { return (a.x < x && x < b.x) || (b.x < x && x < a.x); };
    T x = a.x - a.y * (width / (b.y - a.y));
    if (bisect || !is_inside(x))
      x = a.x + width / T(2);
    if (!is_inside(x))
      break;
    const Sample<T> middle{x, f(x)};
    if (!is_number(middle.y))
      return middle.y;
    ((middle.y < T(0)) == (a.y < T(0)) ? a : b) = middle;
    bisect = abs(b.x - a.x) > abs(width) / T(2);
  }
  const Sample<T> best = abs(a.y) < abs(b.y) ? a : b;
  // The sign changes at a pole or a step too, where the heights do not shrink with the bracket.
  const bool shrinks =
      abs(best.y) <= sqrt(epsilon<T>()) * first_height || abs(a.y) + abs(b.y) < wide_height / T(2);
  return shrinks && abs(best.y) <= first_height ? best.x : not_a_number<T>();
}

// Walks from `start` to `end`, which may be infinite or have no value, until the sign changes.
template <class T, class Function> T root_towards(const Function& f, Sample<T> start, T end) {
  for (T stride = T(1);; stride = stride * T(2)) {
    const T outwards = (abs(start.x) + stride) * T(end > start.x ? 1 : -1);
    T x = start.x + (abs(end) == infinity<T>() ? outwards : (end - start.x) / T(2));
    if (x == start.x)
      x = end;
    const Sample<T> next{x, f(x)};
    if (is_number(next.y) && abs(x) < infinity<T>() && (next.y < T(0)) != (start.y < T(0)) && next.y != T(0))
      return narrow_root(f, start, next);
    if (next.y == T(0) && abs(x) < infinity<T>() && (x == end || f(x + (x - start.x) / T(4)) != T(0)))
      return x;
    if (x == end || !(abs(x) < infinity<T>()))
      return not_a_number<T>();
    if (is_number(next.y))
      start = next;
    else
      end = x;
  }
}

// The one zero of `f` between `low` and `high`, or NaN.
template <class T, class Function> T find_root(const T& low, const T& high, const Function& f) {
  if (!is_number(low) || !is_number(high))
    return not_a_number<T>();
  const bool has_low = low > -infinity<T>();
  const bool has_high = high < infinity<T>();
  const T x = has_low && has_high ? low + (high - low) / T(2)
              : has_low           ? low + T(1)
              : has_high          ? high - T(1)
                                  : T(0);
  const Sample<T> start{x, f(x)};
  if (!is_number(start.y))
    return start.y;
  const T step = sqrt(epsilon<T>()) * (has_low && has_high ? high - low : abs(x) + T(1));
  const bool upwards_first = abs(f(x + step)) < abs(start.y);
  T root = start.y == T(0) ? x : root_towards(f, start, upwards_first ? high : low);
  if (!is_number(root))
    root = root_towards(f, start, upwards_first ? low : high);
  if constexpr (!Traits<T>::builtin) {
    // Newton's steps leave the value as it is and give a dual number its derivatives.
    const T nudge = sqrt(epsilon<T>()) * (abs(root) + sqrt(epsilon<T>()));
    for (int turn = 0; turn < 2; ++turn)
      root = root - f(root) * (T(2) * nudge) / (f(root + nudge) - f(root - nudge));
  }
  return root;
}

} // namespace fluxion
