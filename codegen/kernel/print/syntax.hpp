#pragma once

// How single operations are written, for one point or for SIMD lanes.

#include "codegen/kernel/ir/graph.hpp"
#include "codegen/kernel/print/helpers.hpp"
#include "codegen/kernel/print/text.hpp"

namespace flx::kernel {

enum class Precedence : unsigned char { Conditional, Logical, Comparison, Sum, Product, Unary, Primary };

/// An expression of C++.
struct Code {
  std::string text;
  Precedence precedence = Precedence::Primary;
  /// On lanes: one number for all of them, which operators spread by themselves and functions do not.
  bool is_uniform = false;

  std::string within(Precedence context) const { return precedence < context ? "(" + text + ")" : text; }
};

struct Dialect {
  bool on_lanes = false;
  /// For an executable: `T` is double, and there is no standard header.
  bool is_bare = false;

  bool has_integers() const { return !on_lanes; }
};

/// Writes the operations of one C++ function, and notes what they need.
class Syntax {
public:
  Syntax(Dialect dialect, Helpers& helpers) : dialect_(dialect), helpers_(helpers) {}

  Dialect dialect() const { return dialect_; }
  void need(const std::string& helper) { helpers_.need(helper); }
  std::string type(Type type) const;
  Code not_a_number() const;
  /// As a full value of its type.
  std::string value(const Code& code) const;
  Code conditional(const Code& condition, const Code& then, const Code& otherwise) const;
  /// Whether it is written as one expression.
  bool is_expression(Node node) const;
  Code expression(Node node, const std::vector<Code>& operands);
  /// A primitive that is not an expression, as statements that set the declared `results`.
  std::string statements(Node node, const std::vector<Code>& operands, const Texts& results);
  /// The lines that must open the function.
  std::string declarations() const;

private:
  Code constant(Node node) const;
  Code binary(const Code& left, const char* symbol, const Code& right, Precedence precedence) const;
  Code call(const std::string& function, const std::vector<Code>& operands) const;
  Code except(const Code& operand, int pole) const;
  std::vector<Code> guarded_operands(Node node, std::vector<Code> operands) const;
  Code applied(Node node, const std::vector<Code>& operands);
  std::string scalar_call(const Primitive& function, const Texts& operands);

  Dialect dialect_;
  Helpers& helpers_;
  std::set<std::string> library_functions_;
};

/// The names that functions' bodies use for themselves.
const Texts& names_used_by_bodies();

} // namespace flx::kernel
