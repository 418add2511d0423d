#include "runtime/print/formula.hpp"

#include "runtime/io/encoding.hpp"

#include <array>

namespace flx {
namespace {

// From U+03B1 and U+0391. Letters that look Latin have no command.
constexpr std::array<const char*, 25> small_greek{
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta", "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "o",    "pi",   "rho",   "varsigma",
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",  "omega"};
constexpr std::array<const char*, 25> capital_greek{
    "A",  "B", "Gamma", "Delta", "E",     "Z",     "H", "Theta",   "I",   "K", "Lambda", "M",    "N",
    "Xi", "O", "Pi",    "P",     "Sigma", "Sigma", "T", "Upsilon", "Phi", "X", "Psi",    "Omega"};

std::string letter_command(std::string_view name) {
  return name.size() == 1 ? std::string(name) : "{\\" + std::string(name) + "}";
}

std::string latex_word(std::string_view word) {
  for (const auto* alphabet : {&small_greek, &capital_greek})
    for (const char* letter : *alphabet)
      if (word == letter)
        return letter_command(letter);
  std::string text;
  std::size_t letters = 0;
  for (const bool numeric = word.find_first_not_of("0123456789") == std::string_view::npos; !word.empty();
       letters += numeric ? 0 : 1) {
    const char32_t point = take_code_point(word);
    if (point >= U'α' && point <= U'ω')
      text += letter_command(small_greek[point - U'α']);
    else if (point >= U'Α' && point <= U'Ω')
      text += letter_command(capital_greek[point - U'Α']);
    else if (point == U'_')
      text += "\\_";
    else if (point < 0x80)
      text += static_cast<char>(point);
    else {
      text += "\\text{";
      append_code_point(point, text);
      text += "}";
    }
  }
  return letters > 1 ? "\\mathrm{" + text + "}" : text;
}

} // namespace

std::string name_text(std::string_view name, Format format) {
  if (format == Format::Text)
    return std::string(name);
  const std::size_t mark = name.find('_', 1);
  if (mark == std::string_view::npos || mark + 1 == name.size())
    return latex_word(name);
  return latex_word(name.substr(0, mark)) + "_{" + latex_word(name.substr(mark + 1)) + "}";
}

} // namespace flx
