#include "codegen/kernel/ir/exact_form.hpp"

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/counting.hpp"
#include "codegen/kernel/ir/primitive.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace flx::kernel {
namespace {

/// What lies deeper than this many operations is read as a number.
constexpr int most_operations = 96;

std::string literal(const Rational& value) {
  if (!value.is_integer())
    return fmt::format("({} / {})", literal(value.numerator()), literal(value.denominator()));
  if (value.abs().to_int())
    return fmt::format("flx::Exact::of({})", value.to_string());
  const Rational unit = Rational(2).pow(60);
  return fmt::format("({} * {} + {})", literal((value / unit).floor()), literal(unit),
                     literal(mod(value, unit)));
}

/// Writes a C++ expression in which `$0`, `$1`, ... stand for the leaves.
class Writer {
public:
  explicit Writer(FunctionRef<Node(Node)> image) : image_(image) {}
  const Nodes& leaves() const { return leaves_; }

  /// With `reduces`, only the remainder by the innermost base matters.
  std::string write(Node node, bool reduces = false) {
    if (node.is(Op::Constant))
      return literal(node->value);
    if (node.is(Op::Undefined))
      return "flx::Exact{}";
    if (node.is(Op::ToReal))
      return fmt::format("flx::exactly({})", leaf(node[0]));
    if (!has_exact_form(node) || --operations_ < 0)
      return fmt::format("flx::exactly({})", leaf(node));
    // A fraction would not keep a multiple of the base a multiple.
    reduces = reduces && !has_fraction(node);
    const std::string base = reduces ? fmt::format(", &exact_base{}", depth_) : "";
    switch (node->op) {
    case Op::Negate:
      return "(-" + write(node[0], reduces) + ")";
    case Op::Power:
      return fmt::format("exact_pow({}, {}{})", write(node[0], reduces), literal(node->value), base);
    case Op::Select: {
      const std::string condition = leaf(indicator(node[0]));
      const std::string then = write(node[1], reduces);
      return fmt::format("({} != T(0) ? {} : {})", condition, then, write(node[2], reduces));
    }
    case Op::Apply:
      return applied(node, reduces, base);
    default: {
      const std::string left = write(node[0], reduces);
      const char symbol = node.is(Op::Add)        ? '+'
                          : node.is(Op::Subtract) ? '-'
                          : node.is(Op::Multiply) ? '*'
                                                  : '/';
      return fmt::format("({} {} {})", left, symbol, write(node[1], reduces));
    }
    }
  }

private:
  static bool has_fraction(Node node, int depth = 0) {
    if (node->counting != Counting::No || depth > 6 || !has_exact_form(node))
      return node->counting == Counting::Fraction || depth > 6;
    return node.is(Op::Divide) || (node.is(Op::Power) && node->value.sign() < 0) ||
           std::any_of(node->operands.begin() + (node.is(Op::Select) ? 1 : 0), node->operands.end(),
                       [&](Node operand) { return has_fraction(operand, depth + 1); });
  }

  std::string applied(Node node, bool reduces, const std::string& base) {
    if (const Node square = is_applied(node, Math::Floor) ? whole_radicand(node[0]) : Node())
      return fmt::format("exact_floor({}exact_sqrt({}))", node[0].is(Op::Negate) ? "-" : "", write(square));
    if (is_applied(node, Math::Modulo))
      return remainder(node);
    const bool is_power = is_applied(node, Math::Pow);
    const std::string first = write(node[0], is_power && reduces);
    const std::string second = node->operands.size() > 1 ? write(node[1]) : "";
    return fmt::format("exact_{}({}{}{}{})", node->primitive->name, first, second.empty() ? "" : ", ", second,
                       is_power || is_applied(node, Math::Gamma) ? base : "");
  }

  std::string remainder(Node node) {
    const std::string base = write(node[1]);
    const int depth = ++depth_;
    const std::string dividend = write(node[0], true);
    --depth_;
    return fmt::format(
        "flx::remainder_of({}, [&]([[maybe_unused]] const flx::Exact& exact_base{}) {{ return {}; }})", base,
        depth, dividend);
  }

  std::string leaf(Node node) {
    const bool is_flag = node.is(Op::Select) && node[1].is(Op::Constant) && node[2].is(Op::Constant);
    const Node read = is_flag ? rebuild(node, {image_(node[0]), node[1], node[2]}) : image_(node);
    auto found = std::find(leaves_.begin(), leaves_.end(), read);
    if (found == leaves_.end())
      found = leaves_.insert(found, read);
    return fmt::format("${}", found - leaves_.begin());
  }

  FunctionRef<Node(Node)> image_;
  Nodes leaves_;
  int operations_ = most_operations;
  int depth_ = 0;
};

} // namespace

bool has_exact_form(Node node) {
  using enum Math;
  if (node.is(Op::Apply))
    return is_one_of(*node->primitive, {Abs, Modulo, Gcd, Pow, Gamma, Binomial}) ||
           (is_applied(node, Floor) && node->counting != Counting::No);
  return is_sum(node) || node.is(Op::Negate) || node.is(Op::Multiply) || node.is(Op::Divide) ||
         node.is(Op::Select) || (node.is(Op::Power) && node->value.is_integer());
}

Node computed_exactly(Node root, FunctionRef<Node(Node)> image) {
  Writer writer(image);
  const std::string text = writer.write(root);
  if (writer.leaves().empty())
    return root.graph().undefined();
  const Primitive& function = root.graph().keep(
      {.name = "exact", .helper = "exact", .cost = 300, .pattern = text + ".template rounded<T>()"});
  return apply(function, writer.leaves());
}

} // namespace flx::kernel
