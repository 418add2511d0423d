#pragma once

#include "runtime/kernel/core.hpp"

namespace fluxion {

template <class T, size_t Size> T pick(const T (&cells)[Size], const T& index) {
  if (!(index >= T(0) && index < number<T>(Size) && index == floor(index)))
    return not_a_number<T>();
  if constexpr (Traits<T>::builtin) {
    return cells[static_cast<size_t>(index)];
  } else {
    size_t position = 0;
    while (number<T>(position) < index)
      ++position;
    return cells[position];
  }
}

} // namespace fluxion
