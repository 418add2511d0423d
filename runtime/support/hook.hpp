#pragma once

#include <cstdint>

namespace flx {

/// How often compile-time algebra has answered. A line that moves this cannot be left to an executable.
inline std::uint64_t algebra_answers = 0;

template <class Signature> class Hook;

/// A question that the runtime puts to compile-time algebra when its own methods give up. The result is
/// an optional, which is empty in an executable, where nothing is installed.
template <class Result, class... Arguments> class Hook<Result(Arguments...)> {
public:
  void install(Result (*answer)(Arguments...)) { answer_ = answer; }

  Result operator()(Arguments... arguments) const {
    if (answer_ == nullptr)
      return {};
    Result result = answer_(arguments...);
    if (result)
      ++algebra_answers;
    return result;
  }

private:
  Result (*answer_)(Arguments...) = nullptr;
};

} // namespace flx
