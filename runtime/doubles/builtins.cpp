#include "runtime/doubles/builtins.hpp"

#include <stdexcept>

namespace flx::doubles {

const Builtin* find(std::string_view name) {
  for (const List<Builtin> group :
       {arithmetic_builtins(), logic_builtins(), control_builtins(), output_builtins()})
    for (const Builtin& builtin : group)
      if (name == builtin.name)
        return &builtin;
  return nullptr;
}

Value operation(std::string_view name) {
  const Builtin* builtin = find(std::string(prefix).append(name));
  if (builtin == nullptr)
    throw std::logic_error("there is no operation " + std::string(name));
  return function_value(*builtin);
}

} // namespace flx::doubles
