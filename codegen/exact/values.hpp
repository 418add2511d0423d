#pragma once

#include "codegen/exact/block.hpp"
#include "codegen/exact/tables.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::exact {

/// Writes values that the compiler has, portable ones and built-ins, as code that makes them again. A part
/// that formulas share is made once.
class ValueWriter {
public:
  ValueWriter(Block& block, Tables& tables) : block_(block), tables_(tables) {}

  Code write(const Value& value);

private:
  Code write_formula(const Expr& formula);
  Code write_node(const Expr& node);
  Code write_list(const char* opening, Values values);

  Block& block_;
  Tables& tables_;
  ExprMap uses_;
  ExprMap positions_;
  std::vector<Code> named_;
};

} // namespace flx::exact
