#include "frontend/source/diagnostics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>

namespace flx::frontend {
namespace {

/// Damerau's distance, with a change of case as half a step. Steps count 2.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto change = [](char x, char y) -> std::size_t {
    if (x == y)
      return 0;
    return std::tolower(static_cast<unsigned char>(x)) == std::tolower(static_cast<unsigned char>(y)) ? 1 : 2;
  };
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i)
    for (std::size_t j = 0; j <= b.size(); ++j) {
      cost[i][j] = i == 0 || j == 0 ? 2 * (i + j)
                                    : std::min({cost[i - 1][j] + 2, cost[i][j - 1] + 2,
                                                cost[i - 1][j - 1] + change(a[i - 1], b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 2);
    }
  return cost[a.size()][b.size()];
}

} // namespace

void Diagnostics::error(Span span, std::string message, std::string fix) {
  ++errors_;
  groups_.push_back({{Severity::Error, span, std::move(message), std::move(fix)}});
}

void Diagnostics::warning(Span span, std::string message) {
  groups_.push_back({{Severity::Warning, span, std::move(message)}});
}
void Diagnostics::note(Span span, std::string message) {
  groups_.back().push_back({Severity::Note, span, std::move(message)});
}

std::string Diagnostics::take_text(const SourceMap& sources, bool colour) {
  constexpr std::size_t most_shown = 1000;
  std::stable_sort(groups_.begin(), groups_.end(),
                   [](const auto& a, const auto& b) { return a.front().span.begin < b.front().span.begin; });
  const auto same = [](const auto& a, const auto& b) {
    return a.front().span.begin == b.front().span.begin && a.front().message == b.front().message;
  };
  groups_.erase(std::unique(groups_.begin(), groups_.end(), same), groups_.end());
  std::string text;
  for (std::size_t index = 0; index < std::min(groups_.size(), most_shown); ++index)
    for (const Diagnostic& entry : groups_[index])
      text +=
          render_diagnostic(entry.severity, sources.excerpt(entry.span), entry.message, entry.fix, colour);
  if (groups_.size() > most_shown)
    text += fmt::format("and {} more\n", groups_.size() - most_shown);
  groups_.clear();
  return text;
}

std::optional<std::string> closest_name(std::string_view name,
                                        const std::vector<std::string_view>& candidates) {
  constexpr std::size_t longest_compared = 64;
  std::optional<std::string> best;
  // Any two names of one letter are a step apart, so those may differ only in case.
  std::size_t least = name.size() < 3 ? 2 : 1 + 2 * ((name.size() + 2) / 3);
  for (const std::string_view candidate :
       name.size() > longest_compared ? std::vector<std::string_view>() : candidates) {
    const std::size_t gap = std::max(name.size(), candidate.size()) - std::min(name.size(), candidate.size());
    const std::size_t distance =
        2 * gap >= least || candidate == name ? least : edit_distance(name, candidate);
    if (distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best;
}

} // namespace flx::frontend
