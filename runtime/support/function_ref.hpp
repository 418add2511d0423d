#pragma once

namespace flx {

template <class Signature> class FunctionRef;

/// A callable that is borrowed for the length of a call: no allocation and no <functional>.
template <class Result, class... Arguments> class FunctionRef<Result(Arguments...)> {
public:
  template <class Callable>
  FunctionRef(const Callable& callable)
      : callable_(&callable), invoke_([](const void* stored, Arguments... arguments) -> Result {
          return (*static_cast<const Callable*>(stored))(static_cast<Arguments&&>(arguments)...);
        }) {}

  FunctionRef(Result (&function)(Arguments...))
      : callable_(reinterpret_cast<const void*>(&function)),
        invoke_([](const void* stored, Arguments... arguments) -> Result {
          using Pointer = Result (*)(Arguments...);
          return reinterpret_cast<Pointer>(const_cast<void*>(stored))(static_cast<Arguments&&>(arguments)...);
        }) {}

  Result operator()(Arguments... arguments) const {
    return invoke_(callable_, static_cast<Arguments&&>(arguments)...);
  }

private:
  const void* callable_;
  Result (*invoke_)(const void*, Arguments...);
};

} // namespace flx
