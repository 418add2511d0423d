// `diff`, `'`, `gradient`, `jacobian` and `hessian`: the subject is lowered with variables, its graph is
// differentiated, and the point takes the place of the variables.

#include "codegen/kernel/differentiate/differentiate.hpp"
#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/traverse.hpp"
#include "codegen/kernel/lower/interpreter.hpp"
#include "frontend/tree/walk.hpp"
#include "runtime/value/builtin.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

/// The variables among which an index picks, as in `v_k`; false if it may give anything else.
bool gather_picked(Node cell, NodeSet& picked, bool is_picked = false) {
  if (cell.is(Op::Variable) && is_picked)
    picked.insert(cell);
  if (!cell.is(Op::Pick) && !cell.is(Op::Select))
    return cell.is(Op::Undefined) || (cell.is(Op::Variable) && is_picked);
  return std::all_of(cell->operands.begin() + 1, cell->operands.end(), [&](Node choice) {
    return gather_picked(choice, picked, is_picked || cell.is(Op::Pick));
  });
}

/// 1 where the index picks that variable, and 0 where it picks another.
Node indicator(Node cell, Node variable) {
  if (!cell.is(Op::Pick) && !cell.is(Op::Select))
    return cell.is(Op::Undefined) ? cell : cell.graph().constant(cell == variable ? 1 : 0);
  Nodes operands = cell->operands;
  for (std::size_t index = 1; index < operands.size(); ++index)
    operands[index] = indicator(operands[index], variable);
  return rebuild(cell, operands);
}

/// The variables of one differentiation.
class Variation {
public:
  /// What stands for `point` in the subject. That is the point itself if it is made of variables that
  /// `others` do not read: the value and its derivatives then share their loops and calls.
  Numeric vary(const Numeric& point, int component, const std::optional<Nodes>& others) {
    Numeric::Cells leaves = leaves_of(point);
    if (component >= static_cast<int>(leaves.size()))
      throw NoNumericForm("it differentiates by a cell that " + point.description() + " does not have");
    Nodes scalars = point.scalars();
    const Nodes elsewhere = others ? reachable(*others) : Nodes();
    const bool is_free = others && NodeSet(scalars.begin(), scalars.end()).size() == scalars.size() &&
                         std::all_of(scalars.begin(), scalars.end(), [&](Node scalar) {
                           return scalar.is(Op::Variable) && scalar->counting == Counting::No &&
                                  scalar->sign == Sign::Unknown &&
                                  !std::binary_search(elsewhere.begin(), elsewhere.end(), scalar);
                         });
    auto scalar = scalars.begin();
    for (int index = 0; index < static_cast<int>(leaves.size()); ++index) {
      const Numeric& leaf = leaves[static_cast<std::size_t>(index)];
      if (!leaf.is_number())
        throw NoNumericForm("it differentiates by a condition");
      const bool varies = component < 0 || component == index;
      if (varies && !is_free) {
        points_.push_back(*scalar);
        *scalar = fresh_.emplace_back(point.graph().variable(Type::Real, ""));
      }
      // A complex derivative is taken along the real axis.
      if (varies)
        variables_.push_back(*scalar);
      scalar += leaf.is_complex() ? 2 : 1;
    }
    return point.with_scalars(scalars);
  }

  /// Whether every variable stands for itself.
  bool is_in_place() const { return fresh_.empty(); }

  /// By variables that are already in the values around.
  void adopt(const Numeric& value) {
    for (const Numeric& leaf : leaves_of(value)) {
      const Node scalar = leaf.complex().re;
      variables_.push_back(scalar.is(Op::Variable) ? scalar : scalar.graph().variable(Type::Real, ""));
      // By a cell that is picked at run time, it is the derivative along that cell's axis.
      NodeSet picked;
      if (!gather_picked(scalar, picked) || picked.empty())
        continue;
      fresh_.push_back(variables_.back());
      points_.push_back(scalar.graph().constant(0));
      for (const Node cell : picked) {
        Node& moved = shifts_.try_emplace(cell, cell).first->second;
        moved = moved + indicator(scalar, cell) * variables_.back();
      }
    }
  }

  Numeric differentiate(Derivative kind, std::int64_t order, const Numeric& value) const {
    if (variables_.empty())
      throw NoNumericForm("it has a derivative that names no variable");
    const Nodes scalars = value.scalars();
    if (std::any_of(scalars.begin(), scalars.end(), [](Node scalar) { return scalar->type != Type::Real; }))
      throw NoNumericForm("it differentiates a condition");
    const Numeric slopes =
        value.is_undefined()
            ? value
            : derivatives(kind, order,
                          shifts_.empty() ? value : value.with_scalars(substitute(scalars, shifts_)));
    if (fresh_.empty())
      return slopes;
    Numeric at_points = slopes.with_scalars(substitute(slopes.scalars(), fresh_, points_));
    for (const Node point : points_)
      at_points = where_defined(point, at_points);
    return at_points;
  }

private:
  Numeric derivatives(Derivative kind, std::int64_t order, Numeric value) const {
    const std::size_t size = variables_.size();
    if (kind == Derivative::Total && (size == 1 || order == 0)) {
      for (; order > 0; --order)
        value = derivative(value, variables_[0]);
      return value;
    }
    if (order != 1)
      throw NoNumericForm("it has a higher derivative by several variables");
    if (value.is_matrix() && (kind == Derivative::Gradient || kind == Derivative::Hessian))
      throw NoNumericForm("it takes the gradient or the Hessian of " + value.description());
    const std::size_t width = kind == Derivative::Hessian ? size * size : size;
    Nodes entries = kind == Derivative::Hessian ? Nodes() : jacobian(value.scalars(), variables_);
    for (const Node part : kind == Derivative::Hessian ? value.scalars() : Nodes())
      for (const Node entry : hessian(part, variables_))
        entries.push_back(entry);

    Numeric::Cells cells;
    std::size_t row = 0;
    for (const Numeric& leaf : leaves_of(value)) {
      for (std::size_t at = row * width; at < (row + 1) * width; ++at)
        cells.push_back(leaf.is_complex() ? Numeric(Complex{entries[at], entries[at + width]}) : entries[at]);
      row += leaf.is_complex() ? 2 : 1;
    }
    const std::size_t columns = kind == Derivative::Gradient ? 1 : size;
    return {cells.size() / columns, columns, cells};
  }

  Nodes variables_;
  Nodes fresh_;
  Nodes points_;
  NodeMap<Node> shifts_;
};

/// The path and the scalars of the terms, or nothing if one may hide others.
std::optional<Nodes> visible_scalars(const Terms& terms, Node path) {
  Nodes scalars{path};
  for (const Term& term : terms) {
    if (term.numeric() == nullptr && !term.exact_twin())
      return std::nullopt;
    for (const Node scalar : term.numeric() != nullptr ? term.numeric()->scalars() : Nodes())
      scalars.push_back(scalar);
  }
  return scalars;
}

/// Whether a subject's formula begins with the `where` names that depend on its variables.
bool recomputes_names(const Tree& formula) {
  return formula.kind == frontend::NodeKind::Let && !formula.strict &&
         std::equal(
             formula.locals.begin(), formula.locals.end(), formula.children.begin(),
             [](const frontend::Local* local, const Tree* value) { return local->definition == value; });
}

/// The locals that a subject reads from around it, other than one.
Terms outer_values(const Tree& subject, const Frame& frame, const frontend::Local* apart_from) {
  const Tree& formula = *subject.children[0];
  std::vector<const frontend::Local*> own{apart_from};
  if (recomputes_names(formula))
    own.insert(own.end(), formula.locals.begin(), formula.locals.end());
  Terms values;
  frontend::for_each_node(formula, [&](const Tree& node) {
    if (node.kind == frontend::NodeKind::Local &&
        std::find(own.begin(), own.end(), node.locals[0]) == own.end())
      values.push_back(frame[node.locals[0]->slot]);
  });
  return values;
}

/// The parameter that a variable's name means, with the cell if it is like `p_1`.
std::optional<DerivedFunction::Choice> choice_for(const std::string& name, int component,
                                                  const std::vector<std::string>& parameters) {
  for (std::size_t position = 0; position < parameters.size(); ++position) {
    if (name == parameters[position])
      return DerivedFunction::Choice{position, component};
    const std::string prefix = parameters[position] + "_";
    const std::string cell = name.starts_with(prefix) ? name.substr(prefix.size()) : "";
    if (!cell.empty() && cell.size() < 8 && cell.find_first_not_of("0123456789") == std::string::npos)
      return DerivedFunction::Choice{position, std::stoi(cell)};
  }
  return std::nullopt;
}

} // namespace

Term Interpreter::differentiate(Derivative kind, const Terms& arguments) {
  const Node order = arguments.size() > 1 ? numeric(arguments[1]).real() : graph_.constant(1);
  if (!order.is(Op::Constant) || order->value.to_int().value_or(-1) < 0)
    throw NoNumericForm("the order of a derivative in it is not a constant natural number");
  const auto* subject = arguments[0].as<Suspended>();
  if (subject != nullptr && subject->node->kind == frontend::NodeKind::Subject)
    return differentiate_subject(kind, *order->value.to_int(), *subject);
  if (!arguments[0].is_function())
    throw NoNumericForm("it has a derivative that names no variable");
  return derived_function(kind, *order->value.to_int(), arguments[0], nullptr);
}

Term Interpreter::differentiate_subject(Derivative kind, std::int64_t order, const Suspended& subject) {
  const Tree& node = *subject.node;
  Frame frame = subject.frame;
  Variation variation;
  for (std::size_t i = 0; i < node.locals.size(); ++i) {
    const frontend::SubjectVariable& variable = node.variables[i];
    Term& slot = frame[node.locals[i]->slot];
    if (variable.role == VariableRole::Unbound || variable.role == VariableRole::Private)
      slot = Value(symbol(node.locals[i]->name));
    if (variable.role == VariableRole::Local)
      slot = variation.vary(numeric(slot), variable.component,
                            visible_scalars(outer_values(node, frame, node.locals[i]), context_.path));
    else if (has_numeric_form(slot))
      variation.adopt(variable.component < 0
                          ? numeric(slot)
                          : leaves_of(numeric(slot)).at(static_cast<std::size_t>(variable.component)));
    if (variable.role == VariableRole::Unbound || variable.role == VariableRole::Private)
      slot = numeric(slot);
  }
  const bool keeps_names = variation.is_in_place() && recomputes_names(*node.children[0]) &&
                           std::all_of(node.variables.begin(), node.variables.end(),
                                       [](const frontend::SubjectVariable& variable) {
                                         return variable.role == VariableRole::Local;
                                       });
  const Term formula = evaluate(keeps_names ? *node.children[0]->children.back() : *node.children[0], frame);
  if (formula.is_function())
    return derived_function(kind, order, formula, &node);
  return variation.differentiate(kind, order, numeric(formula));
}

Term Interpreter::derived_function(Derivative kind, std::int64_t order, const Term& function,
                                   const Tree* subject) {
  const std::vector<std::string> parameters = parameter_names(function);
  DerivedFunction derived{function, kind, order};
  for (std::size_t i = 0; subject != nullptr && i < subject->locals.size(); ++i) {
    const std::string& name = subject->locals[i]->name;
    const auto choice = choice_for(name, subject->variables[i].component, parameters);
    const bool is_anonymous =
        function.exact() != nullptr && builtin_of(*function.exact()) != nullptr && parameters.size() == 1;
    if (!choice && !is_anonymous)
      throw NoNumericForm("it differentiates a function by '" + name + "', which is none of its parameters");
    derived.choices.push_back(choice.value_or(DerivedFunction::Choice{0}));
  }
  for (std::size_t position = derived.choices.empty() ? 0 : parameters.size(); position < parameters.size();
       ++position)
    derived.choices.push_back({position});
  return Object{derived};
}

Term Interpreter::call_derived(const DerivedFunction& function, const Terms& arguments) {
  Terms values = arguments;
  Variation variation;
  for (const auto& [position, component] : function.choices) {
    Terms others = values;
    others[position] = function.function;
    values[position] =
        variation.vary(numeric(values[position]), component, visible_scalars(others, context_.path));
  }
  return variation.differentiate(function.kind, function.order, numeric(call(function.function, values)));
}

} // namespace flx::kernel
