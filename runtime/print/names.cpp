#include "runtime/print/formula.hpp"

#include "runtime/io/encoding.hpp"
#include "runtime/print/latex_prose.hpp"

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
    if (const std::string command = latex_symbol(point); !command.empty())
      text += command;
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

std::string latex_symbol(char32_t character) {
  static constexpr std::pair<char32_t, const char*> others[] = {
      {U'ϑ', "vartheta"}, {U'ϕ', "phi"},  {U'ϵ', "epsilon"}, {U'ϱ', "varrho"}, {U'ϖ', "varpi"},
      {U'µ', "mu"},       {U'ħ', "hbar"}, {U'ℏ', "hbar"},    {U'ℓ', "ell"},    {U'ℵ', "aleph"},
      {U'∞', "infty"},    {U'−', "-"},    {U'×', "times"},   {U'·', "cdot"},   {U'÷', "div"},
      {U'≤', "leq"},      {U'≥', "geq"},  {U'≠', "neq"},     {U'∈', "in"},     {U'∧', "land"},
      {U'∨', "lor"},      {U'¬', "lnot"}, {U'→', "to"},      {U'√', "surd"},   {U'′', "prime"}};
  if (character >= U'α' && character <= U'ω')
    return letter_command(small_greek[character - U'α']);
  if (character >= U'Α' && character <= U'Ω')
    return letter_command(capital_greek[character - U'Α']);
  if (character >= U'₀' && character <= U'₉')
    return std::string("{}_{") + static_cast<char>('0' + (character - U'₀')) + "}{}";
  for (const auto& [other, command] : others)
    if (character == other)
      return letter_command(command);
  return "";
}

std::string name_text(std::string_view name, Format format) {
  if (format == Format::Text)
    return std::string(name);
  const std::size_t mark = name.find('_', 1);
  if (mark == std::string_view::npos || mark + 1 == name.size())
    return latex_word(name);
  // A recurrence prints its earlier terms as names like `x_(n - 1)`.
  if (name[mark + 1] == '(' && name.ends_with(')') &&
      name.find_first_of("_^&", mark + 1) == std::string_view::npos)
    return latex_word(name.substr(0, mark)) + "_{" +
           std::string(name.substr(mark + 2, name.size() - mark - 3)) + "}";
  return latex_word(name.substr(0, mark)) + "_{" + latex_word(name.substr(mark + 1)) + "}";
}

} // namespace flx
