#pragma once

#include "codegen/kernel/print/names.hpp"
#include "codegen/kernel/print/schedule.hpp"
#include "codegen/kernel/print/syntax.hpp"

namespace flx::kernel {

/// The C++ names of the recursive functions that a kernel calls.
using FunctionNames = std::map<const Routine*, std::string>;

/// What the bodies inside one C++ function share.
struct FunctionScope {
  Syntax syntax;
  Names names;
  const FunctionNames& functions;
  /// The variable that keeps track of recursive calls, once one is made.
  std::string calls;
};

/// Writes the statements that compute a graph. Values are written when they are first asked for.
class BodyWriter {
public:
  BodyWriter(FunctionScope& scope, const std::vector<Stage>& stages);

  bool uses(Node variable) const;
  void bind(Node variable, Code code) { codes_[variable] = std::move(code); }
  /// Gives a variable a name of its own for `source`, unless nothing uses it.
  void load(Node variable, const std::string& name, const std::string& source);
  /// Call it before anything of the stage is asked for.
  void begin(std::size_t stage);
  /// An expression for a root, after whatever statements it needs.
  Code code(Node node);
  std::string value(Node node) { return scope_.syntax.value(code(node)); }
  /// Ends the stage: what later ones share with it must be written by now.
  void finish(std::size_t stage);

  void write(const std::string& lines) { text_ += lines; }
  /// The statements that `work` writes, indented.
  std::string nested(FunctionRef<void()> work);
  const std::string& text() const { return text_; }

private:
  std::string name_for(Node node);
  std::string declare(Node node, const Code& code);
  std::vector<Code> operand_codes(Node node, std::size_t first);
  Code write_expression(Node node);
  Code write_result(Node node);
  Texts declare_results(Node tuple, std::size_t count, const std::string& initial);
  void write_primitive(Node node);
  void write_branch(const Branch& branch);
  void write_call(Node call);
  void write_slopes(Node call, const std::vector<Code>& arguments, const std::string& enabled);
  void write_loop(Node call, const std::vector<Code>& arguments, const std::string& enabled);
  std::string lambda(const Routine& routine, const std::vector<Code>& arguments);

  FunctionScope& scope_;
  Schedule schedule_;
  std::vector<Stage> stages_;
  NodeMap<Code> codes_;
  NodeMap<Texts> tuples_;
  NodeMap<std::string> hints_;
  /// On lanes: those that the enclosing loop still runs on.
  std::string running_;
  std::string text_;
};

} // namespace flx::kernel
