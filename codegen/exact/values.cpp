#include "codegen/exact/values.hpp"

#include "runtime/expr/functions/foreign.hpp"
#include "runtime/print/layout.hpp"
#include "runtime/support/stack.hpp"
#include "runtime/value/builtin.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"

#include <fmt/format.h>

namespace flx::exact {
namespace {

const char* name_of_builtin(const Value& value) {
  if (const Builtin* function = builtin_of(value))
    return function->name;
  static const auto& constants = *[] {
    auto* values = new std::vector<Value>;
    for (const NamedConstant& constant : named_constants())
      values->push_back(constant.value());
    return values;
  }();
  const auto found = std::find_if(constants.begin(), constants.end(),
                                  [&](const Value& constant) { return constant.is(value); });
  return found != constants.end()
             ? named_constants()[static_cast<std::size_t>(found - constants.begin())].name
             : nullptr;
}

Code number_code(const Rational& number) {
  constexpr int int_bits = 31;
  if (number.is_integer() && !number.is_decimal() && number.bits() < int_bits)
    return {.text = number.to_string(), .is_int = true};
  std::string text = number.to_string();
  if (const auto decimal = decimal_text(number); decimal && !number.is_integer())
    text = decimal->digits + (decimal->exponent ? "e" + std::to_string(*decimal->exponent) : "");
  else if (number.is_decimal())
    text.insert(std::min(text.find('/'), text.size()), ".0");
  return {"number(\"" + text + "\")"};
}

const char* kind_of(const Symbol& symbol) {
  if (symbol.serial == 0 || symbol.range.complex)
    return symbol.serial == 0 ? "Named" : "Complex";
  return symbol.range.integer ? "Integer" : "Real";
}

} // namespace

Code ValueWriter::write(const Value& value) {
  if (value.is_scalar() && value.formula().is_number())
    return number_code(value.formula().number());
  if (const char* name = name_of_builtin(value))
    return {find_foreign(name) != nullptr ? tables_.foreign(*find_foreign(name)) : tables_.builtin(name)};
  if (value.has_formula()) {
    for_each_node(value.formula(), [&](const Expr& node) {
      for (const Expr& operand : node.operands())
        uses_.set(operand, uses_.find(operand) != nullptr ? 2 : 1);
    });
    return write_formula(value.formula());
  }
  if (value.is_matrix())
    return write_list(fmt::format("matrix_literal({}, ", value.as<Matrix>().columns).c_str(),
                      value.as<Matrix>().cells);
  if (value.is_collection() && value.as<Collection>().listed() != nullptr)
    return write_list(value.is_set() ? "literal::set(" : "literal::sequence(",
                      *value.as<Collection>().listed());
  if (!value.is_error())
    throw std::logic_error("an executable cannot hold " + describe(value));
  const Error& error = value.as<Error>();
  return {fmt::format("literal::error({}, {}, {})", static_cast<int>(error.kind),
                      string_literal(error.reason), tables_.site(Span::of_place(error.place)))};
}

Code ValueWriter::write_list(const char* opening, Values values) {
  std::vector<Code> items;
  items.reserve(values.size());
  for (const Value& value : values)
    items.push_back(write(value));
  return block_.composed(fmt::format("{}{{{}}})", opening, listed(items)), items);
}

Code ValueWriter::write_formula(const Expr& formula) {
  check_stack();
  if (formula.is_number() || formula.kind() == ExprKind::Constant)
    return write(formula);
  if (const Expr* position = positions_.find(formula))
    return named_[static_cast<std::size_t>(*position->to_int())];
  Code code = write_node(formula);
  const Expr* uses = uses_.find(formula);
  if (!formula.is_symbol() && (uses == nullptr || uses->is_one()))
    return code;
  positions_.set(formula, static_cast<std::int64_t>(named_.size()));
  return named_.emplace_back(block_.named(code, formula.is_symbol() ? formula.symbol().name : "shared"));
}

Code ValueWriter::write_node(const Expr& node) {
  if (node.is_symbol())
    return {fmt::format("literal::symbol({}, literal::SymbolKind::{})", string_literal(node.symbol().name),
                        kind_of(node.symbol()))};
  std::vector<Code> operands;
  for (const Expr& operand : node.operands())
    operands.push_back(write_formula(operand));
  if (const ForeignFunction* function = node.is_call() ? as_foreign(node.function()) : nullptr)
    tables_.foreign(*function);
  if (node.is_power())
    return block_.composed(fmt::format("literal::power({})", listed(operands)), operands);
  const std::string head = node.is_call() ? "call(" + string_literal(node.function().name) + ", "
                                          : (node.is_sum() ? "sum(" : "product(");
  return block_.composed(fmt::format("literal::{}{{{}}})", head, listed(operands)), operands);
}

} // namespace flx::exact
