#pragma once

#include "runtime/kernel/core.hpp"

namespace fluxion {

#ifndef FLUXION_MAX_DEPTH
#define FLUXION_MAX_DEPTH 10000
#endif

// Counts recursive calls, and remembers the latest in a table of `Width` numbers a call, so that a rule like
// Fibonacci's takes linear time. A key is the function's number and its arguments.
template <class T, size_t Width> class Calls {
public:
  // Whether the results are set: from memory, or to NaN when the call is too deep.
  template <size_t Keys, size_t Results> bool answer(const T (&key)[Keys], T* const (&results)[Results]) {
    if constexpr (slots > 1) {
      const size_t slot = slot_of(key);
      bool is_known = is_filled_[slot];
      for (size_t k = 0; k < Keys && is_known; ++k)
        is_known = table_[slot][k] == key[k];
      for (size_t k = 0; k < Results && is_known; ++k)
        *results[k] = table_[slot][Keys + k];
      if (is_known)
        return true;
    }
    if (++depth_ <= deepest)
      return false;
    // All later calls fail too, so that endless recursion that branches ends at once.
    depth_ = 2 * FLUXION_MAX_DEPTH + 1;
    for (T* result : results)
      *result = not_a_number<T>();
    return true;
  }

  template <size_t Keys, size_t Results>
  void finish([[maybe_unused]] const T (&key)[Keys], [[maybe_unused]] const T (&results)[Results]) {
    --depth_;
    if constexpr (slots > 1) {
      const size_t slot = slot_of(key);
      is_filled_[slot] = true;
      for (size_t k = 0; k < Keys + Results; ++k)
        table_[slot][k] = k < Keys ? key[k] : results[k - Keys];
    }
  }

private:
  // A series takes far more of the stack than a number.
  static constexpr int deepest = FLUXION_MAX_DEPTH >> (5 * nesting<T>);
  // Dual numbers compare equal when only their values are, so they are not remembered.
  static constexpr size_t slots = Traits<T>::builtin && Width > 0 && Width < 512 ? 4096 / Width : 1;

  template <size_t Keys> static size_t slot_of(const T (&key)[Keys]) {
    unsigned long long hash = 0;
    for (const T& part : key)
      hash = (hash + (abs(part) < T(1e12) ? static_cast<unsigned long long>(abs(part) * T(4096)) : 0) + 1) *
             0x9e3779b97f4a7c15ULL;
    return static_cast<size_t>((hash >> 32) % slots);
  }

  int depth_ = 0;
  bool is_filled_[slots] = {};
  T table_[slots][slots > 1 ? Width : 1];
};

} // namespace fluxion
