#include "runtime/program/batch/read/plain_rows.hpp"

#include "runtime/program/batch/read/rows.hpp"
#include "runtime/program/bulk/avx2.hpp"

#include <algorithm>
#include <cmath>

namespace flx::batch {
namespace {

using namespace bulk;

constexpr std::size_t max_marks = 8192;
constexpr std::size_t stride = 64;

bool suits(const Plan& plan) {
  const auto is_number = [&](const Field& field) {
    return !field.is_whole && plan.slots[field.slot].element != Element::Boolean;
  };
  return std::min(plan.options.simd, supported_simd()) >= Simd::Avx2 && !plan.layout.syntax.is_json &&
         plan.layout.syntax.delimiter != ' ' && plan.options.ignored_prefixes.empty() &&
         !plan.fields.empty() && std::all_of(plan.fields.begin(), plan.fields.end(), is_number);
}

} // namespace

PlainRows::PlainRows(const Plan& plan, const Columns& inputs, std::size_t max_rows)
    : plan_(plan), inputs_(inputs), width_(plan.layout.most_cells) {
  if (!suits(plan))
    return;
  max_rows_ = std::min(max_rows, max_marks / width_);
  marks_.assign(1 + max_rows_ * width_ + stride, -1);
  row_ends_.resize(max_rows_);
  for (const Field& field : plan.fields)
    is_first_column_read_ = is_first_column_read_ || field.column == 0;
}

ColumnCells PlainRows::cells_of(const char* text, std::size_t column) const {
  if (column + 1 == width_)
    return {text, &marks_[column], width_, row_ends_.data(), 1};
  return {text, &marks_[column], width_, &marks_[column + 1], width_};
}

#ifdef FLX_AVX2

namespace {

FLX_AVX2 inline std::uint64_t find_in_stride(const char* bytes, char character) {
  return find_bytes(load_32_bytes(bytes), character) |
         std::uint64_t{find_bytes(load_32_bytes(bytes + 32), character)} << 32;
}

/// Each bit becomes the parity of those up to it.
std::uint64_t running_parity(std::uint64_t bits) {
  for (int shift = 1; shift < 64; shift *= 2)
    bits ^= bits << shift;
  return bits;
}

/// Writes the offsets eight at a time, past the last too, so that few branches depend on their number.
FLX_AVX2 inline std::int32_t* append_offsets(std::uint64_t bits, std::int32_t base, std::int32_t* out) {
  std::int32_t* const end = out + _mm_popcnt_u64(bits);
  do {
#pragma GCC unroll 8
    for (int index = 0; index < 8; ++index) {
      *out++ = base + static_cast<std::int32_t>(_tzcnt_u64(bits));
      bits = _blsr_u64(bits);
    }
  } while (out < end);
  return end;
}

struct Index {
  std::size_t marks = 0;
  std::size_t line_feeds = 0;
};

/// Finds at least `wanted` delimiters and line feeds outside quotes, if there are so many. Finds none if it
/// meets a lone CR, a quoted line end or a quote in the middle of a cell.
FLX_AVX2 Index index_marks(std::string_view text, char delimiter, std::size_t wanted, std::int32_t* marks) {
  std::int32_t* out = marks;
  std::size_t line_feeds = 0;
  std::uint64_t in_quotes = 0;      // All bits or none, as the last stride ended.
  std::uint64_t may_open_first = 1; // Whether a quote may open at the stride's first byte.
  for (std::size_t at = 0; at < text.size() && out < marks + wanted; at += stride) {
    const char* const bytes = text.data() + at;
    const std::uint64_t in_text = _bzhi_u64(~std::uint64_t{0}, std::min(text.size() - at, stride));
    const std::uint64_t feeds = find_in_stride(bytes, '\n') & in_text;
    const std::uint64_t quotes = find_in_stride(bytes, '"') & in_text;
    const std::uint64_t returns = find_in_stride(bytes, '\r') & in_text;
    std::uint64_t ends = (find_in_stride(bytes, delimiter) & in_text) | feeds;
    if (returns != 0 && (returns & ~find_in_stride(bytes + 1, '\n')) != 0)
      return {};
    if ((quotes | in_quotes) != 0) {
      const std::uint64_t inside = running_parity(quotes) ^ in_quotes;
      if ((inside & feeds) != 0 || (quotes & inside & ~((ends | quotes) << 1 | may_open_first)) != 0)
        return {};
      ends &= ~inside;
      in_quotes = -(inside >> 63);
    }
    may_open_first = (ends | quotes) >> 63;
    line_feeds += _mm_popcnt_u64(feeds);
    out = append_offsets(ends, static_cast<std::int32_t>(at), out);
  }
  return {static_cast<std::size_t>(out - marks), line_feeds};
}

} // namespace

std::size_t PlainRows::find_rows(std::string_view text) {
  const std::size_t width = width_;
  std::int32_t* const marks = marks_.data() + 1;
  const Index index = index_marks(text, plan_.layout.syntax.delimiter, max_rows_ * width, marks);
  const std::size_t rows = std::min(index.marks / width, max_rows_);
  // If every row ends in a line feed and there are no others, all have the right width.
  const auto is_line_feed = [&](std::int32_t mark) { return text[mark] == '\n'; };
  if (index.line_feeds != rows + std::count_if(marks + rows * width, marks + index.marks, is_line_feed))
    return 0;
  for (std::size_t row = 0; row < rows; ++row) {
    const std::int32_t end = marks[row * width + width - 1];
    if (!is_line_feed(end))
      return 0;
    row_ends_[row] = end - (text.data()[end - 1] == '\r');
  }
  return rows;
}

bool PlainRows::read_field(const Field& field, const char* text, std::size_t rows) const {
  const ColumnCells cells = cells_of(text, field.column);
  double* const values = inputs_[field.slot];
  const bool has_all = read_decimals(cells, rows, field.style.mark, values);
  for (std::size_t row = 0; !has_all && row < rows; ++row) {
    if (!std::isnan(values[row]))
      continue;
    std::string_view cell = trimmed({cells.start(row), cells.end(row)});
    if (cell.size() > 2 && *cells.start(row) == '"' && cell.back() == '"')
      cell = cell.substr(1, cell.size() - 2);
    if (!read_float(cell, field.style.mark, values[row]))
      return false;
  }
  return plan_.slots[field.slot].element != Element::Integer ||
         std::all_of(values, values + rows, is_exact_integer);
}

bool PlainRows::has_totals(const char* text, std::size_t rows) const {
  const ColumnCells cells = cells_of(text, 0);
  for (std::size_t row = 0; row < rows; ++row)
    if (is_totals_label({cells.start(row), cells.end(row)}))
      return true;
  return false;
}

bool PlainRows::fills_spare_cell(const char* text, std::size_t rows) const {
  const ColumnCells cells = cells_of(text, width_ - 1);
  for (std::size_t row = 0; row < rows; ++row)
    if (cells.start(row) < cells.end(row))
      return true;
  return false;
}

PlainRows::Block PlainRows::read(std::string_view text) {
  const std::size_t rows = max_rows_ == 0 ? 0 : find_rows(text);
  if (rows == 0 || (!is_first_column_read_ && has_totals(text.data(), rows)) ||
      (plan_.layout.has_spare_cell && fills_spare_cell(text.data(), rows)))
    return {};
  for (const Field& field : plan_.fields)
    if (!read_field(field, text.data(), rows))
      return {};
  return {rows, static_cast<std::size_t>(marks_[rows * width_]) + 1};
}

#else

PlainRows::Block PlainRows::read(std::string_view /*text*/) { return {}; }

#endif

} // namespace flx::batch
