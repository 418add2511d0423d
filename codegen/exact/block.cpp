#include "codegen/exact/block.hpp"

namespace flx::exact {

std::string Block::finish(const std::string& last) const {
  constexpr std::size_t longest_inline = 70;
  // Deep nests stop moving right, so that the text grows in step with the program.
  constexpr std::size_t longest_indented = 20'000;
  if (lines_.empty() && last.size() < longest_inline && last.find('\n') == std::string::npos)
    return "{ " + last + " }";
  std::string text = "{";
  for (std::size_t index = 0; index <= lines_.size(); ++index) {
    const std::string& line = index < lines_.size() ? lines_[index] : last;
    text += "\n  ";
    if (line.size() > longest_indented) {
      text += line;
      continue;
    }
    for (const char character : line)
      text += character == '\n' ? "\n  " : std::string(1, character);
  }
  return text + "\n}";
}

std::string listed(const std::vector<Code>& items) {
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const Code& item : items)
    texts.push_back(item.text);
  return comma_separated(texts);
}

} // namespace flx::exact
