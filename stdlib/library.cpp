#include "stdlib/library.hpp"

#include "frontend/extension/native_context.hpp"
#include "stdlib/native/contexts.hpp"
#include "stdlib/primitives/primitives.hpp"

namespace flx::stdlib {
namespace {

struct NativePart {
  std::string_view name;
  fluxion_extension extension;
  frontend::NativeContext* context = nullptr;
};

frontend::NativeContext* native_part(const std::string& name) {
  static NativePart parts[] = {{"Calculus", fluxion::extension<define_calculus>()},
                               {"LinearAlgebra", fluxion::extension<define_linear_algebra>()},
                               {"Numbers", fluxion::extension<define_numbers>()},
                               {"Steps", fluxion::extension<define_steps>()},
                               {"Test", fluxion::extension<define_test>()}};
  for (NativePart& part : parts) {
    if (part.name != name)
      continue;
    if (part.context == nullptr)
      part.context = &frontend::NativeContext::make(name, part.extension, primitives());
    return part.context;
  }
  return nullptr;
}

} // namespace

frontend::Library library_in(const std::string& home) {
  return {home.empty() ? "" : home + "/library", native_part};
}

} // namespace flx::stdlib
