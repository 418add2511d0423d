#pragma once

#include "runtime/print/formula.hpp"

namespace flx {

/// `{head | condition}`.
inline std::string builder_text(const std::string& head, const std::string& condition, Format format) {
  return format == Format::Latex ? "\\left\\{" + head + " \\mid " + condition + "\\right\\}"
                                 : "{" + head + " | " + condition + "}";
}

/// `element in set`.
inline std::string membership_text(const std::string& element, const std::string& set, Format format) {
  return element + (format == Format::Latex ? " \\in " : " in ") + set;
}

/// A name like `wanted` that none of the symbols has.
inline std::string unused_name(const std::string& wanted, Operands symbols) {
  for (int suffix = 0;; ++suffix) {
    std::string name = suffix == 0 ? wanted : wanted + std::to_string(suffix);
    bool taken = false;
    for (const Expr& other : symbols)
      taken |= other.symbol().name == name;
    if (!taken)
      return name;
  }
}

} // namespace flx
