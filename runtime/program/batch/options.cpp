#include "runtime/program/batch/options.hpp"

namespace flx::batch {
namespace {

using namespace bulk;

constexpr std::uint64_t max_shards = 1'000'000;
constexpr std::uint64_t max_leading_lines = 10'000;

Format read_format(std::string_view text, std::string_view option) {
  return read_choice<Format>(text, option,
                             {{"csv", Format::Csv}, {"tsv", Format::Tsv}, {"jsonl", Format::JsonLines}});
}

char read_delimiter(std::string_view text) {
  if (text.size() == 1 && std::string_view(",;\t| :^~!\x1F").find(text[0]) != std::string_view::npos)
    return text[0];
  if (text == "\\t")
    return '\t';
  return read_choice<char>(text, "--delimiter",
                           {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"bar", '|'}, {"space", ' '}});
}

Shard read_shard(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, '/');
  if (parts.size() != 2)
    throw UsageError("--shard takes K/N, such as 2/8, not " + quoted(text));
  const std::uint64_t count = read_count(parts[1], "N in --shard K/N", 1, max_shards);
  return {read_count(parts[0], "K in --shard K/N", 1, count) - 1, count};
}

bool take_reading_option(Words& words, Options& options) {
  if (const auto format = words.take_value("--from"))
    options.input_format = read_format(*format, "--from");
  else if (const auto encoding = words.take_value("--encoding"))
    options.encoding = read_choice<Encoding>(*encoding, "--encoding",
                                             {{"utf-8", Encoding::Utf8},
                                              {"utf-16le", Encoding::Utf16Little},
                                              {"utf-16be", Encoding::Utf16Big},
                                              {"windows-1252", Encoding::Windows1252}});
  else if (const auto delimiter = words.take_value("--delimiter"))
    options.delimiter = read_delimiter(*delimiter);
  else if (const auto mark = words.take_value("--decimal"))
    options.decimal_mark = read_choice<DecimalMark>(*mark, "--decimal",
                                                    {{"point", DecimalMark::Point},
                                                     {"comma", DecimalMark::Comma},
                                                     {".", DecimalMark::Point},
                                                     {",", DecimalMark::Comma}});
  else if (const auto line = words.take_value("--header"))
    options.header_line =
        *line == "none" ? 0 : read_count(*line, "--header, unless none,", 1, max_leading_lines);
  else if (words.take_flag("--row-names"))
    options.has_row_names = true;
  else if (const auto rows = words.take_value("--skip"))
    options.skipped_rows = read_count(*rows, "--skip", 0, max_leading_lines);
  else if (const auto prefix = words.take_value("--ignore"))
    options.ignored_prefixes.push_back(*prefix);
  else if (const auto shard = words.take_value("--shard"))
    options.shard = read_shard(*shard);
  else
    return words.take_assignments("--map", options.mappings) ||
           words.take_assignments("--grid", options.grid);
  return true;
}

bool take_writing_option(Words& words, Options& options) {
  const std::pair<std::string_view, bool&> flags[] = {{"--keep", options.keeps_all},
                                                      {"--keep-empty", options.keeps_empty_rows},
                                                      {"--verbatim", options.is_verbatim},
                                                      {"--strict", options.is_strict},
                                                      {"--exact", options.is_exact}};
  for (const auto& [name, flag] : flags)
    if (words.take_flag(name))
      return flag = true;
  if (words.take_flag("--no-progress"))
    options.shows_progress = false;
  else if (const auto names = words.take_value("--keep"))
    for (const std::string_view name : split(*names, ','))
      options.kept_columns.emplace_back(trimmed(name));
  else if (const auto format = words.take_value("--to"))
    options.output_format = read_format(*format, "--to");
  else if (const auto path = words.take_value("-o"))
    options.output = *path;
  else if (const auto long_form = words.take_value("--output"))
    options.output = *long_form;
  else
    return false;
  return true;
}

} // namespace

std::string Options::input_name() const { return !grid.empty() ? "grid" : input == "-" ? "<stdin>" : input; }

Options read_options(std::span<const std::string> command_line) {
  Options options;
  Words words(command_line);
  std::optional<std::string> input;
  const auto set_input = [&](const std::string& path) {
    if (input)
      throw UsageError("--batch reads one file, but got " + quoted(*input) + " and " + quoted(path));
    input = path;
  };
  while (!words.empty()) {
    if (words.take_flag("--batch")) {
      if (!words.empty() && !words.at_option())
        set_input(words.take());
    } else if (const auto path = words.take_value("--batch")) {
      set_input(*path);
    } else if (!take_reading_option(words, options) && !take_writing_option(words, options)) {
      options.take_from(words, "--batch");
    }
  }
  if (input.value_or("-") != "-" && !options.grid.empty())
    throw UsageError("--grid makes the rows itself, so it cannot read " + quoted(*input) + " too");
  for (const std::string& prefix : options.ignored_prefixes)
    if (prefix.empty())
      throw UsageError("--ignore needs the text that the rows start with");
  options.input = input.value_or("-");
  return options;
}

std::optional<Format> format_of_extension(std::string_view path) {
  const std::string extension = extension_of(path);
  if (extension == "csv")
    return Format::Csv;
  if (extension == "tsv" || extension == "tab")
    return Format::Tsv;
  if (extension == "jsonl" || extension == "ndjson" || extension == "json")
    return Format::JsonLines;
  return std::nullopt;
}

const char* const options_help = R"(usage: PROGRAM FUNCTION... --batch FILE [-o FILE] [options]
       PROGRAM FUNCTION... --grid x=FROM:TO:COUNT [-o FILE] [options]

Calls the functions once for each row of a CSV, TSV or JSON Lines file; - is standard input.
Columns are matched to parameters by name, or by position when there is no header.

Arguments
  --map x=COLUMN        read x from the column of that name or number
  --set k=VALUE         give k the same value in every row
  --grid x=0:1:101      make the rows: 101 values from 0 to 1; repeat for more parameters
Output
  -o FILE               replace FILE once all is done (default: standard output)
  --to csv|tsv|jsonl    the format (default: by extension, else as the input)
  --keep, --keep=A,B    copy all columns, or these, before the results
  --keep-empty          give each empty row an output row, in place of skipping it
  --verbatim            put no ' before copied text that a spreadsheet would run
Computing
  --exact               compute exactly; cells may be formulas
  --strict              stop at the first bad row
  --shard K/N           do only the K-th of N parts; their outputs join to the whole
  --threads N           (default: every core)
  --simd none|sse2|avx2|avx512    the widest instructions to use
  --no-progress         show no progress bar
Reading, where the guess is wrong
  --from csv|tsv|jsonl
  --delimiter comma|semicolon|tab|bar|space
  --decimal point|comma
  --encoding utf-8|utf-16le|utf-16be|windows-1252
  --header LINE|none    the line that names the columns
  --row-names           each row starts with a name, for which the header has no cell
  --skip N              leave out the first N rows of data
  --ignore TEXT         leave out the rows that start with TEXT

A row may be 4 MiB long. Status: 0 done, 1 a row or a file had an error, 2 wrong usage.
)";

} // namespace flx::batch
