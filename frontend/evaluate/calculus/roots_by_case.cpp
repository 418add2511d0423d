#include "frontend/evaluate/calculus/roots_by_case.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/solve/candidates.hpp"
#include "algebra/solve/formulas.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/ranked_root.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/value.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/omissions.hpp"
#include "runtime/value/substitute.hpp"
#include "runtime/value/unevaluated.hpp"

#include <algorithm>

namespace flx::frontend {
namespace {

Expr missing() { return hold(fn::undefined, {}); }

Expr choice(const Expr& condition, const Expr& then, const Expr& otherwise) {
  if (!condition.is_call() || then == otherwise)
    return condition.is(Constant::False) ? otherwise : then;
  return fn::choose(condition, then, otherwise);
}

bool are_ranked_together(const Expr& a, const Expr& b) {
  return a.is(fn::ranked_root) && b.is(fn::ranked_root) && a.operand(0) == b.operand(0);
}

Expr differ(const SystemSolution& a, const SystemSolution& b) {
  std::vector<Expr> ways;
  for (std::size_t cell = 0; cell < a.values.size(); ++cell) {
    if (are_ranked_together(a.values[cell], b.values[cell]))
      ways.push_back(truth(a.values[cell] != b.values[cell]));
    else
      ways.push_back(fn::not_equal(expand(a.values[cell] - b.values[cell]), 0));
  }
  return any_of(ways);
}

/// The isolated solutions of one case.
class Points {
public:
  Points(const ParameterCase& one, const Layout& layout) : layout_(layout) {
    for (const SystemSolution& solution : one.solutions) {
      if (!solution.free.empty())
        continue;
      // A point counts only if no earlier one is the same.
      std::vector<Expr> parts{solution.condition};
      for (const SystemSolution& earlier : points_)
        parts.push_back(earlier.condition == solution.condition
                            ? differ(earlier, solution)
                            : any_of({logical_not(earlier.condition), differ(earlier, solution)}));
      counts_.push_back(one.solutions.size() == 2 ? solving::simplified_condition(all_of(parts))
                                                  : all_of(parts));
      points_.push_back(solution);
    }
  }

  std::size_t most() const { return points_.size(); }

  Expr count() const {
    if (are_all_roots())
      return points_[0].condition.operand(1);
    std::vector<Expr> terms;
    terms.reserve(counts_.size());
    for (const Expr& counts : counts_)
      terms.push_back(choice(counts, 1, 0));
    return sum(terms);
  }

  /// One cell of the point that so many others precede.
  Expr at(std::size_t rank, std::size_t cell) const {
    if (rank >= points_.size())
      return missing();
    if (are_all_roots())
      return choice(counts_[rank], points_[rank].values[0], missing());
    if (points_.size() == 2 && points_[0].condition == points_[1].condition && is_on_line()) {
      const Expr& first = points_[0].values[0];
      const Expr& second = points_[1].values[0];
      return choice(counts_[rank],
                    is_in_order(first, second) ? points_[rank].values[0]
                                               : (rank == 0 ? fn::min : fn::max)(first, second),
                    missing());
    }
    Expr result = missing();
    for (std::size_t own = points_.size(); own-- > 0;) {
      std::vector<Expr> before;
      for (std::size_t other = 0; other < points_.size(); ++other)
        if (other != own)
          before.push_back(choice(all_of({counts_[other], precedes(points_[other], points_[own])}), 1, 0));
      result = choice(all_of({counts_[own], fn::equal(sum(before), static_cast<std::int64_t>(rank))}),
                      points_[own].values[cell], result);
    }
    return result;
  }

private:
  /// Whether they are the real roots of a polynomial, with no other condition.
  bool are_all_roots() const {
    for (const SystemSolution& point : points_) {
      const Expr& root = point.values[0];
      if (!is_on_line() || !are_ranked_together(root, points_[0].values[0]) ||
          root.operand(2) != &point - points_.data() ||
          point.condition != fn::less(root.operand(2), fn::root_count(root.operand(0), root.operand(1))))
        return false;
    }
    return !points_.empty() &&
           collected_coefficients(points_[0].values[0].operand(0), points_[0].values[0].operand(1))->size() ==
               points_.size() + 1;
  }

  bool is_on_line() const {
    return layout_.unknowns.size() == 1 && !layout_.unknowns[0].symbol().range.complex;
  }

  /// What the solver sorts by: real solutions come first in the plane, and systems go cell by cell.
  std::vector<Expr> keys_of(const SystemSolution& point) const {
    std::vector<Expr> keys;
    for (std::size_t cell = 0; cell < point.values.size(); ++cell) {
      const Expr& value = point.values[cell];
      if (!layout_.unknowns[cell].symbol().range.complex) {
        keys.push_back(value);
        continue;
      }
      if (layout_.element.is_scalar())
        keys.push_back(choice(fn::equal(fn::im(value), 0), 0, 1));
      keys.insert(keys.end(), {fn::re(value), fn::im(value)});
    }
    return keys;
  }

  /// Of two different points.
  Expr precedes(const SystemSolution& a, const SystemSolution& b) const {
    const std::vector<Expr> first = keys_of(a);
    const std::vector<Expr> second = keys_of(b);
    if (first.size() == 1 && (is_in_order(first[0], second[0]) || is_in_order(second[0], first[0])))
      return truth(is_in_order(first[0], second[0]));
    Expr order = truth(false);
    for (std::size_t key = first.size(); key-- > 0;)
      order =
          any_of({fn::less(first[key], second[key]), all_of({fn::equal(first[key], second[key]), order})});
    return order;
  }

  const Layout& layout_;
  std::vector<SystemSolution> points_;
  std::vector<Expr> counts_;
};

/// The part of a family's condition that is about the parameters alone.
Expr may_exist(const SystemSolution& family) {
  std::vector<Expr> parts = conjuncts_of(family.condition);
  std::erase_if(parts, [&](const Expr& part) {
    return std::any_of(family.free.begin(), family.free.end(),
                       [&](const Expr& t) { return depends_on(part, t); });
  });
  return all_of(parts);
}

Expr has_only_points(const ParameterCase& one) {
  std::vector<Expr> parts;
  for (const SystemSolution& solution : one.solutions)
    if (!solution.free.empty())
      parts.push_back(logical_not(may_exist(solution)));
  return all_of(parts);
}

bool is_indexed(const SystemSolution& solution) {
  return std::any_of(solution.free.begin(), solution.free.end(),
                     [](const Expr& t) { return t.symbol().range.integer; });
}

bool is_range_of_integers(const SystemSolution& solution) {
  return solution.free.size() == 1 && solution.free == solution.values && is_indexed(solution);
}

/// The element of a case that has nothing but families of one unknown, which all exist together.
std::optional<Expr> member_of_families(const ParameterCase& one, const Layout& layout, std::size_t rank) {
  std::vector<SystemSolution> families = one.solutions;
  if (families.empty() || !layout.element.is_scalar())
    return std::nullopt;
  const Expr shared = may_exist(families.front());
  for (SystemSolution& family : families) {
    if (!is_indexed(family) || family.condition != shared)
      return std::nullopt;
    family.condition = truth(true);
  }
  const auto member = set_of_solutions(families, layout).as<Collection>().element(rank);
  return member ? std::optional(choice(shared, member->formula(), missing())) : std::nullopt;
}

class RootsByCase final : public Collection {
public:
  RootsByCase(Equation equation, std::vector<ParameterCase> cases, Solver solver)
      : equation_(std::move(equation)), cases_(std::move(cases)), solver_(solver) {}

  Expr contains(const Value& value) const override {
    if (!is_region())
      return as_builder().as<Collection>().contains(value);
    if (!value.is_scalar())
      return truth(false);
    std::vector<Expr> ways;
    for (const SystemSolution& piece : pieces())
      ways.push_back(
          piece.free.empty()
              ? all_of({piece.condition, fn::equal(value.formula(), piece.values[0])})
              : solving::value_at(piece.condition, piece.free[0], value.formula()).value_or(truth(false)));
    return all_of({fn::in_reals(value.formula()), any_of(ways)});
  }

  std::optional<Value> size() const override {
    if (has_piece([](const SystemSolution& piece) { return !piece.free.empty(); }))
      return std::nullopt;
    const Expr count = Points(cases_.back(), layout()).count();
    const auto agrees = [&](const ParameterCase& one) { return Points(one, layout()).count() == count; };
    return count.is_number() && std::all_of(cases_.begin(), cases_.end(), agrees)
               ? std::optional<Value>(count)
               : std::nullopt;
  }

  std::optional<Value> element(std::uint64_t index) const override {
    const std::vector<Expr> cells = cells_of(index, true);
    if (!cells[0].is(fn::undefined) && !has_piece(is_range_of_integers))
      return layout().with(cells);
    if (!layout().element.is_scalar())
      return std::nullopt;
    // Only the set at given parameters knows its order.
    return unevaluated("$0_$1", {Value(ValueKind::Set, this), Expr(static_cast<std::int64_t>(index))},
                       ValueKind::Scalar, [](Values given) { return flx::element(given[0], given.drop(1)); });
  }

  std::string text(Format format) const override { return to_string(solver_.generically(equation_), format); }
  std::vector<Value> parts() const override { return {as_builder()}; }
  Range range() const override { return {.complex = layout().unknowns[0].symbol().range.complex}; }

  Value substituted(Operands from, Operands to) const override {
    Equation narrower = equation_;
    narrower.condition = substitute(equation_.condition, from, to);
    for (Value& domain : narrower.domains)
      domain = checked(substitute(domain, from, to));
    return solver_.exactly(narrower);
  }

  SolutionListing listing() const {
    SolutionListing listing{layout(), {}, 0, pieces(), truth(true), is_region()};
    std::erase_if(listing.others, [](const SystemSolution& piece) { return piece.free.empty(); });
    std::size_t most = 0;
    for (auto one = cases_.rbegin(); one != cases_.rend(); ++one) {
      const Points points(*one, layout());
      most = std::max(most, points.most());
      listing.count = choice(one->condition, points.count(), listing.count);
      listing.is_finite = choice(one->condition, has_only_points(*one), listing.is_finite);
    }
    for (std::size_t rank = 0; rank < most; ++rank)
      if (const std::vector<Expr> cells = cells_of(rank, false); !cells[0].is(fn::undefined))
        listing.points.push_back(layout().with(cells));
    return listing;
  }

private:
  const Layout& layout() const { return equation_.layout; }
  Value as_builder() const { return unsolved_set(equation_.condition, layout(), equation_.domains); }

  bool has_piece(FunctionRef<bool(const SystemSolution&)> test) const {
    return std::any_of(cases_.begin(), cases_.end(), [&](const ParameterCase& one) {
      return std::any_of(one.solutions.begin(), one.solutions.end(), test);
    });
  }

  bool is_region() const {
    return layout().element.is_scalar() && !range().complex && !has_piece([](const SystemSolution& piece) {
             return is_indexed(piece) || (!piece.free.empty() && piece.free != piece.values);
           });
  }

  /// Every solution, with the condition for its case to be reached.
  std::vector<SystemSolution> pieces() const {
    std::vector<SystemSolution> all;
    Expr reached = truth(true);
    for (const ParameterCase& one : cases_) {
      for (SystemSolution solution : one.solutions) {
        solution.condition = all_of({reached, one.condition, solution.condition});
        all.push_back(solution);
      }
      reached = all_of({reached, logical_not(one.condition)});
    }
    return all;
  }

  /// With `alone`, a point has no rank where there are other solutions than points.
  std::vector<Expr> cells_of(std::size_t rank, bool alone) const {
    std::vector<Expr> cells(layout().unknowns.size(), missing());
    for (auto one = cases_.rbegin(); one != cases_.rend(); ++one) {
      if (const auto member = alone ? member_of_families(*one, layout(), rank) : std::nullopt) {
        cells[0] = choice(one->condition, *member, cells[0]);
        continue;
      }
      const Points points(*one, layout());
      for (std::size_t cell = 0; cell < cells.size(); ++cell)
        cells[cell] =
            choice(one->condition,
                   choice(alone ? has_only_points(*one) : truth(true), points.at(rank, cell), missing()),
                   cells[cell]);
    }
    return cells;
  }

  Equation equation_;
  std::vector<ParameterCase> cases_;
  Solver solver_;
};

} // namespace

Value roots_by_case(const Equation& equation, std::vector<ParameterCase> cases, Solver solver) {
  return {ValueKind::Set, new RootsByCase(equation, std::move(cases), solver)};
}

std::optional<SolutionListing> listing_of(const Value& set) {
  const auto* roots = dynamic_cast<const RootsByCase*>(&set.as<Collection>());
  return roots != nullptr ? std::optional(roots->listing()) : std::nullopt;
}

bool has_stand_ins(const Expr& formula, Operands except) {
  const std::vector<Expr> symbols = free_symbols(formula);
  return std::any_of(symbols.begin(), symbols.end(), [&](const Expr& symbol) {
    return symbol.symbol().serial != 0 && !contains(except, symbol);
  });
}

bool may_be_generic(const Expr& formula, Operands except) {
  const std::vector<Expr> symbols = free_symbols(formula);
  // The exceptions are not worked out, so any value that a symbol is given counts as one.
  return !has_stand_ins(formula, except) &&
         std::all_of(symbols.begin(), symbols.end(), [&](const Expr& symbol) {
           return contains(except, symbol) ||
                  (Omissions::allow(fn::equal(symbol, 0)) && Omissions::allow(fn::not_equal(symbol, 0)));
         });
}

bool is_in_order(const Expr& first, const Expr& second) {
  if (are_ranked_together(first, second))
    return first.operand(2).number() <= second.operand(2).number();
  if (first.is(fn::root_of) && second.is(fn::root_of))
    return fn::less_equal(first.operand(3), second.operand(2)).is(Constant::True);
  // Real solutions hold only radicals that are not negative.
  return is_nonnegative(transform(expand(second - first), [](const Expr& node) {
    const bool radical = node.is_power() && node.exponent().is_number() && !node.exponent().is_integer();
    return radical && node.has_symbols() ? fresh_symbol("radical", Range::positive()) : node;
  }));
}

} // namespace flx::frontend
