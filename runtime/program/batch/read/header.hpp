#pragma once

#include "runtime/program/batch/read/layout.hpp"

namespace flx::batch {

/// Chooses among the delimiters, and finds the header below any title. The header is the row that names
/// most of what is wanted. Where none names any, the table starts at the first row of the usual width,
/// which is a header unless it holds numbers. Throws if what looks like a header would be dropped.
Layout find_header(std::string_view text, std::string_view delimiters, const Wanted& wanted,
                   const Options& options);

} // namespace flx::batch
