#pragma once

// Writes JSON as RFC 8259 has it, though the reader takes more: NaN, control characters and repeated keys.
// Bytes that are not UTF-8 are left to the caller.

#include "runtime/program/batch/buffer.hpp"
#include "runtime/program/batch/read/record.hpp"

namespace flx::batch {

void append_json_string(std::string_view text, Buffer& out);
/// With its colon.
std::string json_key(std::string_view name);

/// A value that was read from JSON. An empty cell is `null`.
void append_json_value(const Cell& value, Buffer& out);
/// The members of an object that was read, each with a comma after it. Their keys are made to differ from
/// each other and from `taken`, unless they are known to.
void append_json_members(std::string_view object, std::span<const std::string> taken, bool has_distinct_keys,
                         Buffer& out);

/// Puts `_2`, `_3` and so on after a name that an earlier one has.
void make_distinct(std::vector<std::string>& names);

} // namespace flx::batch
