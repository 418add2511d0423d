#include "algebra/solve/domain.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/formulas.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/expr/traverse.hpp"

namespace flx::solving {
namespace {

bool has_imaginary_constant(const Expr& formula) {
  return any_node(formula, [](const Expr& node) { return !node.has_symbols() && is_imaginary(node); });
}

Expr domain_of_power(const Expr& base, const Expr& exponent, const Expr& x, NegativeBases bases) {
  if (exponent.is_integer() || is_integer_valued(exponent))
    return is_positive(exponent) ? truth(true) : any_of({fn::not_equal(base, 0), fn::less(0, exponent)});
  if (has_imaginary_constant(base) || (!depends_on(base, x) && !is_nonpositive(base)))
    return truth(true);
  if (is_constant(exponent))
    return is_positive(exponent) ? fn::less_equal(0, base) : fn::less(0, base);
  const bool allowed =
      bases == NegativeBases::Allowed && (depends_on(exponent, x) || Assumptions::are_collected());
  if (!allowed && !depends_on(exponent, x) && !is_nonnegative(base))
    assume_not(fn::in_integers(exponent));
  return any_of({fn::less(0, base), all_of({fn::equal(base, 0), fn::less(0, exponent)}),
                 allowed ? all_of({fn::less(base, 0), fn::in_integers(exponent)}) : truth(false)});
}

class DomainCollector {
public:
  DomainCollector(const Expr& x, NegativeBases bases) : x_(x), bases_(bases) {}

  Expr of(const Expr& formula) {
    visit(formula);
    return all_of(conditions_);
  }

private:
  void visit(const Expr& node) {
    if (!depends_on(node, x_) || seen_.find(node) != nullptr)
      return;
    seen_.set(node, node);
    if (node.is(fn::choose))
      return visit_choice(node);
    if (node.is_call() && node.function().binding != Binding::None)
      return;
    for (const Expr& operand : node.operands())
      visit(operand);
    if (node.is_power())
      conditions_.push_back(domain_of_power(node.base(), node.exponent(), x_, bases_));
    else if (node.is_call() && node.function().domain != nullptr && !has_imaginary_constant(node))
      conditions_.push_back(node.function().domain(application(node)));
  }

  void visit_choice(const Expr& choice) {
    const auto side = [&](const Expr& formula) {
      return formula.is(fn::undefined) ? truth(false) : real_domain(formula, x_, bases_);
    };
    const Expr& test = choice.operand(0);
    conditions_.push_back(any_of({all_of({over_the_reals(test, x_), side(choice.operand(1))}),
                                  all_of({over_the_reals(logical_not(test), x_), side(choice.operand(2))})}));
  }

  Expr x_;
  NegativeBases bases_;
  ExprMap seen_;
  std::vector<Expr> conditions_;
};

/// What is 0 exactly where a test that is not a comparison holds.
std::optional<Expr> indicator_of(const Expr& test) {
  if (!test.is(fn::in_integers) && !test.is(fn::even))
    return std::nullopt;
  return fn::sin(expand(pi() * test.operand(0) / (test.is(fn::even) ? 2 : 1)));
}

Expr as_real_equations(const Expr& relation) {
  const bool is_equality = relation.is(fn::equal) || relation.is(fn::not_equal);
  const auto parts = is_equality && has_imaginary_constant(relation)
                         ? complex_parts(relation.operand(0) - relation.operand(1))
                         : std::nullopt;
  if (!parts)
    return relation;
  const Expr both = all_of({fn::equal(parts->re, 0), fn::equal(parts->im, 0)});
  return relation.is(fn::equal) ? both : logical_not(both);
}

bool is_circular(const Expr& node) {
  return node.is(fn::sin) || node.is(fn::cos) || node.is(fn::tan) || node.is(fn::cot) || node.is(fn::sec) ||
         node.is(fn::csc);
}

} // namespace

Expr real_domain(const Expr& formula, const Expr& x, NegativeBases bases) {
  return DomainCollector(x, bases).of(formula);
}

Expr over_the_reals(const Expr& condition, const Expr& x) {
  if (!depends_on(condition, x))
    return condition;
  if (condition.is(fn::all) || condition.is(fn::any))
    return map_operands(condition, [&](const Expr& part) { return over_the_reals(part, x); });
  if (condition.is(fn::choose)) {
    const auto side = [&](std::size_t index) {
      return condition.operand(index).is(fn::undefined) ? truth(false) : condition.operand(index);
    };
    const Expr& test = condition.operand(0);
    return over_the_reals(any_of({all_of({test, side(1)}), all_of({logical_not(test), side(2)})}), x);
  }
  const bool is_equality = condition.is(fn::equal) || condition.is(fn::not_equal);
  const Expr domain =
      real_domain(condition, x, is_equality ? NegativeBases::Allowed : NegativeBases::Excluded);
  return condition.is(fn::in_reals) && !has_imaginary_constant(condition)
             ? domain
             : all_of({domain, as_real_equations(condition)});
}

Expr within(const Range& range, const Expr& x) {
  std::vector<Expr> conditions;
  if (range.lower)
    conditions.push_back((range.lower->included ? fn::less_equal : fn::less)(range.lower->value, x));
  if (range.upper)
    conditions.push_back((range.upper->included ? fn::less_equal : fn::less)(x, range.upper->value));
  if (range.integer)
    conditions.push_back(fn::in_integers(x));
  return all_of(conditions);
}

bool is_piecewise(const Expr& node) {
  for (const Function* function : {&fn::abs, &fn::sign, &fn::floor, &fn::ceil, &fn::modulo, &fn::min,
                                   &fn::max, &fn::choose, &fn::arctan2})
    if (node.is(*function))
      return true;
  return false;
}

std::vector<Expr> joints_of(const Expr& formula, const Expr& x) {
  std::vector<Expr> joints;
  for (const Expr& node : nodes_with(formula, x, is_piecewise)) {
    const Operands operands = node.operands();
    if (node.is(fn::floor) || node.is(fn::ceil) || node.is(fn::modulo)) {
      joints.push_back(
          fn::sin(expand(pi() * (node.is(fn::modulo) ? operands[1] / operands[0] : operands[0]))));
    } else if (node.is(fn::choose)) {
      for (const Expr& difference : differences_in(operands[0], x))
        joints.push_back(difference);
    } else if (node.is(fn::min) || node.is(fn::max)) {
      for (std::size_t first = 0; first < operands.size(); ++first)
        for (const Expr& second : operands.drop(first + 1))
          joints.push_back(operands[first] - second);
    } else {
      joints.push_back(operands[0]);
    }
  }
  for (const Expr& root : nodes_with(formula, x, [](const Expr& node) { return node.is(fn::root); }))
    joints.push_back(root.operand(1));
  return joints;
}

std::vector<Expr> differences_in(const Expr& condition, const Expr& x) {
  std::vector<Expr> differences;
  for (const Expr& test : nodes_with(condition, x, is_condition))
    if (is_relation(test))
      differences.push_back(test.operand(0) - test.operand(1));
    else if (const auto indicator = indicator_of(test))
      differences.push_back(*indicator);
  return differences;
}

std::optional<Expr> period_of(const Expr& formula, const Expr& x) {
  std::vector<Expr> frequencies;
  const Expr rest = transform(formula, [&](const Expr& given) {
    const bool steps = given.is(fn::floor) || given.is(fn::ceil);
    if (!steps && !given.is(fn::modulo) && !is_circular(given))
      return given;
    const Expr argument = given.is(fn::modulo) ? given.operand(1) / given.operand(0) : given.operand(0);
    const auto line = as_linear(expand(argument), x);
    if (!line || line->slope.is_zero())
      return given;
    frequencies.push_back(is_circular(given) ? line->slope / (2 * pi()) : line->slope);
    return fresh_symbol("wave") + (steps ? argument : 0);
  });
  const auto multiples = depends_on(expand(rest), x) ? std::nullopt : as_multiples(frequencies);
  return multiples && is_constant(multiples->unit) ? std::optional(fn::abs(1 / multiples->unit))
                                                   : std::nullopt;
}

} // namespace flx::solving
