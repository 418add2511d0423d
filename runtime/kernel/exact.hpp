#pragma once

#include "runtime/kernel/core.hpp"

namespace fluxion {

// A natural number with room for the whole range of double. A size beyond `capacity` means that it
// overflowed.
struct Natural {
  using Wide = unsigned long long;
  static constexpr int capacity = 36;
  int size = 0;
  unsigned limb[capacity] = {};

  Natural(Wide value = 0) {
    for (; value != 0; value >>= 32)
      limb[size++] = static_cast<unsigned>(value);
  }
  static Natural overflow() {
    Natural result;
    result.size = capacity + 1;
    return result;
  }
  bool fits() const { return size <= capacity; }
  bool bit(int place) const { return (limb[place / 32] >> place % 32 & 1) != 0; }
  Natural& trimmed(int most) {
    for (size = most; size > 0 && limb[size - 1] == 0;)
      --size;
    return *this;
  }

  friend int compare(const Natural& a, const Natural& b) {
    if (a.size != b.size || !a.fits())
      return a.size - b.size;
    for (int k = a.size; k-- > 0;)
      if (a.limb[k] != b.limb[k])
        return a.limb[k] < b.limb[k] ? -1 : 1;
    return 0;
  }

  // Adds b times factor times 2^(32 shift).
  FLUXION_RARE void add(const Natural& b, Wide factor = 1, int shift = 0) {
    const int most = (size > b.size + shift ? size : b.size + shift) + 1;
    if (most > capacity) {
      size = capacity + 1;
      return;
    }
    Wide carry = 0;
    for (int k = shift; k < most; ++k, carry >>= 32) {
      carry += limb[k] + b.limb[k - shift] * factor;
      limb[k] = static_cast<unsigned>(carry);
    }
    trimmed(most);
  }

  // Of one that is no larger.
  void subtract(const Natural& b) {
    Wide borrow = 0;
    for (int k = 0; k < size; ++k) {
      const Wide rest = Wide{limb[k]} - b.limb[k] - borrow;
      limb[k] = static_cast<unsigned>(rest);
      borrow = rest >> 63;
    }
    trimmed(size);
  }

  FLUXION_RARE friend Natural operator*(const Natural& a, const Natural& b) {
    Natural product = a.fits() && b.fits() ? Natural() : overflow();
    for (int k = 0; k < b.size && product.fits(); ++k)
      product.add(a, b.limb[k], k);
    return product;
  }

  // Leaves the remainder, and gives the quotient.
  FLUXION_RARE Natural divide(const Natural& divisor) {
    Natural quotient;
    Natural rest;
    Wide low = 0;
    for (int k = size; divisor.size == 1 && k-- > 0; low %= divisor.limb[0]) {
      low = low << 32 | limb[k];
      quotient.limb[k] = static_cast<unsigned>(low / divisor.limb[0]);
    }
    for (int place = 32 * size; divisor.size > 1 && place-- > 0;) {
      unsigned carry = bit(place) ? 1 : 0;
      for (int k = 0; k <= divisor.size; ++k) {
        const unsigned next = rest.limb[k] >> 31;
        rest.limb[k] = rest.limb[k] << 1 | carry;
        carry = next;
      }
      if (compare(rest.trimmed(divisor.size + 1), divisor) >= 0) {
        rest.subtract(divisor);
        quotient.limb[place / 32] |= 1U << place % 32;
      }
    }
    quotient.trimmed(size);
    *this = divisor.size == 1 ? Natural(low) : rest;
    return quotient;
  }
};

// A fraction, for whole-number arithmetic that outgrows T. It has no value after a division by zero, an
// overflow, or an operand that may have been rounded.
struct Exact {
  bool negative = false;
  Natural top;
  Natural bottom;

  static Exact of(int64_t n) {
    const auto bits = static_cast<Natural::Wide>(n);
    return {n < 0, n < 0 ? 0 - bits : bits, 1};
  }
  template <class T> static Exact from(const T& x) {
    if (!(abs(x) < whole_limit<T>()) || x != floor(x))
      return {};
    if constexpr (Traits<T>::builtin) {
      if (abs(x) < T(9e18))
        return of(static_cast<int64_t>(x));
    }
    const T half = floor(abs(x) / T(2));
    const Exact size = x == T(0) ? of(0) : from(half) * of(2) + of(abs(x) == half + half ? 0 : 1);
    return x < T(0) ? -size : size;
  }

  bool has_value() const {
    return bottom.size > 0 && top.size < Natural::capacity && bottom.size < Natural::capacity;
  }
  bool is_whole() const { return has_value() && compare(bottom, 1) == 0; }
  bool is_natural() const { return is_whole() && (!negative || top.size == 0); }

  template <class T> FLUXION_RARE T rounded() const {
    if (!has_value())
      return not_a_number<T>();
    // Five limbs hold more digits than any T.
    const auto leading = [](const Natural& n) {
      long double sum = 0;
      for (int k = 5; k >= 1; --k)
        sum = sum / 4294967296.0L + (n.size >= k ? n.limb[n.size - k] : 0);
      return sum;
    };
    long double size = leading(top) / leading(bottom);
    for (int k = bottom.size; k != top.size; k += k < top.size ? 1 : -1)
      size = k < top.size ? size * 4294967296.0L : size / 4294967296.0L;
    return number<T>(negative && top.size > 0 ? -size : size);
  }

  friend Exact operator-(const Exact& a) { return {!a.negative, a.top, a.bottom}; }
  friend Exact operator-(const Exact& a, const Exact& b) { return a + -b; }
  FLUXION_RARE friend Exact operator+(const Exact& a, const Exact& b) {
    Exact sum{a.negative, a.top * b.bottom, a.bottom * b.bottom};
    Natural other = b.top * a.bottom;
    if (!sum.has_value() || !other.fits())
      return {};
    if (a.negative == b.negative) {
      sum.top.add(other);
    } else if (compare(sum.top, other) >= 0) {
      sum.top.subtract(other);
    } else {
      other.subtract(sum.top);
      sum = {b.negative, other, sum.bottom};
    }
    return sum.reduced();
  }
  FLUXION_RARE friend Exact operator*(const Exact& a, const Exact& b) {
    return Exact{a.negative != b.negative, a.top * b.top, a.bottom * b.bottom}.reduced();
  }
  friend Exact operator/(const Exact& a, const Exact& b) {
    return b.has_value() ? a * Exact{b.negative, b.bottom, b.top} : Exact{};
  }

  // Enough to recognise a whole number.
  FLUXION_RARE Exact reduced() const {
    if (!has_value() || is_whole())
      return has_value() ? *this : Exact{};
    Natural rest = top;
    const Natural quotient = rest.divide(bottom);
    return rest.size == 0 ? Exact{negative, quotient, 1} : *this;
  }

  friend Exact exact_abs(const Exact& a) { return {false, a.top, a.bottom}; }
  FLUXION_RARE friend Exact exact_floor(const Exact& a) {
    if (!a.has_value())
      return a;
    Natural rest = a.top;
    const Exact whole{a.negative, rest.divide(a.bottom), 1};
    return a.negative && rest.size > 0 ? whole - of(1) : whole;
  }
  // The root if that is whole, and otherwise a number with the same floor. Heron's method.
  FLUXION_RARE friend Exact exact_sqrt(const Exact& a) {
    if (!a.is_natural() || a.top.size == 0)
      return a.is_natural() ? a : Exact{};
    Exact root = exact_pow(of(65536), of(a.top.size));
    for (Exact next = root; next.has_value() && compare(next.top, root.top) <= 0;) {
      root = next;
      next = exact_floor((root + exact_floor(a / root)) / of(2));
      if (compare(next.top, root.top) == 0)
        break;
    }
    return (root * root - a).top.size == 0 ? root : root + of(1) / of(2);
  }
  FLUXION_RARE friend Exact exact_modulo(const Exact& a, const Exact& base) {
    return a - base * exact_floor(a / base);
  }
  FLUXION_RARE friend Exact exact_gcd(const Exact& a, const Exact& b) {
    return !a.is_natural() || !b.is_natural() ? Exact{}
           : b.top.size == 0                  ? a
                                              : exact_gcd(b, exact_modulo(a, b));
  }

  // Given a `base`, these are right only up to a multiple of it, and stay small.
  Exact within(const Exact* base) const {
    return base == nullptr ? *this : is_whole() ? exact_modulo(*this, *base) : Exact{};
  }

  FLUXION_RARE friend Exact exact_pow(const Exact& a, const Exact& exponent, const Exact* base = nullptr) {
    if (!exponent.is_whole() || !a.has_value())
      return {};
    const Exact factor = (exponent.is_natural() ? a : of(1) / a).within(base);
    Exact power = of(1);
    for (int place = 32 * exponent.top.size; place-- > 0 && power.has_value();) {
      power = (power * power).within(base);
      if (exponent.top.bit(place))
        power = (power * factor).within(base);
    }
    return power;
  }
  FLUXION_RARE friend Exact exact_gamma(const Exact& a, const Exact* base = nullptr) {
    constexpr int64_t most_factors = 10'000'000;
    if (!a.is_natural() || a.top.size == 0)
      return {};
    Exact product = of(1);
    for (int64_t k = 2; compare(of(k).top, a.top) < 0 && product.has_value() && product.top.size > 0; ++k)
      product = k < most_factors ? (product * of(k)).within(base) : Exact{};
    return product;
  }
  FLUXION_RARE friend Exact exact_binomial(const Exact& n, const Exact& k) {
    if (!n.has_value() || !k.is_whole())
      return {};
    const Exact count = n.is_natural() && (k + k - n).is_natural() ? n - k : k;
    Exact product = of(count.is_natural() ? 1 : 0);
    for (int64_t j = 1; (count - of(j)).is_natural() && product.has_value(); ++j)
      product = j < 100'000 ? product * (n - of(j - 1)) / of(j) : Exact{};
    return product;
  }
};

inline Exact exactly(int64_t n) { return Exact::of(n); }
template <class T> Exact exactly(const T& x) { return Exact::from(x); }

template <class Dividend> Exact remainder_of(const Exact& base, const Dividend& dividend) {
  return exact_modulo(dividend(base), base);
}

} // namespace fluxion
