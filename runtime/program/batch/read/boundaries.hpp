#pragma once

// Finds where records end without splitting them, which is all that must be done in order. A line end is
// LF, CRLF or CR; a CR that is the text's last byte does not count, as its LF may be still to come.

#include "runtime/program/batch/format.hpp"

#include <cstdint>
#include <string_view>

namespace flx::batch {

constexpr std::size_t not_found = std::string_view::npos;

/// Just past the last whole record of text that starts at one.
std::size_t last_record_end(std::string_view text, Syntax syntax);

/// Just past the first record whose last byte is at or after `from`. The text starts at a record.
std::size_t first_record_end(std::string_view text, std::size_t from, Syntax syntax);

/// Just past the quote that closes the cell which is open at `from`.
std::size_t quoted_cell_end(std::string_view text, std::size_t from);

/// Just past the first line end at or after `from`, whether in a quoted cell or not.
std::size_t first_line_end(std::string_view text, std::size_t from);

} // namespace flx::batch
