#include "runtime/program/batch/write/table_writer.hpp"

#include "runtime/program/batch/read/json.hpp"
#include "runtime/program/batch/write/json_text.hpp"

#include <algorithm>

namespace flx::batch {
namespace {

using bulk::trimmed;

void append_delimited(std::string_view text, char separator, Buffer& out) {
  const auto is_special = [&](char character) {
    return character == separator || character == '"' || character == '\n' || character == '\r';
  };
  if (std::none_of(text.begin(), text.end(), is_special) && !text.starts_with(' ') && !text.ends_with(' ')) {
    out.append(text);
    return;
  }
  out.append('"');
  for (const char character : text) {
    if (character == '"')
      out.append('"');
    out.append(character);
  }
  out.append('"');
}

/// Whether text in a Buffer is UTF-8 with no quote, control character or space at a cell's edge.
bool is_tidy(std::string_view rows, char separator) {
  using Bytes = signed char __attribute__((vector_size(16)));
  const auto load = [](const char* bytes) {
    Bytes loaded;
    std::memcpy(&loaded, bytes, sizeof loaded);
    return loaded;
  };
  const Bytes separators = Bytes{} + static_cast<signed char>(separator);
  const auto is_edge = [&](Bytes bytes) { return (bytes == separators) | (bytes == '\n') | (bytes == '\r'); };
  Bytes untidy{};
  Bytes all_bits{};
  const auto check = [&](const char* at) {
    const Bytes bytes = load(at);
    const Bytes before = load(at - 1);
    untidy |= (bytes == '"') | (((bytes & ~0x1F) == 0) & ~is_edge(bytes)) |
              ((bytes == ' ') & is_edge(before)) | ((before == ' ') & is_edge(bytes));
    all_bits |= bytes;
  };
  if (rows.size() <= sizeof(Bytes) || rows[0] == ' ')
    return false;
  const char* const last = rows.data() + rows.size() - sizeof(Bytes);
  for (const char* at = rows.data(); at < last; at += sizeof(Bytes))
    check(at);
  check(last);
  bool is_ascii = true;
  for (std::size_t lane = 0; lane < sizeof(Bytes); ++lane) {
    if (untidy[lane] != 0)
      return false;
    is_ascii = is_ascii && all_bits[lane] >= 0;
  }
  return is_ascii || is_utf8(rows);
}

} // namespace

TableWriter::TableWriter(const Plan& plan)
    : plan_(plan), is_json_(plan.output_format == Format::JsonLines),
      separator_(plan.output_format == Format::Tsv ? '\t' : ',') {
  // Readers skip an empty line, which would shift every row below it.
  const bool has_one_column = plan.kept.size() + plan.outputs.size() == 1;
  empty_ = is_json_ ? "null" : has_one_column && plan.output_format == Format::Csv ? "\"\"" : "";
  std::vector<std::string> names;
  names.reserve(plan.outputs.size() + plan.kept.size());
  for (const Output& output : plan.outputs)
    names.push_back(output.name);
  for (const KeptColumn& column : plan.kept)
    names.push_back(column.name.empty() && !plan.layout.syntax.is_json
                        ? "column_" + std::to_string(column.column + 1)
                        : column.name);
  make_distinct(names);
  for (const std::string& name : names)
    (keys_.size() < plan.outputs.size() ? keys_ : kept_keys_).push_back(is_json_ ? json_key(name) : "");
  for (const std::string& key : keys_)
    keys_size_ += key.size();
  names.resize(plan.outputs.size());
  result_names_ = std::move(names);
}

std::string TableWriter::header() const {
  if (is_json_)
    return "";
  Buffer text;
  for (const KeptColumn& column : plan_.kept) {
    append_copied_text(column.name, text);
    text.append(separator_);
  }
  for (const Output& output : plan_.outputs) {
    append_text(output.name, text);
    text.append(separator_);
  }
  end_row(text);
  return std::string(text.view());
}

bool TableWriter::keeps_unchanged(std::string_view rows) const {
  const auto has_points = [](const Field& field) { return field.style.mark == DecimalMark::Point; };
  return !is_json_ && plan_.keeps_all && plan_.layout.syntax.delimiter == separator_ &&
         std::all_of(plan_.fields.begin(), plan_.fields.end(), has_points) && is_tidy(rows, separator_);
}

bool TableWriter::needs_guard(std::string_view text) const {
  const std::string_view content = trimmed(text);
  if (content.empty() || (content[0] != '=' && content[0] != '@' && content[0] != '+' && content[0] != '-'))
    return false;
  if (is_json_ || plan_.options.is_verbatim || !plan_.options.grid.empty() || content == "-" ||
      is_json_number(content))
    return false;
  return !is_number(content);
}

void TableWriter::append_text(std::string_view text, Buffer& out) const {
  if (is_json_)
    append_json_string(text, out);
  else
    append_delimited(text, separator_, out);
}

void TableWriter::append_copied_text(std::string_view text, Buffer& out) const {
  if (needs_guard(text))
    append_text(std::string("'").append(text), out);
  else
    append_text(text, out);
}

void TableWriter::append_kept_cell(const KeptColumn& column, const Cell& cell, Buffer& out) const {
  if (is_json_ && (cell.kind == CellKind::JsonValue || (cell.kind == CellKind::Plain && cell.text.empty()))) {
    append_json_value(cell, out);
    return;
  }
  std::string storage;
  const std::string_view text = cell.unescaped(storage);
  // The numbers that were read are written as the results are, so that the output has one decimal mark.
  if (column.style && cell.kind != CellKind::JsonValue && !text.ends_with('%')) {
    double value = 0;
    if (column.style->mark == DecimalMark::Point &&
        (is_json_ ? is_json_number(text) : read_float(text, DecimalMark::Point, value))) {
      out.append(text);
      return;
    }
    if (const PlainNumber number = to_plain_number(text, *column.style); is_json_number(number.text)) {
      out.append(number.text);
      return;
    }
  }
  append_copied_text(text, out);
}

void TableWriter::append_row_start(const Record& record, Buffer& out, Part& part) const {
  const std::size_t row_start = out.size();
  if (is_json_)
    out.append('{');
  if (is_json_ && plan_.keeps_all && plan_.layout.syntax.is_json && record.flaw == Flaw::None &&
      record.text.starts_with('{')) {
    // Only a key that has no column can be a result's too, or show twice unnoticed.
    append_json_members(record.text, result_names_, record.unknown_key.data() == nullptr, out);
  } else {
    for (std::size_t index = 0; index < plan_.kept.size(); ++index) {
      const KeptColumn& column = plan_.kept[index];
      if (is_json_)
        out.append(kept_keys_[index]);
      append_kept_cell(column, column.column < record.cell_count ? record.cells[column.column] : Cell{}, out);
      out.append(separator_);
    }
  }
  if (!plan_.kept.empty())
    add_notes(record, row_start, out, part);
}

void TableWriter::add_notes(const Record& record, std::size_t row_start, Buffer& out, Part& part) const {
  if (!is_json_ && plan_.keeps_all && !record.unknown_key.empty() && !part.has_note(Note::Kind::UnknownKey))
    part.notes.push_back({Note::Kind::UnknownKey, record.line,
                          "the key " + bulk::quoted(record.unknown_key) +
                              " is not in the first lines, so it has no column; --to jsonl keeps every key"});
  const std::string_view written = out.view().substr(row_start);
  if ((plan_.options.encoding && !is_json_) || is_utf8(written))
    return;
  const std::string repaired = repair_utf8(written);
  out.truncate(row_start);
  out.append(repaired);
  if (!part.has_note(Note::Kind::NotUtf8))
    part.notes.push_back(
        {Note::Kind::NotUtf8, record.line,
         std::string("the text is not UTF-8 and is read as Windows-1252; ") +
             (is_json_ ? "JSON can hold no other bytes"
                       : "for another encoding, --encoding utf-8 copies the bytes as they are")});
}

void TableWriter::append_result(std::size_t output, std::optional<std::string_view> value,
                                Buffer& out) const {
  out.append(keys_[output]);
  if (!value)
    out.append(empty_);
  else if (value == "True" || value == "False")
    out.append(boolean_text(value == "True"));
  else
    append_text(*value, out);
  out.append(separator_);
}

} // namespace flx::batch
