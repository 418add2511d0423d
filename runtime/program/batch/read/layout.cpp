#include "runtime/program/batch/read/layout.hpp"

#include "runtime/program/batch/read/boundaries.hpp"
#include "runtime/program/batch/read/header.hpp"
#include "runtime/program/batch/read/sample.hpp"
#include "runtime/program/batch/read/splitter.hpp"
#include "runtime/program/batch/read/stray_quote.hpp"

#include <algorithm>
#include <unordered_set>

namespace flx::batch {
namespace {

using bulk::trimmed;

constexpr int json_lines_sampled = 1000;

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, first_line_end(text, 0));
  text.remove_prefix(line.size());
  return trimmed(line);
}

std::string_view first_line(std::string_view text) {
  std::string_view line;
  while (!text.empty() && (line.empty() || line.starts_with("```")))
    line = take_line(text);
  return line;
}

bool is_json(std::string_view sample, const Options& options) {
  if (options.input_format || options.delimiter)
    return options.input_format == Format::JsonLines;
  const std::string_view line = first_line(sample);
  return format_of_extension(options.input) == Format::JsonLines || line.starts_with("{\"") ||
         line.starts_with("[{") || line == "[" || line == "{" ||
         visit_json_members(line, [](const Cell*, const Cell&) {});
}

void refuse_json_document(std::string_view sample, const Options& options) {
  const std::string_view line = first_line(sample);
  if (line == "{" || line == "[" || (line.starts_with('[') && trimmed(line.substr(1)).starts_with('{')))
    throw std::runtime_error(options.input_name() +
                             " is a JSON document, but --batch reads JSON Lines, with one object a line; "
                             "jq -c '.[]' converts an array");
}

/// The columns are the keys in the order in which they first show.
Layout json_layout(std::string_view sample, const Options& options) {
  refuse_json_document(sample, options);
  Layout layout{.syntax = {.is_json = true}};
  std::unordered_set<std::string> seen;
  std::size_t longest_array = 0;
  for (int line = 0; line < json_lines_sampled && !sample.empty(); ++line) {
    std::size_t elements = 0;
    visit_json_members(take_line(sample), [&](const Cell* key, const Cell&) {
      if (key == nullptr)
        longest_array = std::max(longest_array, ++elements);
      else if (std::string name = repair_utf8(key->unescaped());
               seen.size() <= max_columns && seen.insert(name).second)
        layout.columns.push_back(std::move(name));
    });
  }
  layout.has_header = !layout.columns.empty();
  if (!layout.has_header)
    layout.columns.resize(std::min(longest_array, max_columns + 1));
  if (layout.columns.empty())
    throw std::runtime_error(options.input_name() + " has no line that is a JSON object or array");
  layout.least_cells = layout.most_cells = layout.columns.size();
  return layout;
}

std::string possible_delimiters(std::string_view& text, const Options& options) {
  std::string delimiters = ",;\t| ";
  // Excel's way to name the delimiter.
  if (const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
      line.size() == 5 && bulk::ascii_lowercase(line).starts_with("sep=")) {
    delimiters = line.back();
    if (options.header_line.value_or(0) == 0)
      take_line(text);
  }
  if (options.delimiter)
    return {*options.delimiter};
  return options.input_format == Format::Tsv ? "\t" : delimiters;
}

Layout delimited_layout(std::string_view sample, const Wanted& wanted, const Options& options) {
  std::string_view text = sample;
  const std::string delimiters = possible_delimiters(text, options);
  for (std::uint64_t line = 1; line < options.header_line.value_or(0); ++line)
    take_line(text);
  Layout layout = find_header(text, delimiters, wanted, options);
  layout.data_offset += text.data() - sample.data();
  return layout;
}

void skip_rows(std::string_view sample, Layout& layout, const Options& options) {
  Splitter splitter(sample.substr(layout.data_offset), layout);
  Record record(layout.most_cells);
  for (std::uint64_t skipped = 0; skipped < options.skipped_rows && splitter.next(record);)
    skipped += !record.is_filler(options.ignored_prefixes);
  layout.data_offset = splitter.position() - sample.data();
}

/// A stray quote in a title, the header or a skipped row would take rows of data with it.
void check_quotes_above_data(std::string_view sample, Layout& layout, const Options& options) {
  // Lines above the one that --header gives are left out whatever they hold.
  std::string_view text = sample.substr(0, layout.data_offset);
  std::uint64_t line = 1;
  for (; line < options.header_line.value_or(0); ++line)
    take_line(text);
  Splitter splitter(text, layout, line);
  for (Record record(layout.most_cells); splitter.next(record);) {
    if (!record.spans_lines() || (record.flaw == Flaw::None && !holds_rows(record, layout, false)))
      continue;
    const std::string message = "line " + std::to_string(record.line) + ": " + stray_quote_message(record);
    if (record.flaw != Flaw::None)
      throw std::runtime_error(options.input_name() + ": " + message);
    layout.note = message;
  }
}

void refuse_long_lines(std::string_view sample, const Options& options) {
  if (sample.size() <= max_record_size)
    return;
  for (std::uint64_t line = 1; !sample.empty(); ++line)
    if (const std::size_t size = sample.size(); take_line(sample), size - sample.size() > max_record_reach)
      throw std::runtime_error(options.input_name() + ": line " + std::to_string(line) + ": " +
                               too_long_message());
}

} // namespace

Layout detect_layout(std::string_view sample, const Wanted& wanted, const Options& options) {
  refuse_binary(sample, options.input_name());
  refuse_long_lines(sample, options);
  if (trimmed(sample).empty())
    throw std::runtime_error(options.input_name() + " is empty");
  Layout layout =
      is_json(sample, options) ? json_layout(sample, options) : delimited_layout(sample, wanted, options);
  if (layout.most_cells > max_columns)
    throw std::runtime_error(options.input_name() + " has more than " + std::to_string(max_columns) +
                             " columns, which is the limit");
  skip_rows(sample, layout, options);
  if (!layout.syntax.is_json)
    check_quotes_above_data(sample, layout, options);
  char previous = 0;
  layout.data_line = 1 + count_line_ends(sample.substr(0, layout.data_offset), previous);
  return layout;
}

std::string too_long_message() {
  return "the row is longer than the limit of " + std::to_string(max_record_size >> 20) +
         " MiB; is a line end or a closing quote missing?";
}

} // namespace flx::batch
