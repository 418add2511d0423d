#pragma once

#include "frontend/tree/program.hpp"
#include "runtime/value/definitions.hpp"

namespace flx::frontend {

/// The values of a statement's locals, by slot.
using Frame = std::vector<Value>;

/// Runs the core tree on the runtime's operators, and holds the program's globals. The functions and rules
/// that it makes refer to it and to the program, so both must outlive them.
class Evaluator {
public:
  explicit Evaluator(const Program& program) : program_(program) {}
  ~Evaluator();
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  /// Carries out a statement, and gives its value: what it prints, or assigns. Throws LimitExceeded.
  Value execute(const Statement& statement);
  Value evaluate(const Node& node, Frame& frame);

  Global& global(const GlobalName& name);
  /// Undefined if it is unbound.
  Value value_of(const GlobalName& name) { return global(name).or_error(); }
  const Program& program() const { return program_; }

  /// Calls `observer` with each error literal as it is given its place.
  void observe_errors(Closure<void(const Value&)> observer) { observer_ = std::move(observer); }

private:
  Value compute(const Node& node, Frame& frame);
  std::vector<Value> evaluate_each(List<const Node*> nodes, Frame& frame);
  Body body_of(const Node* node, const std::vector<const Local*>& parameters, const Frame& frame);
  Value chain(const Node& node, Frame& frame);
  Value function(const Node& node, Frame& frame);
  Value builder(const Node& node, Frame& frame);
  Value subject_of(const Node& node, Frame& frame);
  Value placed(const Value& value, Span span) const;
  void define(const Statement& clause);

  const Program& program_;
  std::deque<Global> globals_;
  Closure<void(const Value&)> observer_;
};

} // namespace flx::frontend
