#include "runtime/support/warnings.hpp"

#include <algorithm>
#include <utility>

namespace flx {
namespace {

std::vector<std::string>& pending() {
  static auto& messages = *new std::vector<std::string>;
  return messages;
}

} // namespace

void warn(std::string message) {
  constexpr std::size_t most = 10;
  if (pending().size() < most && std::find(pending().begin(), pending().end(), message) == pending().end())
    pending().push_back(std::move(message));
}

std::vector<std::string> take_warnings() { return std::exchange(pending(), {}); }

} // namespace flx
