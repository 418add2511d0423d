#include "runtime/support/counted.hpp"

#include <vector>

namespace flx {

// Deep chains wait in a list, so that freeing them needs no deep stack.
void Counted::destroy() const {
  constexpr int deepest = 200;
  static int depth = 0;
  static auto& waiting = *new std::vector<const Counted*>;
  if (depth == deepest) {
    waiting.push_back(this);
    return;
  }
  ++depth;
  delete this;
  while (depth == 1 && !waiting.empty()) {
    const Counted* next = waiting.back();
    waiting.pop_back();
    delete next;
  }
  --depth;
}

} // namespace flx
