#include "frontend/source/diagnostics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

namespace flx::frontend {
namespace {

constexpr std::size_t longest_compared = 64;
constexpr std::size_t most_shown = 1000;

/// Damerau's distance, with a change of case as half a step, or `limit` if it is no less. Steps count 2.
std::size_t edit_distance(std::string_view a, std::string_view b, std::size_t limit) {
  for (; !a.empty() && !b.empty() && a.front() == b.front(); b.remove_prefix(1))
    a.remove_prefix(1);
  for (; !a.empty() && !b.empty() && a.back() == b.back(); b.remove_suffix(1))
    a.remove_suffix(1);
  const auto change = [](char x, char y) -> std::size_t {
    if (x == y)
      return 0;
    return (x ^ y) == 'a' - 'A' && std::isalpha(static_cast<unsigned char>(x)) != 0 ? 1 : 2;
  };
  // Only three rows of the table are needed at a time.
  std::array<std::array<std::size_t, longest_compared + 1>, 3> rows;
  for (std::size_t j = 0; j <= a.size(); ++j)
    rows[0][j] = 2 * j;
  for (std::size_t i = 1; i <= b.size(); ++i) {
    auto& row = rows[i % 3];
    const auto& last = rows[(i + 2) % 3];
    std::size_t least = row[0] = 2 * i;
    for (std::size_t j = 1; j <= a.size(); ++j) {
      row[j] = std::min({last[j] + 2, row[j - 1] + 2, last[j - 1] + change(b[i - 1], a[j - 1])});
      if (i > 1 && j > 1 && b[i - 1] == a[j - 2] && b[i - 2] == a[j - 1])
        row[j] = std::min(row[j], rows[(i + 1) % 3][j - 2] + 2);
      least = std::min(least, row[j]);
    }
    if (least >= limit)
      return limit;
  }
  return rows[b.size() % 3][a.size()];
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

std::optional<std::string> Diagnostics::suggest(std::string_view name,
                                                const std::vector<std::string_view>& candidates) {
  constexpr std::size_t most_compared = 200'000'000;
  if (groups_.empty())
    compared_ = 0;
  if (compared_ > most_compared)
    return std::nullopt;
  compared_ += candidates.size() * std::min(name.size(), longest_compared) * (1 + name.size() / 8);
  return closest_name(name, candidates);
}

std::optional<std::string> closest_name(std::string_view name,
                                        const std::vector<std::string_view>& candidates) {
  if (name.size() > longest_compared)
    return std::nullopt;
  std::optional<std::string> best;
  // Any two names of one letter are a step apart, so those may differ only in case.
  std::size_t least = name.size() < 3 ? 2 : 1 + 2 * ((name.size() + 2) / 3);
  for (const std::string_view candidate : candidates) {
    const std::size_t gap = std::max(name.size(), candidate.size()) - std::min(name.size(), candidate.size());
    const std::size_t distance =
        2 * gap >= least || candidate == name ? least : edit_distance(name, candidate, least);
    if (distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best;
}

} // namespace flx::frontend
