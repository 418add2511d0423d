#include "algebra/verify/tape.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/support/math_error.hpp"

namespace flx::verify {
namespace {

class Recorder {
public:
  Recorder(std::vector<Tape::Step>& steps, bool (*primitive)(const Function&))
      : steps_(steps), primitive_(primitive) {}

  std::size_t operator()(const Expr& node) {
    if (const Expr* known = positions_.find(node))
      return static_cast<std::size_t>(*known->to_int());
    const std::size_t position = record(node);
    positions_.set(node, static_cast<std::int64_t>(position));
    return position;
  }

private:
  std::size_t record(const Expr& node) {
    if (node.is_call() && !primitive_(node.function()) && node.function().definition != nullptr)
      return (*this)(definition_of(node));
    std::vector<std::size_t> operands;
    if (!node.is_call() || node.function().binding == Binding::None)
      for (const Expr& operand : node.operands())
        operands.push_back((*this)(operand));
    steps_.push_back({node, std::move(operands)});
    return steps_.size() - 1;
  }

  static Expr definition_of(const Expr& call) {
    try {
      return call.function().definition(application(call));
    } catch (const MathError&) {
      return hold(fn::undefined, {});
    }
  }

  std::vector<Tape::Step>& steps_;
  bool (*primitive_)(const Function&);
  ExprMap positions_;
};

} // namespace

Tape::Tape(const Expr& formula, bool (*primitive)(const Function&)) {
  result = Recorder(steps, primitive)(formula);
}

} // namespace flx::verify
