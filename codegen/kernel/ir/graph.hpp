#pragma once

// The kernel IR: a typed, hash-consed graph of pure operations on scalars. Any node may be evaluated
// at any time, since what could fail to end (a loop, a recursive call) takes an `enabled` operand.
// Branches are therefore only an optimisation, made by the printer.

#include "runtime/number/rational.hpp"

#include <cmath>
#include <cstddef>
#include <deque>
#include <memory>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <vector>

namespace flx::kernel {

enum class Type : unsigned char { Real, Integer, Boolean, Tuple };

enum class Op : unsigned char {
  Constant,
  Undefined, ///< NaN.
  Infinity,
  WholeLimit, ///< Whole numbers below it are exact in the type that is computed in.
  Variable,
  ToReal,
  Negate,
  Add,
  Subtract,
  Multiply,
  Divide, ///< NaN when the divisor is zero.
  Power,  ///< To the constant `value`, a multiple of one half.
  Less,
  LessEqual,
  Equal,
  IsNumber,
  Not,
  And,
  Or,
  Select, ///< Condition, then, else.
  /// A derivative: by the chain rule, by series, whether the point is singular, and whether the first then
  /// fails. The passes make selects of it.
  Mended,
  Pick,   ///< An index, then the cells to pick from. NaN when there is no such cell.
  Apply,  ///< Of `primitive`.
  Call,   ///< Of `routine`: `enabled`, then the arguments. Its results mean nothing unless enabled.
  Result, ///< Number `index` of a tuple.
};

/// What is known of a value whenever it is not NaN.
enum class Sign : unsigned char { Unknown, NonNegative, Positive };

/// Whether a value is computed from whole numbers alone. Unlike `whole`, it proves nothing: `2^n` is Whole.
enum class Counting : unsigned char { No, Fraction, Whole };

class Graph;
struct NodeData;
struct Primitive;
struct Routine;

/// A handle. Two nodes are equal when they are the same computation.
class Node {
public:
  Node() = default;
  explicit Node(const NodeData* data) : data_(data) {}

  const NodeData* operator->() const { return data_; }
  explicit operator bool() const { return data_ != nullptr; }
  bool operator==(const Node&) const = default;
  /// Operands come before their users.
  bool operator<(const Node& other) const;
  Node operator[](std::size_t operand) const;
  bool is(Op op) const;
  Graph& graph() const;

private:
  const NodeData* data_ = nullptr;
};

using Nodes = std::vector<Node>;

struct NodeData {
  Op op;
  Type type;
  Nodes operands;
  Rational value;
  std::size_t index = 0;
  const Primitive* primitive = nullptr;
  Routine* routine = nullptr;

  Graph* graph = nullptr;
  std::size_t id = 0;
  Sign sign = Sign::Unknown;
  bool whole = false;
  /// Whether it can be NaN though all parameters are numbers.
  bool may_fail = false;
  Counting counting = Counting::No;
  /// A size that it is not expected to pass.
  double bound = HUGE_VAL;
  /// Made by differentiation, so that no author chose the order of its terms.
  bool derived = false;
  /// The last walk that reached it.
  mutable std::size_t walk = 0;
};

inline bool Node::operator<(const Node& other) const { return data_->id < other->id; }
inline Node Node::operator[](std::size_t operand) const { return data_->operands[operand]; }
inline bool Node::is(Op op) const { return data_->op == op; }
inline Graph& Node::graph() const { return *data_->graph; }

struct NodeHash {
  std::size_t operator()(Node node) const { return node->id; }
};
template <class Value> using NodeMap = std::unordered_map<Node, Value, NodeHash>;

/// A part of the graph that runs many times. It reads nothing but its own variables.
struct Routine {
  enum class Kind : unsigned char {
    Function, ///< Recursive; all others are inlined. Gives `outputs`.
    Loop,     ///< Sets `locals` to `initial`, then to `outputs` while `condition` holds, and gives them.
    Integral, ///< Of outputs[0] over locals[0], between the first two parameters.
    Root,     ///< The locals[0] between the first two parameters at which outputs[0] is zero.
    /// The Jacobian of `outputs`, row by row, by series. The first parameters hold the outputs' values, and
    /// the next `varied` are the variables.
    Slopes,
  };

  Kind kind;
  std::string name;
  Nodes parameters;
  Nodes locals;
  Nodes outputs;
  Nodes initial;
  Node condition;
  Node counter; ///< The steps that a loop has made.
  std::size_t varied = 0;
  /// Those of a recursive function's results.
  std::vector<Counting> countings;
  /// A routine of the same parameters whose results are the first results of this one.
  Routine* extends = nullptr;
  /// The extensions by derivatives, with the parameters that each differentiates by.
  std::vector<std::pair<std::vector<std::size_t>, Routine*>> extensions;
  /// In an extension: for each extended result and each such parameter, the results that hold the
  /// derivative and its guard.
  struct Slot {
    int value = -1; ///< None: the derivative is zero.
    int guard = -1; ///< None: it always counts.
  };
  std::vector<std::vector<Slot>> derivatives;

  /// Whether it is written as a function of its own, and not where it is called.
  bool is_function() const { return kind == Kind::Function || kind == Kind::Slopes; }
};

/// A function has no numeric form. The message completes "it has no numeric form: ...".
class NoNumericForm : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// Owns nodes and routines. Build nodes with the functions of build.hpp.
class Graph {
public:
  Graph() = default;
  Graph(const Graph&) = delete;
  Graph& operator=(const Graph&) = delete;

  Node constant(const Rational& value, Type type = Type::Real);
  Node boolean(bool value) { return constant(value ? 1 : 0, Type::Boolean); }
  Node undefined() { return intern({Op::Undefined, Type::Real}); }
  Node infinity() { return intern({Op::Infinity, Type::Real}); }
  Node whole_limit() { return intern({Op::WholeLimit, Type::Real}); }
  /// Differs from every other variable.
  Node variable(Type type, const std::string& name, Sign sign = Sign::Unknown, bool whole = false);
  /// A variable that can hold what `model` can.
  Node variable_like(Node model);
  /// A variable that may hold NaN, as the state of a loop does.
  Node state(Type type, const std::string& name, Counting counting = Counting::No);
  /// The number of steps that a loop has made.
  Node counter();
  /// A function that lives as long as the graph.
  const Primitive& keep(Primitive function);
  Routine& routine(Routine::Kind kind, const std::string& name);

  Node intern(NodeData data);
  Node find(const NodeData& data) const;
  std::size_t size() const { return nodes_.size(); }

  /// A number that no node has as its `walk` yet.
  std::size_t begin_walk() { return ++walks_; }

  /// The first name given to a node stays.
  void name(Node node, const std::string& name);
  /// Empty when it has none.
  const std::string& name_of(Node node) const;

  /// Sets `derived` on the nodes made during its life.
  class Deriving {
  public:
    Deriving(Graph& graph, bool derived) : graph_(graph), before_(graph.deriving_) {
      graph.deriving_ = derived;
    }
    ~Deriving() { graph_.deriving_ = before_; }
    Deriving(const Deriving&) = delete;
    Deriving& operator=(const Deriving&) = delete;

  private:
    Graph& graph_;
    bool before_;
  };

  /// What `domain_of` has found so far.
  NodeMap<Nodes> domains;

private:
  Node store(NodeData data);

  std::deque<NodeData> nodes_;
  std::deque<Routine> routines_;
  std::vector<std::shared_ptr<const Primitive>> primitives_;
  std::unordered_multimap<std::uint64_t, Node> by_hash_;
  NodeMap<std::string> names_;
  std::size_t walks_ = 0;
  bool deriving_ = false;
};

} // namespace flx::kernel
