#include "runtime/read/syntax.hpp"

#include <algorithm>

namespace flx::grammar {

bool mentions(const Syntax& formula, std::string_view name) {
  if (formula.is(SyntaxKind::Name))
    return ("_" + formula.text + "_").find("_" + std::string(name) + "_") != std::string::npos;
  return !formula.is(SyntaxKind::Member) &&
         std::any_of(formula.children.begin(), formula.children.end(),
                     [&](const Syntax* child) { return mentions(*child, name); });
}

const Syntax& SyntaxNodes::spelled_out(const Syntax& cell) {
  if (!cell.is(SyntaxKind::Index) || !cell[0].is(SyntaxKind::Name))
    return cell;
  std::string text = cell[0].text;
  const bool is_enclosed = cell[1].is(SyntaxKind::Tuple) || cell[1].is(SyntaxKind::Group);
  for (const Syntax* index : is_enclosed ? cell[1].children : SyntaxList{&cell[1]}) {
    if (!index->is(SyntaxKind::Number))
      return cell;
    text += "_" + index->text;
  }
  Syntax& name = add(SyntaxKind::Name, cell.span);
  name.text = std::move(text);
  return name;
}

} // namespace flx::grammar
