#include "codegen/kernel/print/syntax.hpp"

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"
#include "codegen/kernel/print/literal.hpp"

#include <utility>

namespace flx::kernel {
namespace {

using enum Precedence;

Precedence tighter(Precedence precedence) {
  return static_cast<Precedence>(static_cast<int>(precedence) + 1);
}

bool has_vector_form(const Primitive& function) {
  return function.pattern.empty() &&
         (function.helper.empty() || function.helper == "hyperbolic" || function.helper == "angle");
}

/// An extension's C++, with its operands for `$0`, `$1`, ... and `$*`.
std::string filled(const std::string& pattern, const Texts& operands) {
  std::string text = replaced(pattern, "$*", joined(operands));
  for (std::size_t i = operands.size(); i-- > 0;)
    text = replaced(text, "$" + std::to_string(i), operands[i]);
  return "T(" + text + ")";
}

} // namespace

const Texts& names_used_by_bodies() {
  static const Texts names = [] {
    Texts found;
    for (auto function = Math::Sqrt; function <= Math::Erfc; function = Math(static_cast<int>(function) + 1))
      if (primitive(function).helper.empty())
        found.push_back(primitive(function).name);
    return found;
  }();
  return names;
}

std::string Syntax::type(Type type) const {
  if (type == Type::Boolean)
    return dialect_.on_lanes ? "Mask" : "bool";
  return dialect_.on_lanes ? "V" : type == Type::Integer ? "flx::int64_t" : "T";
}

Code Syntax::not_a_number() const { return {"flx::not_a_number<T>()", Primary, dialect_.on_lanes}; }

std::string Syntax::value(const Code& code) const {
  return code.is_uniform ? "flx::lanes::splat<V>(" + code.text + ")" : code.text;
}

Code Syntax::constant(Node node) const {
  if (node->type == Type::Boolean && dialect_.on_lanes)
    return {is_true(node) ? "~Mask{}" : "Mask{}", Unary};
  if (node->type == Type::Boolean)
    return {is_true(node) ? "true" : "false"};
  if (node->type == Type::Integer && dialect_.has_integers())
    return {"flx::int64_t{" + node->value.to_string() + "}"};
  if (dialect_.is_bare)
    return {"T(" + double_literal(node->value) + ")", Primary, dialect_.on_lanes};
  return {generic_literal(node->value), Primary, dialect_.on_lanes};
}

Code Syntax::binary(const Code& left, const char* symbol, const Code& right, Precedence precedence) const {
  // Compilers want && inside ||, and a comparison inside &, in parentheses.
  const Precedence context = precedence != Logical ? precedence : dialect_.on_lanes ? Sum : Comparison;
  const Code first = left.is_uniform && right.is_uniform ? Code{value(left)} : left;
  return {fmt::format(
              "{} {} {}", first.within(context), symbol,
              right.within(tighter(precedence == Logical && dialect_.on_lanes ? Comparison : precedence))),
          precedence};
}

Code Syntax::conditional(const Code& condition, const Code& then, const Code& otherwise) const {
  const auto side = [&](const Code& code) { return code.is_uniform ? value(code) : code.within(Logical); };
  return {fmt::format("{} ? {} : {}", condition.within(dialect_.on_lanes ? Comparison : Logical), side(then),
                      side(otherwise)),
          Conditional};
}

Code Syntax::call(const std::string& function, const std::vector<Code>& operands) const {
  Texts texts;
  for (const Code& operand : operands)
    texts.push_back(value(operand));
  return {function + "(" + joined(texts) + ")"};
}

Code Syntax::except(const Code& operand, int pole) const {
  const std::string prefix = dialect_.on_lanes ? "flx::lanes::" : "flx::";
  if (pole == 0 && !dialect_.on_lanes)
    return call("flx::nonzero", {operand});
  return {fmt::format("{}except({}, T({}))", prefix, value(operand), pole)};
}

std::string Syntax::scalar_call(const Primitive& function, const Texts& operands) {
  if (!function.helper.empty())
    helpers_.need(function.helper);
  // Written in line, an exact form would widen every frame of a recursive function.
  if (function.helper == "exact")
    return fmt::format("[=]() {}_RARE {{ return {}; }}()", upper_case(Helpers::name_space()),
                       filled(function.pattern, operands));
  if (!function.pattern.empty()) {
    return fmt::format("[&] {{ using namespace flx::libm; return {}; }}()",
                       filled(function.pattern, operands));
  }
  return "flx::" + function.name + "(" + joined(operands) + ")";
}

/// Makes the poles of a function NaN.
std::vector<Code> Syntax::guarded_operands(Node node, std::vector<Code> operands) const {
  if (is_applied(node, Math::Log) && node[0]->sign != Sign::Positive)
    operands[0] = except(operands[0], 0);
  if ((is_applied(node, Math::Log1p) && node[0]->sign == Sign::Unknown) || is_applied(node, Math::Atanh))
    operands[0] = except(operands[0], -1);
  if (is_applied(node, Math::Atanh))
    operands[0] = except(operands[0], 1);
  return operands;
}

Code Syntax::applied(Node node, const std::vector<Code>& operands) {
  const Primitive& function = *node->primitive;
  if (dialect_.on_lanes)
    return call("flx::lanes::abs", operands);
  if (function.helper.empty() && function.pattern.empty()) {
    library_functions_.insert(function.name);
    return call(function.name, operands);
  }
  Texts texts;
  for (const Code& operand : operands)
    texts.push_back(operand.within(function.pattern.empty() ? Conditional : Primary));
  return {scalar_call(function, texts)};
}

bool Syntax::is_expression(Node node) const {
  if (node.is(Op::Apply))
    return node->type != Type::Tuple && (!dialect_.on_lanes || is_applied(node, Math::Abs));
  return !node.is(Op::Call) && !node.is(Op::Result);
}

std::string Syntax::statements(Node node, const std::vector<Code>& operands, const Texts& results) {
  Texts arguments;
  if (!dialect_.on_lanes) {
    for (const Code& operand : operands)
      arguments.push_back(operand.text);
    arguments.insert(arguments.end(), results.begin(), results.end());
    return scalar_call(*node->primitive, arguments) + ";\n";
  }
  if (has_vector_form(*node->primitive)) {
    helpers_.need_vector_function(node->primitive->name, operands.size());
    std::vector<Code> values = guarded_operands(node, operands);
    const std::string first = value(std::exchange(values[0], {results[0]}));
    const char* form = dialect_.is_bare && !is_applied(node, Math::Atan2) ? "_in_place" : "_in_parts<Bytes>";
    return fmt::format("{} = {};\n{};\n", results[0], first,
                       call("flx::lanes::" + node->primitive->name + form, values).text);
  }
  if (is_applied(node, Math::SinCos)) {
    helpers_.need("lanes_sincos");
    return fmt::format("flx::lanes::sincos<Bytes, V>({}, {});\n", value(operands[0]), joined(results));
  }
  for (const Code& operand : operands)
    arguments.push_back(operand.is_uniform ? operand.text : "T(" + operand.within(Primary) + "[lane])");
  std::string body;
  if (results.size() == 1) {
    body = fmt::format("{}[lane] = {};\n", results[0], scalar_call(*node->primitive, arguments));
  } else {
    arguments.insert(arguments.end(), {"parts[0]", "parts[1]"});
    body = fmt::format("T parts[2];\n{};\n{}[lane] = parts[0];\n{}[lane] = parts[1];\n",
                       scalar_call(*node->primitive, arguments), results[0], results[1]);
  }
  return "for (flx::size_t lane = 0; lane < sizeof(V) / sizeof(T); ++lane) {\n" + indented(body) + "}\n";
}

Code Syntax::expression(Node node, const std::vector<Code>& operands) {
  const bool on_lanes = dialect_.on_lanes;
  switch (node->op) {
  case Op::Constant:
    return constant(node);
  case Op::Infinity:
    return {"flx::infinity<T>()", Primary, on_lanes};
  case Op::WholeLimit:
    return {"flx::whole_limit<T>()", Primary, on_lanes};
  case Op::ToReal:
    return dialect_.has_integers() ? call("flx::number<T>", operands) : operands[0];
  case Op::Negate:
    return {"-" + operands[0].within(Primary), Unary, operands[0].is_uniform};
  case Op::Add:
  case Op::Subtract:
    return binary(operands[0], node.is(Op::Add) ? "+" : "-", operands[1], Sum);
  case Op::Multiply:
    return binary(operands[0], "*", operands[1], Product);
  case Op::Divide:
    return binary(operands[0], "/", is_nonzero(node[1]) ? operands[1] : except(operands[1], 0), Product);
  case Op::Less:
  case Op::LessEqual:
  case Op::Equal:
    return binary(operands[0],
                  node.is(Op::Less)    ? "<"
                  : node.is(Op::Equal) ? "=="
                                       : "<=",
                  operands[1], Comparison);
  case Op::IsNumber:
    return on_lanes ? binary(operands[0], "<=", {"flx::infinity<T>()", Primary, true}, Comparison)
                    : call("flx::is_number", operands);
  case Op::Not:
    return {(on_lanes ? "~" : "!") + operands[0].within(Primary), Unary};
  case Op::And:
    return binary(operands[0], on_lanes ? "&" : "&&", operands[1], Logical);
  case Op::Or:
    return binary(operands[0], on_lanes ? "|" : "||", operands[1], Logical);
  case Op::Select:
    return conditional(operands[0], operands[1], operands[2]);
  case Op::Pick: {
    helpers_.need("pick");
    const std::string cells = call("", {operands.begin() + 1, operands.end()}).text;
    return {fmt::format("flx::pick<T>({{{}}}, {})", cells.substr(1, cells.size() - 2), operands[0].text)};
  }
  case Op::Apply:
    return applied(node, guarded_operands(node, operands));
  default:
    return not_a_number();
  }
}

std::string Syntax::declarations() const {
  Texts names;
  for (const std::string& name : library_functions_)
    names.push_back((dialect_.is_bare ? "flx::libm::" : "std::") + name);
  return names.empty() ? "" : wrapped("using ", names, ";\n");
}

} // namespace flx::kernel
