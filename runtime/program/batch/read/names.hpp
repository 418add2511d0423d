#pragma once

#include <string>
#include <string_view>

namespace flx::batch {

/// A column's name without surrounding space, invisible marks or the `#` that NumPy puts before a header.
std::string tidy_name(std::string_view name);

/// The same for names that differ only in case or in how their accents are stored. It knows the Latin-1,
/// Greek and Cyrillic letters.
std::string folded_name(std::string_view name);

} // namespace flx::batch
