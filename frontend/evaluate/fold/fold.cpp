#include "frontend/evaluate/fold/fold.hpp"

#include "frontend/evaluate/fold/reify.hpp"
#include "frontend/evaluate/fold/resolve_calls.hpp"
#include "frontend/tree/walk.hpp"
#include "runtime/support/hook.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::frontend {
namespace {

/// A line that takes more is left to run time.
constexpr std::uint64_t folding_steps = 10'000'000;

bool calls_algebra(const Statement& statement) {
  bool calls = statement.kind == StatementKind::Solve;
  for_each_node(statement, [&](const Node& node) { calls |= needs_algebra(node); });
  return calls;
}

class Folder {
public:
  Folder(Program& program, Evaluator& evaluator, FoldScope scope, Format format)
      : program_(program), evaluator_(evaluator), scope_(scope), format_(format), tainted_(program),
        unknown_(tainted_) {
    for (const Statement& statement : program.statements)
      if (calls_algebra(statement))
        tainted_.mark_targets(statement);
    for (const GlobalName* exported : program.main().exports)
      required_.add(*exported);
    for (const Statement& statement : program.statements)
      if (scope != FoldScope::ExportsOnly && statement.kind != StatementKind::Define && is_tainted(statement))
        required_.add(statement);
  }

  Folding fold_all(Diagnostics& diagnostics) {
    for (Statement& statement : program_.statements)
      fold_statement(statement);
    resolve_exported_calls(program_, evaluator_, tainted_, folding_, diagnostics);
    Reach exported;
    for (const GlobalName* name : program_.main().exports)
      exported.add(*name);
    for (const auto& [statement, value] : unportable_)
      if (exported.has_target_of(*statement) && !replace_by_formula(*statement, value) &&
          calls_algebra(*statement))
        diagnostics.error(statement->span,
                          "an export needs this value, but it has no closed form and no numeric method");
    return std::move(folding_);
  }

private:
  bool is_tainted(const Statement& statement) const {
    return calls_algebra(statement) || tainted_.is_read_by(statement);
  }

  void fold_statement(Statement& statement) {
    const bool for_others = required_.has_target_of(statement);
    if (scope_ == FoldScope::ExportsOnly && !for_others)
      return;
    if (statement.kind == StatementKind::Define) {
      run_statement(statement, evaluator_, format_, limits().work);
      return;
    }
    const bool tainted = is_tainted(statement);
    const bool must = for_others || (tainted && !unknown_.is_read_by(statement));
    if (!must && unknown_.is_read_by(statement))
      return unknown_.mark_targets(statement);
    const std::uint64_t answers = algebra_answers;
    FoldedStatement folded{run_statement(statement, evaluator_, format_,
                                         must ? limits().work : std::min(folding_steps, limits().work))};
    const bool used_algebra = tainted || algebra_answers != answers;
    if (folded.report.passed_limit && !must)
      return unknown_.mark_targets(statement);
    if (!used_algebra && scope_ == FoldScope::AlgebraOnly)
      return;

    std::vector<Value> values;
    values.reserve(statement.targets.size());
    for (const GlobalName* target : statement.targets)
      values.push_back(evaluator_.global(*target).or_symbol());
    if (std::all_of(values.begin(), values.end(), is_portable)) {
      folded.values = std::move(values);
    } else if (used_algebra) {
      tainted_.mark_targets(statement);
      unportable_.emplace_back(&statement, values.front());
    } else {
      return;
    }
    // Only the text is wanted from here on.
    folded.report.value = 0;
    folding_.statements.emplace(&statement, std::move(folded));
  }

  bool replace_by_formula(Statement& statement, const Value& value) {
    const Node* formula = nullptr;
    const auto make = [&] {
      formula =
          statement.targets.size() == 1 ? reify(value, {}, statement.span, statement, program_) : nullptr;
      return Value();
    };
    run_line(0, make, Showing::ErrorsOnly, Format::Text, limits().work);
    if (formula != nullptr) {
      statement.node = formula;
      statement.kind = StatementKind::Assign;
    }
    return formula != nullptr;
  }

  Program& program_;
  Evaluator& evaluator_;
  FoldScope scope_;
  Format format_;
  Dependents tainted_; ///< What leads to compile-time algebra.
  Dependents unknown_; ///< What was left to run time.
  Reach required_;     ///< What must be computed now, whatever it costs.
  Folding folding_;
  std::vector<std::pair<Statement*, Value>> unportable_;
};

} // namespace

Folding fold(Program& program, Evaluator& evaluator, FoldScope scope, Format format,
             Diagnostics& diagnostics) {
  return Folder(program, evaluator, scope, format).fold_all(diagnostics);
}

} // namespace flx::frontend
