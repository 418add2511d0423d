#include "runtime/program/bulk/words.hpp"

#include "runtime/program/bulk/threads.hpp"

#include <charconv>

namespace flx::bulk {
namespace {

/// Where the assignment that starts the text ends.
std::size_t assignment_end(std::string_view text) {
  const std::size_t next_equals = text.find('=', text.find('=') + 1);
  const std::size_t comma = text.rfind(',', next_equals);
  return next_equals == std::string_view::npos || comma < text.find('=') ? std::string_view::npos : comma;
}

} // namespace

bool Words::at_option() const { return !empty() && words_[0].size() > 1 && words_[0][0] == '-'; }

std::string Words::take() {
  std::string word = words_.front();
  words_ = words_.subspan(1);
  return word;
}

bool Words::take_flag(std::string_view option) {
  if (words_.front() != option)
    return false;
  take();
  return true;
}

std::optional<std::string> Words::take_value(std::string_view option) {
  if (words_.front().starts_with(std::string(option) + "="))
    return take().substr(option.size() + 1);
  if (!take_flag(option))
    return std::nullopt;
  if (empty() || words_.front().starts_with("--"))
    throw UsageError(std::string(option) + " needs a value");
  return take();
}

bool Words::take_assignments(std::string_view option, std::vector<Assignment>& assignments) {
  const std::optional<std::string> value = take_value(option);
  if (!value)
    return false;
  for (std::string_view rest = *value;;) {
    const std::size_t end = assignment_end(rest);
    const std::string_view text = rest.substr(0, end);
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos || equals == 0 || equals + 1 == text.size())
      throw UsageError(std::string(option) + " takes NAME=VALUE, not " + quoted(text));
    const std::string name(trimmed(text.substr(0, equals)));
    for (const Assignment& earlier : assignments)
      if (earlier.name == name)
        throw UsageError(std::string(option) + " names " + quoted(name) + " twice");
    assignments.push_back({name, std::string(trimmed(text.substr(equals + 1)))});
    if (end == std::string_view::npos)
      return true;
    rest.remove_prefix(end + 1);
  }
}

void CommonOptions::take_from(Words& words, std::string_view mode) {
  if (words.take_assignments("--set", settings))
    return;
  if (words.take_flag("--help") || words.take_flag("-h")) {
    wants_help = true;
  } else if (const auto count = words.take_value("--threads")) {
    threads = read_count(*count, "--threads", 1, max_threads);
  } else if (const auto level = words.take_value("--simd")) {
    simd = read_choice<Simd>(
        *level, "--simd",
        {{"none", Simd::None}, {"sse2", Simd::Baseline}, {"avx2", Simd::Avx2}, {"avx512", Simd::Avx512}});
  } else if (words.at_option()) {
    throw UsageError("unknown option " + quoted(words.take()) + "; " + std::string(mode) +
                     " --help lists the options");
  } else {
    const std::string names = words.take();
    for (const std::string_view name : split(names, ','))
      if (!trimmed(name).empty())
        functions.emplace_back(trimmed(name));
  }
}

std::uint64_t read_count(std::string_view text, std::string_view what, std::uint64_t least,
                         std::uint64_t most) {
  std::uint64_t count = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), count);
  if (error != std::errc() || end != text.end() || count < least || count > most)
    throw UsageError(std::string(what) + " must be a whole number from " + std::to_string(least) + " to " +
                     std::to_string(most) + ", not " + quoted(text));
  return count;
}

} // namespace flx::bulk
