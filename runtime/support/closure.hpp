#pragma once

#include "runtime/support/counted.hpp"

namespace flx {

template <class Signature> class Closure;

/// A shared, immutable callable: std::function without its header.
template <class Result, class... Arguments> class Closure<Result(Arguments...)> {
public:
  Closure() = default;
  template <class Callable> Closure(const Callable& callable) : target_(new Holder<Callable>(callable)) {}

  Result operator()(Arguments... arguments) const { return target_->run(arguments...); }
  explicit operator bool() const { return static_cast<bool>(target_); }

private:
  struct Target : Counted {
    virtual Result run(Arguments...) const = 0;
  };

  template <class Callable> struct Holder final : Target {
    explicit Holder(const Callable& given) : callable(given) {}
    Result run(Arguments... arguments) const override { return callable(arguments...); }
    Callable callable;
  };

  Ref<Target> target_;
};

} // namespace flx
