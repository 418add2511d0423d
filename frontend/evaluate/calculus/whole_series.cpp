#include "frontend/evaluate/calculus/whole_series.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/series/general_term.hpp"
#include "algebra/series/taylor.hpp"
#include "frontend/evaluate/calculus/limits.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/value.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/line_memory.hpp"
#include "runtime/value/collections/builder_text.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/operators.hpp"
#include "runtime/value/substitute.hpp"

#include <algorithm>

namespace flx::frontend {
namespace {

using TermsByDegree = std::vector<std::vector<Expr>>;

std::optional<std::vector<Expr>> polynomial_terms(const Expr& formula, Operands variables, Operands points,
                                                  const Expr& degree) {
  const auto by_degree = taylor_terms(formula, variables, points, count_for("A Taylor polynomial", degree));
  if (!by_degree)
    return std::nullopt;
  std::vector<Expr> terms;
  for (const std::vector<Expr>& of_degree : *by_degree)
    terms.insert(terms.end(), of_degree.begin(), of_degree.end());
  return terms;
}

std::vector<Expr> inputs_of(const TaylorProblem& problem) {
  std::vector<Expr> inputs{problem.formula};
  inputs.insert(inputs.end(), problem.points.begin(), problem.points.end());
  return inputs;
}

std::optional<Expr> retry_taylor(Application x) {
  const auto terms = x[3].has_symbols() ? std::nullopt : polynomial_terms(x[0], {x[1]}, {x[2]}, x[3]);
  return terms ? std::optional(sum(*terms)) : std::nullopt;
}

/// `(formula, x, point, degree)`, while it is not found.
constinit const Function open_taylor{.name = "taylor",
                                     .arity = 4,
                                     .notation = "taylor($0, $1 -> $2, $3)",
                                     .binding = Binding::Kept,
                                     .exact = retry_taylor};

/// The same along a line, where trying again would overlook what happens off it.
constinit const Function taylor_on_line{.name = "taylor in several variables",
                                        .arity = 4,
                                        .notation = "taylor($0, $1 -> $2, $3)",
                                        .binding = Binding::Kept};

/// Several variables become one that runs from the point, at 0, to the arguments, at 1.
Expr unevaluated_polynomial(const TaylorProblem& problem, const Expr& degree) {
  const auto& [formula, variables, points, arguments] = problem;
  if (variables.size() == 1)
    return fn::substitution(hold(open_taylor, {formula, variables[0], points[0], degree}), variables[0],
                            arguments[0]);
  const Expr t = fresh_symbol(unused_name("t", free_symbols(formula)));
  std::vector<Expr> line;
  line.reserve(variables.size());
  for (std::size_t index = 0; index < variables.size(); ++index)
    line.push_back(points[index] + t * (arguments[index] - points[index]));
  return hold(fn::substitution,
              {hold(taylor_on_line, {substitute(formula, variables, line), t, 0, degree}), t, 1});
}

class WholeSeries final : public Collection {
public:
  explicit WholeSeries(TaylorProblem problem) : problem_(std::move(problem)) {}

  Expr contains(const Value& value) const override {
    return open_membership(value, *this, ValueKind::Sequence);
  }
  std::optional<Value> size() const override { return countable(); }

  std::optional<Value> element(std::uint64_t index) const override {
    constexpr std::uint64_t highest_expanded = 64;
    check_cells(static_cast<double>(index));
    const auto degree = static_cast<std::int64_t>(index);
    if (index >= terms_.read().size() && index > highest_expanded && general_term())
      return general_element(degree);
    if (index >= terms_.read().size())
      extend_to(degree);
    if (index < terms_.read().size())
      return substitute(is_generic_ ? with_cases(degree) : sum(terms_.read()[index]), problem_.variables,
                        problem_.arguments);
    return unevaluated_polynomial(problem_, degree) -
           (index == 0 ? 0 : unevaluated_polynomial(problem_, degree - 1));
  }

  std::optional<Value> general_element(const Expr& index) const override {
    if (!general_term())
      return std::nullopt;
    const TermScope scope;
    return substitute(*general_term(), {index_, problem_.variables[0]}, {index, problem_.arguments[0]});
  }

  std::optional<Value> term_rule() const override {
    if (!general_term())
      return std::nullopt;
    const Value self(ValueKind::Sequence, this);
    return lambda("the series", {"n"}, [self](Values x) {
      const Expr index = scalar_for("An index", x[0]);
      const auto whole = index.to_int();
      return *(whole && *whole >= 0 ? self.as<Collection>().element(*whole)
                                    : self.as<Collection>().general_element(index));
    });
  }

  /// Where the series may not converge, its general term has to be added up like any other.
  std::optional<Value> known_sum() const override {
    if (problem_.points == problem_.arguments)
      return element(0);
    Expr cleared = problem_.formula;
    if (problem_.variables.size() == 1)
      cleared = transform(cleared, [&](const Expr& node) {
        const bool is_removed_pole =
            node.base() == problem_.variables[0] - problem_.points[0] && node.exponent().is_integer();
        return is_removed_pole && is_outermost(node) ? node.base() : node;
      });
    if (!is_entire(cleared, problem_.variables))
      return sum_without_gaps();
    return substitute(problem_.formula, problem_.variables, problem_.arguments);
  }

  std::string text(Format format) const override {
    const std::vector<Expr> symbols = free_symbols(Value(ValueKind::Sequence, this));
    const std::string name = unused_name("n", symbols);
    const char* arrow = format == Format::Latex ? " \\mapsto " : " -> ";
    if (const auto term = general_element(fresh_symbol(name)))
      return name_text(name, format) + arrow + to_string(*term, format);
    return call_text(format);
  }

  std::vector<Value> parts() const override {
    std::vector<Value> parts(problem_.points.begin(), problem_.points.end());
    parts.insert(parts.end(), problem_.arguments.begin(), problem_.arguments.end());
    for (const Expr& name : free_symbols(problem_.formula))
      if (std::find(problem_.variables.begin(), problem_.variables.end(), name) == problem_.variables.end())
        parts.emplace_back(name);
    return parts;
  }

  Value substituted(Operands from, Operands to) const override {
    TaylorProblem changed = problem_;
    changed.formula = substitute(changed.formula, from, to);
    for (std::vector<Expr>* formulas : {&changed.points, &changed.arguments})
      for (Expr& formula : *formulas)
        formula = substitute(formula, from, to);
    return whole_series(std::move(changed));
  }

private:
  /// Doubles what is known, so that reading the terms in order costs about as much as the last one.
  void extend_to(std::int64_t degree) const {
    const Assumptions assumptions;
    const auto through = [&](std::int64_t top) {
      return taylor_terms(problem_.formula, problem_.variables, problem_.points, top);
    };
    std::optional<TermsByDegree> terms;
    if (const auto doubled = 2 * static_cast<std::int64_t>(terms_.read().size()); doubled > degree) {
      try {
        terms = through(doubled);
      } catch (const MathError&) {
        terms.reset(); // The terms may end before that degree, as those of `|x|^3` do.
      }
    }
    if (!terms)
      terms = through(degree);
    if (terms)
      terms_.write() = std::move(*terms);
    is_generic_ |= !assumptions.exceptions().empty();
  }

  /// The terms of one degree, also where a parameter makes a divisor 0.
  Expr with_cases(std::int64_t degree) const {
    const auto method = [&](Operands in) {
      const auto terms = taylor_terms(in[0], problem_.variables, in.drop(1), degree);
      return terms ? std::optional(sum(terms->back())) : std::nullopt;
    };
    return for_all_parameters(hold(fn::undefined, {}), inputs_of(problem_), problem_.variables, method)
        .value_or(sum(terms_.read()[degree]));
  }

  std::optional<Expr> general_term() const {
    if (!general_term_.read() && problem_.variables.size() == 1) {
      const auto found =
          general_taylor_term(problem_.formula, problem_.variables[0], problem_.points[0], index_);
      general_term_.write().emplace(found);
    }
    return general_term_.read().value_or(std::nullopt);
  }

  /// For a series with one term in every so many degrees, the sum over those alone.
  std::optional<Value> sum_without_gaps() const {
    const auto term = general_element(index_);
    if (!term || !term->formula().is(fn::choose) || !term->formula().operand(2).is_zero())
      return std::nullopt;
    const Expr condition = term->formula().operand(0);
    if (!condition.is(fn::equal) || !condition.operand(0).is(fn::modulo))
      return std::nullopt;
    const TermScope scope;
    const Expr k =
        fresh_symbol(unused_name("k", free_symbols(*term)), {.integer = true, .lower = Bound{0, true}});
    const Expr degree = condition.operand(0).operand(0) * k + condition.operand(1);
    return fn::summation(substitute(term->formula().operand(1), index_, degree), k, 0, infinity());
  }

  /// Whether a node is inside no call and no exponent.
  bool is_outermost(const Expr& node) const {
    return !any_node(problem_.formula, [&](const Expr& other) {
      return (other.is_call() || !other.exponent().is_integer()) &&
             any_node(other, [&](const Expr& inner) { return inner == node; });
    });
  }

  std::string call_text(Format format) const {
    const auto as_value = [](const std::vector<Expr>& cells) {
      return cells.size() == 1 ? Value(cells[0]) : make_matrix(1, cells.size(), {cells.begin(), cells.end()});
    };
    const char* arrow = format == Format::Latex ? " \\to " : " -> ";
    const bool has_named_arguments = std::all_of(problem_.arguments.begin(), problem_.arguments.end(),
                                                 [](const Expr& e) { return e.is_symbol(); });
    const std::vector<Expr>& names = has_named_arguments ? problem_.arguments : problem_.variables;
    std::string text = name_text("taylor", format) + "(" +
                       to_string(Value(substitute(problem_.formula, problem_.variables, names)), format) +
                       ", " + (names.size() == 1 ? to_string(names[0], format) + arrow : "") +
                       to_string(as_value(problem_.points), format) + ")";
    if (has_named_arguments)
      return text;
    for (std::size_t index = 0; index < names.size(); ++index)
      text += ", " + to_string(names[index], format) + ", " + to_string(problem_.arguments[index], format);
    return name_text("subs", format) + "(" + text + ")";
  }

  TaylorProblem problem_;
  Expr index_ = fresh_symbol("n");
  mutable LineMemory<TermsByDegree> terms_;
  mutable bool is_generic_ = false;                                     ///< Whether `terms_` has exceptions.
  mutable LineMemory<std::optional<std::optional<Expr>>> general_term_; ///< Set once it has been looked for.
};

} // namespace

std::optional<Expr> ordered_terms(const Expr& call, std::vector<Expr> inputs, std::vector<Expr> variables,
                                  FunctionRef<std::optional<std::vector<Expr>>(Operands)> method) {
  std::optional<std::vector<Expr>> generic;
  auto total = for_all_parameters(call, std::move(inputs), std::move(variables), [&](Operands in) {
    const auto terms = method(in);
    generic = generic ? generic : terms;
    return terms ? std::optional(sum(*terms)) : std::nullopt;
  });
  return total && generic->size() > 1 && total == sum(*generic) ? hold(fn::terms_in_order, *generic) : total;
}

Expr taylor_polynomial(const TaylorProblem& problem, const Expr& degree) {
  if (degree.has_symbols()) {
    const Expr k = fresh_symbol(unused_name("k", free_symbols(problem.formula + degree)),
                                {.integer = true, .lower = Bound{0, true}});
    const Value series = whole_series(problem);
    const auto term = series.as<Collection>().general_element(k);
    return term ? hold(fn::summation, {term->formula(), k, 0, degree})
                : unevaluated_polynomial(problem, degree);
  }
  const auto ordered =
      ordered_terms(hold(fn::undefined, {}), inputs_of(problem), problem.variables, [&](Operands in) {
        return polynomial_terms(in[0], problem.variables, in.drop(1), degree);
      });
  return ordered ? substitute(Value(*ordered), problem.variables, problem.arguments).formula()
                 : unevaluated_polynomial(problem, degree);
}

Value whole_series(TaylorProblem problem) {
  const Value series(ValueKind::Sequence, new WholeSeries(std::move(problem)));
  // A pole or a jump shows at once.
  series.as<Collection>().element(0);
  return series;
}

} // namespace flx::frontend
