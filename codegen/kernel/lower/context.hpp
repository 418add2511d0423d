#pragma once

#include "codegen/kernel/lower/operators.hpp"
#include "runtime/support/function_ref.hpp"

#include <deque>
#include <utility>

namespace flx::kernel {

/// Sets a variable for the life of the object.
template <class Value> class Temporarily {
public:
  Temporarily(Value& variable, Value value)
      : variable_(variable), before_(std::exchange(variable, std::move(value))) {}
  ~Temporarily() { variable_ = std::move(before_); }
  Temporarily(const Temporarily&) = delete;
  Temporarily& operator=(const Temporarily&) = delete;

private:
  Value& variable_;
  Value before_;
};

/// The graph with the extensions' functions that its nodes point to.
struct Workspace : Graph {
  std::deque<Primitive> extensions;
};

/// Where in a function the lowering is, and the constructs whose parts are evaluated only sometimes or many
/// times.
class Context {
public:
  explicit Context(Workspace& workspace) : graph(workspace) {}

  Workspace& graph;
  /// The condition under which this place is reached, within its routine.
  Node path = graph.boolean(true);
  ZeroToZero zero_to_zero = ZeroToZero::Undefined;
  /// Whether roots and powers of real numbers may be imaginary, as in a function declared `-> dC`.
  bool has_imaginary_roots = false;
  /// Whether one was taken as real that could have been.
  bool has_real_roots = false;
  /// How many calls were made so far. What was lowered without one holds on any path.
  std::size_t calls = 0;
  /// More accurate forms of nodes. They are put in last, so that derivatives are taken of the plain ones.
  NodeMap<Node> refinements;

  using Work = FunctionRef<Numeric()>;
  Numeric under(Node condition, Work work);
  Numeric branch(Truth condition, Work then, Work otherwise);
  Truth both(Truth first, Work second);
  Truth either(Truth first, Work second);

  /// `while (condition(state, steps)) state = step(state, steps)`. The state widens to what a step gives,
  /// and its `countings`, at first those of `initial`, narrow to it.
  Numeric loop(const Numeric& initial, const std::string& name,
               FunctionRef<Truth(const Numeric&, Node)> condition,
               FunctionRef<Numeric(const Numeric&, Node)> step, std::vector<Counting> countings = {});
  /// Makes `count` steps. Undefined unless that is a whole number; none when it is negative.
  Numeric repeat(Node count, const Numeric& initial, const std::string& name,
                 FunctionRef<Numeric(const Numeric&, Node)> step);
  enum class Join : bool { Sum, Product };
  Numeric accumulate(Join join, Node from, Node to, FunctionRef<Numeric(Node)> term);

  Numeric integral(Node from, Node to, const std::string& variable, FunctionRef<Numeric(Node)> integrand);
  /// Where `residual` changes sign between the bounds, which may be infinite.
  Node root(Node low, Node high, const std::string& variable, FunctionRef<Node(Node)> residual);

private:
  Node between_bounds(Routine::Kind kind, Node low, Node high, Node variable, Node formula);
};

} // namespace flx::kernel
