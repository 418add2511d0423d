#include "frontend/evaluate/fold/reify.hpp"

#include "frontend/evaluate/calculus/roots_by_case.hpp"
#include "runtime/doubles/builtins.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/linked.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/number_set.hpp"
#include "runtime/value/collections/product.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"

#include <algorithm>

namespace flx::frontend {
namespace {

class Reifier {
public:
  Reifier(std::vector<StandIn> stand_ins, Span span, Statement& owner, Program& program)
      : stand_ins_(std::move(stand_ins)), span_(span), owner_(owner), program_(program) {}

  Node* tree(const Value& value) {
    if (is_portable(value))
      return data(value);
    if (value.is_function())
      return function(value);
    if (value.is_set()) {
      const auto listing = listing_of(value);
      return listing ? solutions(value, *listing) : set(value);
    }
    return value.is_sequence() ? sequence(value) : nullptr;
  }

private:
  Node* data(const Value& value) {
    const std::vector<Expr> used = free_symbols(value);
    Node& node = program_.constant(span_, value);
    for (const auto& [local, symbols] : stand_ins_) {
      const std::vector<Expr> own = scalars_of(symbols);
      if (std::find_first_of(own.begin(), own.end(), used.begin(), used.end()) == own.end())
        continue;
      node.kind = NodeKind::Resolved;
      node.symbols.push_back(symbols);
      node.children.push_back(&program_.reference(span_, *local));
    }
    return &node;
  }

  const Local* add_variable(const std::string& name, const Value& symbols) {
    stand_ins_.push_back({&program_.add_local(owner_, name), symbols});
    return stand_ins_.back().local;
  }

  Node* with_locals(NodeKind kind, std::vector<const Node*> children, std::vector<const Local*> locals) {
    Node& node = program_.add_node(kind, span_, std::move(children));
    node.locals = std::move(locals);
    return &node;
  }

  Node* function(const Value& value) {
    std::vector<const Node*> children(1);
    std::vector<const Local*> locals;
    std::vector<Value> arguments;
    for (const Parameter& parameter : value.as<Callable>().parameters()) {
      children.push_back(parameter.domain ? tree(*parameter.domain) : nullptr);
      arguments.push_back(stand_in(parameter, Naming::Fresh));
      locals.push_back(add_variable(parameter.name, arguments.back()));
    }
    children[0] = tree(call(value, arguments));
    return children[0] != nullptr ? with_locals(NodeKind::Lambda, children, locals) : nullptr;
  }

  Node* set(const Value& value) {
    for (int index = 0; index <= static_cast<int>(Domain::Complexes); ++index)
      if (value.is(standard_domain(static_cast<Domain>(index))))
        return &program_.constant(span_, value);
    if (const Value shape = *member_shape(value); shape.is_matrix())
      return matrix_space_like(shape.as<Matrix>());
    const bool complex = value.as<Collection>().range().complex;
    const Value member = fresh_symbol("x", {.complex = complex});
    const Local* local = add_variable("x", member);
    const Node* condition = tree(operate(BinaryOperator::In, member, value));
    const Node* around =
        &program_.constant(span_, standard_domain(complex ? Domain::Complexes : Domain::Reals));
    return condition != nullptr ? with_locals(NodeKind::Builder, {around, condition, nullptr}, {local})
                                : nullptr;
  }

  /// `{element | symbols in their ranges & condition}`, where the element is computed only if there is one.
  Node* family(const Value& element, std::vector<Expr> symbols, const Expr& condition) {
    std::vector<Expr> outer;
    std::vector<Expr> inner;
    for (const Expr& part : conjuncts_of(condition))
      (std::any_of(symbols.begin(), symbols.end(), [&](const Expr& t) { return depends_on(part, t); })
           ? inner
           : outer)
          .push_back(part);
    const Value first = symbols.empty() ? braces({0}) : domain_of(symbols.front());
    std::vector<const Node*> children{with_locals(NodeKind::Builder,
                                                  {tree(first), tree(all_of(outer)), nullptr},
                                                  {add_variable("t", fresh_symbol("t"))})};
    if (symbols.empty())
      symbols.push_back(fresh_symbol("t"));
    std::vector<const Local*> locals;
    for (const Expr& symbol : symbols) {
      if (!locals.empty())
        children.push_back(tree(domain_of(symbol)));
      locals.push_back(add_variable(symbol.symbol().name, symbol));
    }
    children.push_back(inner.empty() ? nullptr : tree(all_of(inner)));
    children.push_back(element.is(symbols.front()) ? nullptr : tree(element));
    // Another family may have the same symbols.
    stand_ins_.erase(stand_ins_.end() - std::ssize(locals), stand_ins_.end());
    return with_locals(NodeKind::Builder, children, locals);
  }

  Node* solutions(const Value& value, const SolutionListing& listing) {
    const Expr none = hold(fn::undefined, {});
    const auto if_finite = [&](const Value& part) {
      return guarded([&] {
        return map_formulas(part,
                            [&](const Expr& cell) { return fn::choose(listing.is_finite, cell, none); });
      });
    };
    const auto is_whole = [](const SystemSolution& other) {
      return is_portable(other.condition) && std::all_of(other.values.begin(), other.values.end(),
                                                         [](const Expr& cell) { return is_portable(cell); });
    };
    if (!is_portable(listing.count) ||
        !std::all_of(listing.points.begin(), listing.points.end(), is_portable) ||
        !std::all_of(listing.others.begin(), listing.others.end(), is_whole))
      return nullptr;
    const Node* whole = listing.is_region ? set(value) : &program_.constant(span_, braces({}));
    const auto add = [&](const Node* part) {
      whole = &program_.binary(span_, BinaryOperator::Add, whole, part);
    };
    if (!listing.is_region) {
      for (std::size_t rank = 0; rank < listing.points.size(); ++rank)
        add(family(listing.points[rank], {}, fn::less(static_cast<std::int64_t>(rank), listing.count)));
      for (const SystemSolution& other : listing.others)
        add(family(listing.layout.with(other.values), other.free, other.condition));
    }
    std::vector<const Node*> children{whole, nullptr, nullptr};
    if (!listing.is_finite.is(Constant::False)) {
      children.push_back(tree(if_finite(listing.count)));
      for (const Value& point : listing.points)
        children.push_back(tree(if_finite(point)));
    }
    return with_locals(NodeKind::Builder, children, {add_variable("x", fresh_symbol("x"))});
  }

  Node* matrix_space_like(const Matrix& shape) {
    const bool uniform = std::all_of(shape.cells.begin(), shape.cells.end(),
                                     [&](const Value& cell) { return cell.is(shape.cells.front()); });
    const Node* cell = uniform ? tree(shape.cells.front()) : nullptr;
    const Value size = matrix_literal(2, {static_cast<int>(shape.rows), static_cast<int>(shape.columns)});
    return cell != nullptr
               ? &program_.binary(span_, BinaryOperator::Power, cell, &program_.constant(span_, size))
               : nullptr;
  }

  Node* sequence(const Value& value) {
    const Value index = fresh_symbol("n", {.integer = true, .lower = Bound{0, true}});
    const Local* local = add_variable("n", index);
    const Value general = element(value, {index});
    const Node* term = general.is_error() ? nullptr : tree(general);
    return term != nullptr ? with_locals(NodeKind::Rule, {term}, {local}) : nullptr;
  }

  std::vector<StandIn> stand_ins_;
  Span span_;
  Statement& owner_;
  Program& program_;
};

} // namespace

bool is_portable(const Value& value) {
  if (value.has_formula())
    return !any_node(value.formula(), [](const Expr& node) {
      return doubles::is_unknown(node) ||
             (node.is_call() && find_linked(node.function().name) != &node.function());
    });
  const std::vector<Value>* parts = value.is_collection() ? value.as<Collection>().listed() : nullptr;
  parts = value.is_matrix() ? &value.as<Matrix>().cells : parts;
  return parts != nullptr ? std::all_of(parts->begin(), parts->end(), is_portable)
                          : value.is_error() || value.kind() == ValueKind::Cardinal;
}

Node* reify(const Value& value, std::vector<StandIn> stand_ins, Span span, Statement& owner,
            Program& program) {
  return Reifier(std::move(stand_ins), span, owner, program).tree(value);
}

} // namespace flx::frontend
