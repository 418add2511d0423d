#include "frontend/evaluate/run.hpp"

#include "runtime/support/limits.hpp"

namespace flx::frontend {

LineReport run_statement(const Statement& statement, Evaluator& evaluator, Format format,
                         std::uint64_t steps) {
  if (statement.is_introduced && statement.kind == StatementKind::Print)
    return {};
  const bool prints = !statement.is_introduced &&
                      (statement.kind == StatementKind::Print || statement.kind == StatementKind::Solve);
  const Place place = statement.span.place();
  LineReport report = run_line(
      place, [&] { return evaluator.execute(statement); }, prints ? Showing::Value : Showing::ErrorsOnly,
      format, steps);
  if (report.passed_limit && statement.kind == StatementKind::Assign)
    evaluator.global(*statement.targets.front()).assign(report.value, place);
  // An error in another module shows where its value is used.
  return statement.is_introduced ? LineReport{.passed_limit = report.passed_limit} : report;
}

bool run_and_report(const Statement& statement, Evaluator& evaluator, Format format) {
  return write_report(
      run_statement(statement, evaluator, format, limits().work), statement.span.place(),
      [&](Place place) { return evaluator.program().sources.excerpt(Span::of_place(place)); });
}

} // namespace flx::frontend
