#include "runtime/value/builtins/complex_plane.hpp"

#include "runtime/expr/functions/complex_plane.hpp"

namespace flx {

List<Builtin> complex_plane_builtins() {
  static const auto& builtins = *[] {
    auto* all = new std::vector<Builtin>;
    for (const Function* function : fn::complex_plane()) {
      const auto count = static_cast<std::size_t>(function->arity);
      if (std::string_view(function->name).starts_with("complex_"))
        all->push_back({.name = function->name, .arity = {count, count}, .function = function});
    }
    return all;
  }();
  return builtins;
}

} // namespace flx
