#pragma once

#include "algebra/integrate/pipeline.hpp"

namespace flx::integration {

struct NamedMethod {
  std::string_view name;
  Method* method;
};

/// In the order in which they are tried.
List<NamedMethod> methods();

} // namespace flx::integration
