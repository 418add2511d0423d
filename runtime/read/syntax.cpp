#include "runtime/read/syntax.hpp"

#include <algorithm>

namespace flx::grammar {

bool mentions(const Syntax& formula, std::string_view name) {
  if (formula.is(SyntaxKind::Name))
    return ("_" + formula.text + "_").find("_" + std::string(name) + "_") != std::string::npos;
  return !formula.is(SyntaxKind::Member) &&
         std::any_of(formula.children.begin(), formula.children.end(),
                     [&](const Syntax* child) { return mentions(*child, name); });
}

} // namespace flx::grammar
