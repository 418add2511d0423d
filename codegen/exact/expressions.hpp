#pragma once

#include "codegen/exact/block.hpp"
#include "codegen/exact/tables.hpp"
#include "frontend/evaluate/fold/fold.hpp"

namespace flx::exact {

/// Writes the nodes of one statement as calls of the runtime: the same ones that the evaluator makes.
class ExpressionWriter {
public:
  ExpressionWriter(Tables& tables, const frontend::Folding& folding) : tables_(tables), folding_(folding) {}

  Identifiers& identifiers() { return identifiers_; }
  Code write(const frontend::Node& node, Block& block);
  /// A lambda that converts to Body, or `{}` for no node.
  std::string body(const frontend::Node* node, const std::vector<const frontend::Local*>& parameters);
  /// `{a, b}`, with `no_domain()` for each null.
  std::string domains(List<const frontend::Node*> nodes, Block& block);

private:
  std::vector<Code> write_each(List<const frontend::Node*> nodes, Block& block);
  Code unplaced(const frontend::Node& node, Block& block);
  Code constant(const frontend::Node& node, Block& block);
  Code chain(const frontend::Node& node, Block& block);
  Code call(const frontend::Node& node, Block& block);
  Code binder(const frontend::Node& node, Block& block);
  Code subject(const frontend::Node& node, Block& block);
  Code resolved(const frontend::Node& node, Block& block);
  std::string deferred(FunctionRef<Code(Block&)> write_inside);
  std::string deferred(const frontend::Node& node);

  Tables& tables_;
  const frontend::Folding& folding_;
  Identifiers identifiers_;
  std::map<const frontend::Local*, Code> locals_;
};

/// `{"x", "y"}`.
std::string name_list(const std::vector<const frontend::Local*>& locals);

} // namespace flx::exact
