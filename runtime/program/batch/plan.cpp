#include "runtime/program/batch/plan.hpp"

#include "runtime/program/batch/read/names.hpp"
#include "runtime/program/batch/read/splitter.hpp"

#include <algorithm>

namespace flx::batch {
namespace {

using namespace bulk;

/// So many telling cells settle a column's decimal mark.
constexpr std::size_t enough_evidence = 64;
constexpr std::size_t rows_sampled = 2000;

class ColumnFinder {
public:
  ColumnFinder(const Layout& layout, std::span<const Slot> slots, const Options& options)
      : slots_(slots), options_(options) {
    for (const std::string& name : layout.columns) {
      tidy_names_.push_back(tidy_name(name));
      folded_names_.push_back(folded_name(name));
    }
  }

  /// Case counts only where it must: between columns, and between parameters such as `T` and `t`.
  std::optional<std::size_t> by_name(const std::string& name, bool is_parameter) const {
    const std::string tidy = tidy_name(name);
    const std::string folded = folded_name(name);
    std::vector<std::size_t> exact;
    std::vector<std::size_t> alike;
    for (std::size_t column = 0; column < tidy_names_.size(); ++column) {
      if (tidy_names_[column] == tidy)
        exact.push_back(column);
      else if (folded_names_[column] == folded && !(is_parameter && names_a_slot(column)))
        alike.push_back(column);
    }
    const std::vector<std::size_t>& matches = exact.empty() ? alike : exact;
    if (matches.size() > 1)
      throw std::runtime_error(
          options_.input_name() + ": columns " + std::to_string(matches[0] + 1) + " and " +
          std::to_string(matches[1] + 1) + " are both named " + quoted(name) + "; choose one by its number" +
          (is_parameter ? ", as in --map " + name + "=" + std::to_string(matches[0] + 1) : ""));
    return matches.empty() ? std::nullopt : std::optional(matches[0]);
  }

  /// A column that an option gives by name or by number.
  std::size_t given(const std::string& text, const std::string& option) const {
    if (const auto column = by_name(text, false))
      return *column;
    if (const auto column = column_by_number(text); column && *column < tidy_names_.size())
      return *column;
    throw std::runtime_error(options_.input_name() + " has no column " + quoted(text) + " for " + option +
                             "; " + contents());
  }

  std::string contents() const {
    if (std::all_of(tidy_names_.begin(), tidy_names_.end(),
                    [](const std::string& name) { return name.empty(); }))
      return "it has " + counted(tidy_names_.size(), "column") + " and no header";
    return (tidy_names_.size() == 1 ? "its only column is " : "its columns are ") + listed(tidy_names_);
  }

private:
  bool names_a_slot(std::size_t column) const {
    return std::any_of(slots_.begin(), slots_.end(),
                       [&](const Slot& slot) { return slot.name == tidy_names_[column] && !slot.mapping; });
  }

  std::span<const Slot> slots_;
  const Options& options_;
  std::vector<std::string> tidy_names_;
  std::vector<std::string> folded_names_;
};

[[noreturn]] void report_missing(const std::vector<std::string>& missing, const ColumnFinder& finder,
                                 const Options& options) {
  const std::string set_example = "--set " + missing[0] + "=VALUE";
  if (!options.grid.empty())
    throw UsageError("no value for " + listed(missing) + "; give " + set_example + " or another --grid");
  throw std::runtime_error(options.input_name() + " has no column for " + listed(missing) + "; " +
                           finder.contents() + "\nnote: --map " + missing[0] +
                           "=COLUMN reads another column, " + set_example +
                           " gives a value, and --header and --delimiter say how the file is laid out");
}

} // namespace

Plan::Plan(const Calls& unbound, Layout table_layout, std::string_view sample, const Options& run_options)
    : Calls(unbound), options(run_options), layout(std::move(table_layout)) {
  bind_fields();
  read_sample(sample.substr(layout.data_offset));
  choose_kept();
  choose_output_format();
}

void Plan::bind_fields() {
  const ColumnFinder finder(layout, slots, options);
  const std::vector<std::optional<std::size_t>> by_position = positions();
  const auto column_of = [&](std::size_t slot) -> std::optional<std::size_t> {
    if (slots[slot].mapping)
      return finder.given(*slots[slot].mapping, "--map");
    if (layout.has_header)
      return finder.by_name(slots[slot].name, true);
    const std::size_t column = by_position[slot].value_or(max_columns) + (layout.has_row_names ? 1 : 0);
    return column < layout.columns.size() ? std::optional(column) : std::nullopt;
  };
  std::vector<std::string> missing;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const Argument& argument = arguments[index];
    std::vector<std::string> missing_here;
    const std::size_t old_field_count = fields.size();
    for (std::size_t slot = argument.first_slot; slot < argument.first_slot + argument.port.scalars();
         ++slot) {
      if (slots[slot].setting || argument.mapping)
        continue;
      if (const auto column = column_of(slot))
        fields.push_back({*column, slot, index});
      else
        missing_here.push_back(slots[slot].name);
    }
    std::optional<std::size_t> whole;
    if (argument.mapping)
      whole = finder.given(*argument.mapping, "--map");
    else if (argument.is_compound() && !missing_here.empty() && fields.size() == old_field_count)
      whole = finder.by_name(argument.port.name, true);
    if (whole)
      fields.push_back({*whole, argument.first_slot, index, true});
    else
      missing.insert(missing.end(), missing_here.begin(), missing_here.end());
  }
  for (std::size_t axis = 0; axis < options.grid.size(); ++axis)
    if (std::none_of(fields.begin(), fields.end(), [&](const Field& field) { return field.column == axis; }))
      throw UsageError("--grid names " + quoted(options.grid[axis].name) +
                       ", which is not a parameter that lacks a value");
  if (!missing.empty())
    report_missing(missing, finder, options);
}

/// A column's own cells tell its decimal mark; failing those, the other columns that are read.
void Plan::read_sample(std::string_view sample) {
  std::vector<MarkEvidence> evidence(fields.size());
  Splitter splitter(sample, layout);
  Record record(layout.most_cells);
  while (sampled_rows < rows_sampled && splitter.next(record)) {
    if (record.is_filler(options.ignored_prefixes))
      continue;
    ++sampled_rows;
    if (record.cell_count < layout.least_cells || record.cell_count > layout.most_cells)
      continue;
    for (std::size_t index = 0; index < fields.size(); ++index)
      if (fields[index].column < record.cell_count &&
          evidence[index].points + evidence[index].commas < enough_evidence &&
          record.cells[fields[index].column].kind != CellKind::JsonValue)
        evidence[index].add(record.cells[fields[index].column].text);
  }
  usual_row_size = (splitter.position() - sample.data()) / std::max<std::size_t>(sampled_rows, 1);

  MarkEvidence all;
  for (const MarkEvidence& column : evidence) {
    all.points += column.points;
    all.commas += column.commas;
  }
  const bool hints_at_commas = !layout.syntax.is_json && layout.syntax.delimiter == ';';
  for (std::size_t index = 0; index < fields.size(); ++index) {
    NumberStyle& style = fields[index].style;
    if (options.decimal_mark && options.grid.empty())
      style = {*options.decimal_mark, true};
    else if (!evidence[index].is_empty())
      style = evidence[index].style();
    else if ((all.points > 0 && all.commas > 0) || (all.is_empty() && hints_at_commas))
      style = {DecimalMark::Unknown, false};
    else
      style = all.style();
    // One mistyped `12,5` must not turn every 1.234 of a file into 1234.
    const bool is_doubtful = all.points > 0 || layout.syntax.delimiter == ',';
    if (!options.decimal_mark && all.commas > 0 && is_doubtful)
      style.trusts_grouping = false;
  }
}

void Plan::choose_kept() {
  keeps_all = options.keeps_all || (!options.grid.empty() && options.kept_columns.empty());
  const ColumnFinder finder(layout, slots, options);
  for (std::size_t column = 0; keeps_all && column < layout.columns.size(); ++column)
    kept.push_back({column});
  for (std::size_t index = 0; !keeps_all && index < options.kept_columns.size(); ++index)
    kept.push_back({finder.given(options.kept_columns[index], "--keep")});
  for (KeptColumn& column : kept) {
    column.name =
        layout.has_header ? layout.columns[column.column] : "column_" + std::to_string(column.column + 1);
    for (const Field& field : fields) {
      if (field.column != column.column || field.is_whole)
        continue;
      column.style = field.style;
      if (!layout.has_header)
        column.name = slots[field.slot].name;
    }
  }
  // A reader could not tell two columns of one name apart.
  for (Output& output : outputs)
    while (std::any_of(kept.begin(), kept.end(),
                       [&](const KeptColumn& column) { return column.name == output.name; }))
      output.name += "_result";
}

void Plan::choose_output_format() {
  if (const auto format = options.output_format ? options.output_format : format_of_extension(options.output))
    output_format = *format;
  else if (layout.syntax.is_json)
    output_format = Format::JsonLines;
  else if (options.grid.empty())
    output_format = options.input_format.value_or(
        format_of_extension(options.input)
            .value_or(layout.syntax.delimiter == '\t' ? Format::Tsv : Format::Csv));
}

std::string Plan::describe_column(std::size_t column) const {
  const std::string& name = layout.columns[column];
  if (layout.syntax.is_json && layout.has_header)
    return "key " + quoted(name);
  return "column " + std::to_string(column + 1) + (name.empty() ? "" : " (" + quoted(name) + ")");
}

} // namespace flx::batch
