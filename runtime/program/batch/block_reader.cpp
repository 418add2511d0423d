#include "runtime/program/batch/block_reader.hpp"

#include "runtime/program/bulk/scalars.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flx::batch {
namespace {

using namespace bulk;

constexpr std::size_t max_row_starts_size = 32 << 10;
/// Stands in for a bad cell, as a kernel may loop on NaN.
constexpr double harmless_value = 1;

std::optional<Problem> read_scalar(const RowReader& reader, const Field& field, std::string_view text,
                                   Element element, double& value) {
  if (element == Element::Boolean && !text.empty()) {
    const std::string word = ascii_lowercase(text);
    value = word == "true" || word == "1";
    if (value == 0 && word != "false" && word != "0")
      return reader.cell_problem(field, quoted(text) + " is not True or False");
    return std::nullopt;
  }
  const NumberStyle style = reader.style_of(field);
  if (!read_float(text, style.mark, value)) {
    const PlainNumber number = to_plain_number(text, style);
    if (number.fault != NumberFault::None)
      return reader.number_problem(field, text, number.fault);
    if (!read_plain_number(number.text, value))
      return reader.cell_problem(field, quoted(text) + " has no value in double precision");
  }
  if (element == Element::Integer && !is_exact_integer(value))
    return reader.cell_problem(field,
                               quoted(text) + (value == std::floor(value)
                                                   ? " is too large for double precision; --exact takes it"
                                                   : " is not a whole number"));
  return std::nullopt;
}

} // namespace

Block::Block(const Plan& plan, std::size_t max_rows)
    : inputs(plan.slots.size(), max_rows), lines(max_rows), failed(max_rows), is_empty(max_rows),
      problems(max_rows), row_start_ends(max_rows) {
  for (std::size_t slot = 0; slot < plan.slots.size(); ++slot)
    if (plan.slots[slot].setting)
      std::fill_n(inputs[slot], max_rows, plan.slots[slot].value);
}

bool Block::has_failures() const {
  return std::accumulate(failed.begin(), failed.end(), CallSet{0}, std::bit_or()) != 0;
}

BlockReader::BlockReader(const Plan& plan, const TableWriter& writer, Block& block)
    : plan_(plan), writer_(writer), block_(block), plain_rows_(plan, block.inputs, block.lines.size()) {}

bool BlockReader::read(RowReader& reader, Part& part) {
  block_.row_starts.truncate(0);
  std::fill(block_.failed.begin(), block_.failed.end(), 0);
  if (read_plain_rows(reader, part))
    return true;
  std::size_t row = 0;
  for (; row < block_.lines.size() && block_.row_starts.size() < max_row_starts_size && reader.next();
       ++row) {
    block_.lines[row] = reader.record().line;
    read_row(reader, row);
    if (writer_.has_row_start())
      keep_row_start(reader, row, part);
  }
  block_.rows = row;
  return row > 0;
}

bool BlockReader::read_plain_rows(RowReader& reader, Part& part) {
  const auto [rows, size] = plain_rows_.read(reader.rest());
  if (rows == 0)
    return false;
  block_.rows = rows;
  std::iota(block_.lines.begin(), block_.lines.end(), reader.next_line());
  if (!writer_.has_row_start() || copy_plain_rows(reader.rest().substr(0, size))) {
    reader.skip(size, rows);
    return true;
  }
  for (std::size_t row = 0; row < rows && reader.next_record(); ++row)
    keep_row_start(reader, row, part);
  return true;
}

/// Keeps whole rows at once, if keeping them cell by cell would change nothing.
bool BlockReader::copy_plain_rows(std::string_view text) {
  if (!writer_.keeps_unchanged(text))
    return false;
  for (const KeptColumn& column : plan_.kept) {
    const ColumnCells cells = plain_rows_.cells_of(text.data(), column.column);
    for (std::size_t row = 0; !column.style && row < block_.rows; ++row)
      if (writer_.needs_guard({cells.start(row), cells.end(row)}))
        return false;
  }
  const ColumnCells first = plain_rows_.cells_of(text.data(), 0);
  const ColumnCells last = plain_rows_.cells_of(text.data(), plan_.kept.size() - 1);
  for (std::size_t row = 0; row < block_.rows; ++row) {
    block_.row_starts.append({first.start(row), last.end(row)});
    block_.row_starts.append(writer_.separator());
    block_.row_start_ends[row] = block_.row_starts.size();
  }
  return true;
}

void BlockReader::keep_row_start(const RowReader& reader, std::size_t row, Part& part) {
  writer_.append_row_start(reader.record(), block_.row_starts, part);
  block_.row_start_ends[row] = block_.row_starts.size();
}

void BlockReader::read_row(const RowReader& reader, std::size_t row) {
  std::optional<Problem>& first_problem = block_.problems[row];
  if (!reader.is_well_formed()) {
    block_.is_empty[row] = reader.is_empty();
    if (!reader.is_empty())
      first_problem = reader.form_problem();
    block_.failed[row] = ~CallSet{0};
    for (const Field& field : plan_.fields)
      fill(field, row);
    return;
  }
  for (const Field& field : plan_.fields) {
    if (!field.is_whole && plan_.slots[field.slot].element == Element::Real &&
        read_float(reader.cell(field.column).text, field.style.mark, block_.inputs[field.slot][row]))
      continue;
    std::optional<Problem> problem = read_field(reader, field, row);
    if (!problem)
      continue;
    if (!first_problem || problem->is_fatal)
      first_problem = std::move(problem);
    block_.failed[row] |= plan_.arguments[field.argument].users;
    fill(field, row);
  }
}

std::optional<Problem> BlockReader::read_field(const RowReader& reader, const Field& field, std::size_t row) {
  const Port& port = plan_.arguments[field.argument].port;
  std::string storage;
  const std::string_view text = trimmed(reader.cell(field.column).unescaped(storage));
  if (!field.is_whole || text.empty()) {
    double value = 0;
    std::optional<Problem> problem = read_scalar(reader, field, text, port.element, value);
    if (!problem)
      block_.inputs[field.slot][row] = value;
    return problem;
  }
  const auto scalars = split_scalars(text, port);
  if (!scalars)
    return reader.cell_problem(field, quoted(text) + " does not hold " +
                                          counted(port.rows * port.columns, "number"));
  for (std::size_t index = 0; index < scalars->size(); ++index)
    if (!plan_.slots[field.slot + index].setting)
      if (auto problem = read_scalar(reader, field, (*scalars)[index], port.element,
                                     block_.inputs[field.slot + index][row]))
        return problem;
  return std::nullopt;
}

void BlockReader::fill(const Field& field, std::size_t row) {
  const int count = field.is_whole ? plan_.arguments[field.argument].port.scalars() : 1;
  for (std::size_t slot = field.slot; slot < field.slot + count; ++slot)
    if (!plan_.slots[slot].setting)
      block_.inputs[slot][row] = harmless_value;
}

} // namespace flx::batch
