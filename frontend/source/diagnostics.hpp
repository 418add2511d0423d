#pragma once

#include "frontend/source/source_map.hpp"
#include "runtime/read/error_sink.hpp"

#include <optional>

namespace flx::frontend {

struct Diagnostic {
  Severity severity = Severity::Error;
  Span span;
  std::string message;
  std::string fix; ///< Text to write in place of the span, if that would mend it.
};

/// What a compile has to say, gathered so that all of it is said in one run.
class Diagnostics final : public ErrorSink {
public:
  void error(Span span, std::string message, std::string fix = {}) override;
  void warning(Span span, std::string message);
  void note(Span span, std::string message) override;

  /// `closest_name`, until so many names have been compared that the messages would be slow to come.
  std::optional<std::string> suggest(std::string_view name, const std::vector<std::string_view>& candidates);

  bool has_errors() const { return errors_ > 0; }
  /// In the order of the source. Forgets the messages, but not that there were errors.
  std::string take_text(const SourceMap& sources, bool colour);

private:
  std::vector<std::vector<Diagnostic>> groups_;
  std::size_t errors_ = 0;
  std::size_t compared_ = 0; ///< About how many pairs of letters, for the messages now held.
};

/// The candidate that a misspelt name most likely meant.
std::optional<std::string> closest_name(std::string_view name,
                                        const std::vector<std::string_view>& candidates);

} // namespace flx::frontend
