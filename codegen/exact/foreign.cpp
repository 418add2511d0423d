#include "codegen/exact/foreign.hpp"

#include "codegen/exact/values.hpp"
#include "runtime/expr/functions/foreign.hpp"

#include <fmt/format.h>

namespace flx::exact {
namespace {

std::string numeric_form(const Function& function) {
  if (function.cpp == nullptr)
    return "nullptr";
  std::string text;
  for (const char* at = function.cpp; *at != '\0'; ++at)
    text += *at == '$' ? fmt::format("arguments[{}]", *++at) : std::string(1, *at);
  return fmt::format("[](const double* arguments) -> double {{ using namespace std; return {}; }}", text);
}

} // namespace

std::string foreign_definitions(Tables& tables) {
  std::string text;
  // A derivative may bring in another function.
  for (std::size_t index = 0; index < tables.foreign_functions().size(); ++index) {
    const ForeignFunction& function = *tables.foreign_functions()[index];
    Identifiers identifiers;
    Block block(identifiers);
    ValueWriter writer(block, tables);
    const auto write_all = [&](const std::vector<Expr>& formulas) {
      std::vector<Code> items;
      items.reserve(formulas.size());
      for (const Expr& formula : formulas)
        items.push_back(writer.write(formula));
      return listed(items);
    };
    const std::string parameters = write_all(function.parameters());
    const std::string last =
        fmt::format("return literal::define({},\n    {},\n    {{{}}}, {{{}}});", tables.foreign(function),
                    numeric_form(function), parameters, write_all(function.partials()));
    text += fmt::format("const Value extension_{} = [] {}();\n\n", index, block.finish(last));
  }
  return text;
}

} // namespace flx::exact
