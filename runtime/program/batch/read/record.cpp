#include "runtime/program/batch/read/record.hpp"

#include "runtime/program/batch/read/json.hpp"
#include "runtime/program/bulk/text.hpp"

namespace flx::batch {

std::string_view Cell::unescaped(std::string& storage) const {
  if (kind == CellKind::Quoted && text.find('"') != std::string_view::npos) {
    storage.clear();
    for (std::size_t at = 0; at < text.size(); at += text[at] == '"' ? 2 : 1)
      storage += text[at];
    return storage;
  }
  if (kind == CellKind::JsonString && text.find('\\') != std::string_view::npos) {
    storage = unescape_json(text);
    return storage;
  }
  return kind == CellKind::Plain ? bulk::trimmed(text) : text;
}

std::string Cell::unescaped() const {
  std::string storage;
  return std::string(unescaped(storage));
}

bool Record::is_empty() const {
  if (!text.empty() && (text[0] | ' ') >= 'a' && (text[0] | ' ') <= 'z')
    return false;
  const std::string_view content = bulk::trimmed(text);
  // A lone "" is how a row of one empty cell is written.
  return content.empty() ||
         (cell_count > 1 && flaw == Flaw::None && content.find_first_not_of(",;|\t \"") == content.npos);
}

bool Record::is_ignored(std::span<const std::string> prefixes) const {
  const std::string_view content = bulk::trimmed(text);
  for (const std::string& prefix : prefixes)
    if (content.starts_with(prefix) || (content.starts_with('"') && content.substr(1).starts_with(prefix)))
      return true;
  return content.starts_with("```");
}

} // namespace flx::batch
