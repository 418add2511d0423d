#include "runtime/program/batch/write/json_text.hpp"

#include "runtime/io/encoding.hpp"
#include "runtime/program/batch/read/json.hpp"
#include "runtime/program/bulk/text.hpp"

#include <algorithm>
#include <unordered_map>

namespace flx::batch {
namespace {

/// Whether JSON that was read has nothing that may need mending: no control character, object, surrogate, NaN
/// or infinity.
bool is_surely_strict(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    if (static_cast<unsigned char>(byte) < ' ' || byte == '{')
      return false;
    if (byte != 'N' && byte != 'I' && byte != '\\')
      continue;
    for (const std::string_view word : {"NaN", "Infinity", "\\ud", "\\uD"})
      if (text.substr(at).starts_with(word))
        return false;
  }
  return true;
}

} // namespace

void append_json_string(std::string_view text, Buffer& out) {
  constexpr std::string_view named = "\"\\\n\r\t";
  out.append('"');
  for (const char character : text) {
    if (static_cast<unsigned char>(character) >= ' ' && character != '"' && character != '\\') {
      out.append(character);
    } else if (const std::size_t index = named.find(character); index != named.npos) {
      out.append('\\');
      out.append("\"\\nrt"[index]);
    } else {
      out.append(character < 16 ? "\\u000" : "\\u001");
      out.append("0123456789abcdef"[character % 16]);
    }
  }
  out.append('"');
}

std::string json_key(std::string_view name) {
  Buffer key;
  append_json_string(name, key);
  return std::string(key.view()) + ":";
}

void append_json_value(const Cell& value, Buffer& out) {
  if (value.kind == CellKind::JsonString)
    return append_json_string(value.unescaped(), out);
  if (is_surely_strict(value.text))
    return out.append(value.text.empty() ? "null" : value.text);
  const bool is_object = value.text.starts_with('{');
  out.append(is_object ? '{' : '[');
  if (is_object)
    append_json_members(value.text, {}, false, out);
  else
    visit_json_members(value.text, [&](const Cell*, const Cell& element) {
      append_json_value(element, out);
      out.append(',');
    });
  if (out.view().ends_with(','))
    out.truncate(out.size() - 1);
  out.append(is_object ? '}' : ']');
}

void append_json_members(std::string_view object, std::span<const std::string> taken, bool has_distinct_keys,
                         Buffer& out) {
  if (const std::string_view members = bulk::trimmed(object.substr(1, object.size() - 2));
      has_distinct_keys && is_surely_strict(members)) {
    out.append(members);
    out.append(members.empty() ? "" : ",");
    return;
  }
  std::vector<std::string> names(taken.begin(), taken.end());
  std::vector<Cell> values;
  visit_json_members(object, [&](const Cell* key, const Cell& value) {
    names.push_back(repair_utf8(key->unescaped()));
    values.push_back(value);
  });
  make_distinct(names);
  for (std::size_t index = 0; index < values.size(); ++index) {
    append_json_string(names[taken.size() + index], out);
    out.append(':');
    append_json_value(values[index], out);
    out.append(',');
  }
}

void make_distinct(std::vector<std::string>& names) {
  std::unordered_map<std::string, std::size_t> uses;
  for (const std::string& name : names)
    uses[name] = 0;
  for (std::string& name : names) {
    std::size_t& count = uses[name];
    if (++count == 1)
      continue;
    while (!uses.emplace(name + "_" + std::to_string(count), 1).second)
      ++count;
    name += "_" + std::to_string(count);
  }
}

} // namespace flx::batch
