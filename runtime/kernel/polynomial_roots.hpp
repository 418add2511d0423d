#pragma once

#include "runtime/kernel/root_finding.hpp"

namespace fluxion {

// Beyond 1 it is divided by the size of the highest power, so that it cannot overflow.
template <class T> T scaled_polynomial(const T* c, size_t degree, const T& x) {
  const bool is_far = abs(x) > T(1);
  T value = T(0);
  for (size_t i = 0; i <= degree; ++i)
    value = is_far ? value / x + c[i] : value * x + c[degree - i];
  return is_far && x < T(0) && degree % 2 == 1 ? -value : value;
}

// The distinct real roots in rising order. A polynomial is monotonic between the roots of its derivative,
// and has a multiple root at one of those if rounding alone may have kept it from being 0 there.
template <class T, size_t Size> struct RealRoots {
  T roots[Size + 1] = {};
  size_t count = 0;
  bool is_known = true;

  explicit RealRoots(const T (&coefficients)[Size]) {
    size_t degree = Size - 1;
    while (degree > 0 && coefficients[degree] == T(0))
      --degree;
    for (const T& c : coefficients)
      is_known = is_known && abs(c) < infinity<T>() && coefficients[degree] != T(0);
    for (size_t order = degree; is_known && order-- > 0;) {
      T c[Size] = {};
      T binomial = T(1);
      for (size_t i = 0; i + order <= degree; ++i) {
        c[i] = coefficients[i + order] * binomial;
        binomial = binomial * number<T>(i + order + 1) / number<T>(i + 1);
      }
      integrate(c, degree - order);
    }
  }

  // From the roots of the derivative to those of the polynomial.
  void integrate(const T (&c)[Size], size_t degree) {
    const auto f = [&](const T& x) { return scaled_polynomial(c, degree, x); };
    // A cut at 0 makes a root there exact.
    T cuts[Size + 2] = {};
    size_t cut_count = 0;
    for (size_t i = 0; i < count && roots[i] < T(0); ++i)
      cuts[cut_count++] = roots[i];
    cuts[cut_count++] = T(0);
    for (size_t i = 0; i < count; ++i)
      if (roots[i] > T(0))
        cuts[cut_count++] = roots[i];
    T sizes[Size] = {};
    for (size_t i = 0; i <= degree; ++i)
      sizes[i] = abs(c[i]);

    count = 0;
    const auto add = [&](const T& root) {
      is_known = is_known && is_number(root) && count < degree;
      if (is_known)
        roots[count++] = polished(c, degree, root);
    };
    Sample<T> last{-infinity<T>(), degree % 2 == 0 ? c[degree] : -c[degree]};
    for (size_t i = 0; i <= cut_count; ++i) {
      Sample<T> next{infinity<T>(), c[degree]};
      if (i < cut_count) {
        const T noise = number<T>(degree) * epsilon<T>() * scaled_polynomial(sizes, degree, T(abs(cuts[i])));
        next = {cuts[i], abs(f(cuts[i])) <= noise ? T(0) : f(cuts[i])};
      }
      if (next.y == T(0) && last.y != T(0))
        add(next.x);
      else if (last.y != T(0) && (last.y < T(0)) != (next.y < T(0)))
        add(i == 0           ? root_towards(f, next, last.x)
            : i == cut_count ? root_towards(f, last, next.x)
                             : narrow_root(f, last, next));
      last = next;
    }
  }

  // Newton's steps leave a simple root as it is and give a dual number its derivatives.
  static T polished([[maybe_unused]] const T (&c)[Size], [[maybe_unused]] size_t degree, T root) {
    if constexpr (!Traits<T>::builtin)
      for (int turn = 0; turn < 2; ++turn) {
        T value = T(0);
        T slope = T(0);
        for (size_t i = degree + 1; i-- > 0;) {
          slope = slope * root + value;
          value = value * root + c[i];
        }
        if (slope != T(0) && abs(value) <= T(1024) * epsilon<T>() * abs(slope * root))
          root = root - value / slope;
      }
    return root;
  }
};

// The real root that `rank` distinct ones precede, or NaN. The coefficients are by rising degree.
template <class T, class... Coefficients> T ranked_root(const T& rank, const Coefficients&... coefficients) {
  const RealRoots<T, sizeof...(Coefficients)> found({T(coefficients)...});
  for (size_t i = 0; found.is_known && i < found.count; ++i)
    if (number<T>(i) == rank)
      return found.roots[i];
  return not_a_number<T>();
}

template <class T, class... Coefficients> T root_count(const T& constant, const Coefficients&... others) {
  const RealRoots<T, sizeof...(Coefficients) + 1> found({constant, T(others)...});
  return found.is_known ? number<T>(found.count) : not_a_number<T>();
}

} // namespace fluxion
