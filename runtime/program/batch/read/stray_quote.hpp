#pragma once

// A quote that was meant as text, such as a ditto mark, opens a cell that runs on to the next quote.

#include "runtime/program/batch/read/layout.hpp"
#include "runtime/program/batch/read/record.hpp"

namespace flx::batch {

/// Whether a record that spans lines reads as several rows when its quotes are taken for text. A title,
/// unlike data, need not start as a row.
bool holds_rows(const Record& record, const Layout& layout, bool is_data);

/// What to say of a record that has a flawed quote or holds rows.
std::string stray_quote_message(const Record& record);

} // namespace flx::batch
