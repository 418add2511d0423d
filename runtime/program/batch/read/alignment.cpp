#include "runtime/program/batch/read/alignment.hpp"

#include "runtime/program/batch/read/number_text.hpp"
#include "runtime/program/bulk/text.hpp"

#include <algorithm>

namespace flx::batch {
namespace {

Cell joined(std::span<const Word> words) {
  return words.empty() ? Cell{} : Cell{{words.front().text.begin(), words.back().text.end()}};
}

/// Of the words up to the first column's end, how many are the row's name.
std::size_t name_length(std::span<const Word> words) {
  const std::string_view first = words.front().text;
  const bool is_numbered = std::all_of(first.begin(), first.end(), bulk::is_digit);
  return words.size() > 2 && is_numbered && !is_number(words.back().text) ? 1 : words.size() - 1;
}

} // namespace

std::vector<Word> words_of(std::string_view line) {
  std::vector<Word> words;
  std::size_t place = 0;
  for (std::size_t at = 0; at < line.size();) {
    const std::size_t start = at;
    const std::size_t begin = place;
    for (; at < line.size() && line[at] != ' '; ++at)
      place += (line[at] & 0xC0) != 0x80;
    if (at > start)
      words.push_back({line.substr(start, at - start), begin, place});
    ++at;
    ++place;
  }
  return words;
}

bool Alignment::split(std::string_view line, std::span<Cell> cells) const {
  const std::vector<Word> words = words_of(line);
  std::vector<Cell> found;
  found.reserve(width());
  std::span<const Word> rest = words;
  for (const std::size_t end : column_ends) {
    std::span<const Word> own(rest.begin(), std::find_if(rest.begin(), rest.end(), [&](const Word& word) {
                                return word.begin >= end;
                              }));
    rest = rest.subspan(own.size());
    if (has_row_names && found.empty()) {
      // A first cell that ends early is missing, unless the row has a word for each cell.
      if (own.empty() || (own.back().end < end && words.size() == width()))
        return false;
      const std::size_t length = own.back().end < end ? own.size() : name_length(own);
      found.push_back(joined(own.first(length)));
      own = own.subspan(length);
    }
    if (!own.empty() && (own.back().end != end || own.front().text.starts_with('"')))
      return false;
    found.push_back(joined(own));
  }
  if (!rest.empty())
    return false;
  std::copy(found.begin(), found.end(), cells.begin());
  return true;
}

} // namespace flx::batch
