#include "embed/session.hpp"

#include "frontend/evaluate/run.hpp"
#include "frontend/tree/walk.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/warnings.hpp"

#include <algorithm>

namespace flx::embed {
namespace {

using namespace frontend;

bool takes_everything(const Statement& clause) {
  return clause.condition == nullptr && std::all_of(clause.domains.begin(), clause.domains.end() - 1,
                                                    [](const Node* domain) { return domain == nullptr; });
}

bool calls_itself(const Statement& clause) {
  bool calls = false;
  for_each_node(clause, [&](const Node& node) { calls |= node.global == clause.targets.front(); });
  return calls;
}

/// Whether the clauses are written for the same arguments.
bool have_same_head(const Statement& a, const Statement& b, const SourceMap& sources) {
  const auto squeezed = [](std::string text) {
    std::erase(text, ' ');
    return text;
  };
  const auto same = [&](const Node* x, const Node* y) {
    return x == nullptr || y == nullptr ? x == y : sources.text(x->span) == sources.text(y->span);
  };
  if (a.condition != nullptr || b.condition != nullptr)
    return squeezed(a.signature) == squeezed(b.signature);
  return std::equal(a.domains.begin(), a.domains.end() - 1, b.domains.begin(), b.domains.end() - 1, same);
}

} // namespace

/// Only the main module changes. Trees are never taken back, as values may still point into them.
struct Session::Snapshot {
  Module main;
  std::size_t module_count;
  std::vector<std::pair<GlobalName, Global>> globals;
};

void forget_interrupt() {
  try {
    spend(0);
  } catch (const Interrupted&) {
    take_warnings();
  }
}

Session::Session(std::vector<std::string> search_path, Library library)
    : loader_(program_, diagnostics_, std::move(search_path), std::move(library)) {}

Session::Snapshot Session::snapshot() {
  Snapshot now{program_.main(), program_.modules.size()};
  for (const auto& [name, global] : program_.main().globals)
    now.globals.emplace_back(*global, evaluator_.global(*global));
  return now;
}

void Session::restore(const Snapshot& before) {
  program_.main() = before.main;
  loader_.forget_modules(before.module_count);
  for (const auto& [name, value] : before.globals) {
    program_.globals[name.index] = name;
    evaluator_.global(name) = value;
  }
  forget_calls();
  take_warnings();
}

Reply Session::evaluate(std::string_view text) {
  const Snapshot before = snapshot();
  Reply reply;
  try {
    read_and_run(text, reply);
  } catch (const Interrupted&) {
    reply.verdict = Verdict::Interrupted;
  } catch (const std::exception& failure) {
    reply.verdict = Verdict::Failed;
    reply.messages += std::string("error: ") + failure.what() + "\n";
  }
  if (reply.verdict != Verdict::Done) {
    reply.value.reset();
    restore(before);
  }
  return reply;
}

void Session::read_and_run(std::string_view text, Reply& reply) {
  const std::size_t first = program_.statements.size();
  diagnostics_ = {};
  loader_.load_main("<input>", text, true);
  reply.messages = diagnostics_.take_text(program_.sources, colour);
  if (diagnostics_.has_errors())
    reply.verdict = Verdict::Invalid;
  for (std::size_t index = first; index < program_.statements.size() && reply.verdict == Verdict::Done;
       ++index)
    if (!run(program_.statements[index], reply))
      reply.verdict = Verdict::Failed;
}

bool Session::run(const Statement& statement, Reply& reply) {

  if (statement.kind == StatementKind::Define && !statement.is_introduced) {
    define(statement);
    reply.value.reset();
    return true;
  }
  const LineReport report = run_statement(statement, evaluator_, format, limits().work);
  const Excerpt line = program_.sources.excerpt(statement.span);
  reply.output += report.output;
  reply.value = statement.is_introduced ? std::nullopt : std::optional(report.value);
  for (const std::string& warning : report.warnings)
    reply.messages += render_diagnostic(Severity::Warning, line, warning, "", colour);
  if (report.failure.empty())
    return true;
  const Excerpt cause = program_.sources.excerpt(Span::of_place(report.failure_place));
  reply.messages += render_diagnostic(Severity::Error, cause, report.failure, "", colour);
  if (cause.text.data() != line.text.data())
    reply.messages += render_diagnostic(Severity::Note, line, "while computing this", "", colour);
  return false;
}

/// Defines the function anew with the clause, in place of those that it replaces and ahead of one that would
/// hide it.
void Session::define(const Statement& clause) {
  GlobalName& function = program_.globals[clause.targets.front()->index];
  const auto own = std::find(function.definitions.begin(), function.definitions.end(), &clause);
  const auto is_unlike = [&](const Statement* other) {
    return other->kind != StatementKind::Define || other->parameters.size() != clause.parameters.size();
  };
  std::vector clauses(std::find_if(std::reverse_iterator(own), function.definitions.rend(), is_unlike).base(),
                      own);
  // A recursive clause keeps the base cases that it needs.
  if (!clauses.empty() && takes_everything(*clauses.back()) && takes_everything(clause) &&
      !calls_itself(clause))
    clauses.clear();
  const auto place = std::find_if(clauses.begin(), clauses.end(), [&](const Statement* other) {
    return have_same_head(*other, clause, program_.sources) || takes_everything(*other);
  });
  if (place != clauses.end() && have_same_head(**place, clause, program_.sources))
    *place = &clause;
  else
    clauses.insert(place, &clause);

  evaluator_.global(function).unbind();
  for (const Statement* kept : clauses)
    evaluator_.execute(*kept);
  clauses.insert(clauses.end(), own + 1, function.definitions.end());
  function.definitions = std::move(clauses);
}

} // namespace flx::embed
