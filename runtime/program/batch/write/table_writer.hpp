#pragma once

#include "runtime/program/batch/part.hpp"
#include "runtime/program/batch/plan.hpp"
#include "runtime/program/batch/read/record.hpp"

namespace flx::batch {

/// Lays out rows in the output's format. A row is its start (the kept cells) and then its results. Each
/// cell is followed by a separator, and `end_row` turns the last of those into the row's end.
class TableWriter {
public:
  explicit TableWriter(const Plan& plan);

  /// Empty for JSON Lines.
  std::string header() const;

  bool has_row_start() const { return is_json_ || !plan_.kept.empty(); }
  void append_row_start(const Record& record, Buffer& out, Part& part) const;

  /// Whether plain rows, which lie in a Buffer, are kept as they are written, unless a cell needs a guard.
  bool keeps_unchanged(std::string_view rows) const;
  /// Whether copied text needs a `'` before it, lest a spreadsheet run it as a formula (CWE-1236).
  bool needs_guard(std::string_view text) const;

  char separator() const { return separator_; }
  std::string_view empty_text() const { return empty_; }
  std::string_view boolean_text(bool value) const {
    return is_json_ ? (value ? "true" : "false") : (value ? "True" : "False");
  }
  /// Of all the results' keys together.
  std::size_t keys_size() const { return keys_size_; }

  char* write_key(std::size_t output, char* out) const {
    return is_json_ ? out + keys_[output].copy(out, keys_[output].size()) : out;
  }
  char* end_row(char* out) const {
    out[-1] = '}';
    out[is_json_ - 1] = '\n';
    return out + is_json_;
  }

  /// A result of any kind: text in the language, or nothing.
  void append_result(std::size_t output, std::optional<std::string_view> value, Buffer& out) const;
  void end_row(Buffer& out) const { out.extend_to(end_row(out.room(1))); }

private:
  void append_text(std::string_view text, Buffer& out) const;
  void append_copied_text(std::string_view text, Buffer& out) const;
  void append_kept_cell(const KeptColumn& column, const Cell& cell, Buffer& out) const;
  void add_notes(const Record& record, std::size_t row_start, Buffer& out, Part& part) const;

  const Plan& plan_;
  bool is_json_;
  char separator_;
  std::string_view empty_;
  std::vector<std::string> result_names_;
  std::vector<std::string> keys_;
  std::vector<std::string> kept_keys_;
  std::size_t keys_size_ = 0;
};

} // namespace flx::batch
