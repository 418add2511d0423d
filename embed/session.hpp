#pragma once

#include "frontend/check/load.hpp"
#include "frontend/evaluate/evaluator.hpp"
#include "runtime/print/formula.hpp"

namespace flx::embed {

enum class Verdict : unsigned char { Done, Invalid, Failed, Interrupted };

struct Reply {
  Verdict verdict = Verdict::Done;
  std::string output;         ///< Whole lines.
  std::string messages;       ///< Errors and warnings, with their places.
  std::optional<Value> value; ///< Of the last line, if all went well.
};

/// A program that grows an input at a time. An input that fails leaves it as it was.
class Session {
public:
  Session(std::vector<std::string> search_path, frontend::Library library);

  /// Must run on the deep stack.
  Reply evaluate(std::string_view text);

  const frontend::Program& program() const { return program_; }
  frontend::Loader& loader() { return loader_; }

  Format format = Format::Text;
  bool colour = false;

private:
  struct Snapshot;

  Snapshot snapshot();
  void restore(const Snapshot& before);
  void read_and_run(std::string_view text, Reply& reply);
  bool run(const frontend::Statement& statement, Reply& reply);
  void define(const frontend::Statement& clause);

  frontend::Program program_;
  frontend::Diagnostics diagnostics_;
  frontend::Loader loader_;
  frontend::Evaluator evaluator_{program_};
};

/// Forgets a request to stop that came when nothing was running.
void forget_interrupt();

} // namespace flx::embed
