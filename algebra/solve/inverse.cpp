// A function is one-to-one if it is monotonic on each smooth piece and the pieces' images do not meet.

#include "algebra/solve/inverse.hpp"

#include "algebra/poly/forms.hpp"
#include "algebra/solve/algebraic.hpp"
#include "algebra/solve/candidates.hpp"
#include "algebra/solve/cells.hpp"
#include "algebra/solve/domain.hpp"
#include "algebra/solve/formulas.hpp"
#include "algebra/solve/parameter_cases.hpp"
#include "algebra/solve/reals.hpp"
#include "algebra/verify/numeric.hpp"
#include "algebra/verify/polynomial_roots.hpp"
#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/formula.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

using namespace solving;
using Verdict = Inverse::Verdict;

/// Ends the analysis early.
struct Stop {
  Inverse outcome;
};

[[noreturn]] void stop_as_refuted(const std::string& reason) {
  throw Stop{{.verdict = Verdict::NotOneToOne, .reason = reason}};
}

template <class Item> Item known(const std::optional<Item>& item) {
  if (!item)
    throw Stop();
  return *item;
}

/// A part of the domain on which the function follows one smooth, monotonic formula.
struct Branch {
  SolutionSpan arguments;
  SolutionSpan values;
  Expr inverse;
};

std::string interval_text(const SolutionSpan& span) {
  return "between " + to_string(span.lower) + " and " + to_string(span.upper);
}

/// Rationals spread over an interval, and close to its ends.
std::vector<Expr> samples_in(const SolutionSpan& span) {
  const Expr middle = known(verify::rational_between(span.lower, span.upper));
  std::vector<Expr> samples;
  Expr low = middle;
  Expr high = middle;
  for (int step = 0; step < 4; ++step) {
    low = known(verify::rational_between(span.lower, low));
    high = known(verify::rational_between(high, span.upper));
    samples.insert(samples.end(), {low, high});
  }
  return samples;
}

class Inverter {
public:
  Inverter(const Expr& formula, const Expr& x, const Expr& domain, const Expr& y, Parameters parameters)
      : parameters_(parameters), x_(fresh_symbol("x")), y_(y), formula_(substitute(formula, x, x_)),
        stated_(all_of({within(x.symbol().range, x_), over_the_reals(substitute(domain, x, x_), x_)})),
        domain_(all_of({stated_, real_domain(formula_, x_)})) {}

  Inverse run() {
    look_for_witnesses();
    if (has_parameters(formula_, x_) || has_parameters(domain_, x_))
      return by_solving();
    const Solutions domain = solve_reals(domain_, x_);
    if (!domain.complete)
      return {};
    for (const SolutionSpan& span : domain.spans)
      add_branches(span);
    return joined();
  }

private:
  void look_for_witnesses() const {
    std::vector<Expr> points{0, -1, 1, -2, 2, rational(-1, 2), rational(1, 2), 3, -3, 4};
    if (const auto period = period_of(formula_, x_))
      points.insert(points.end(), {*period, 1 + *period, *period / 8, 9 * *period / 8});
    ExprMap seen;
    for (const Expr& point : points) {
      const auto value =
          holds_at(domain_, x_, {point}) == true ? value_at(formula_, x_, point) : std::nullopt;
      if (const Expr* earlier = value ? seen.find(*value) : nullptr; earlier != nullptr && *earlier != point)
        throw Stop{{.verdict = Verdict::NotOneToOne, .witnesses = {*earlier, point}}};
      if (value)
        seen.set(*value, point);
    }
  }

  Inverse by_solving() const {
    const Solutions solutions = solve_reals(all_of({domain_, fn::equal(formula_, y_)}), x_);
    if (!solutions.complete || solutions.spans.size() != 1 || !solutions.spans[0].is_point() ||
        !solutions.spans[0].indices.empty())
      return {};
    const SolutionSpan& generic = solutions.spans[0];
    const bool is_closed = !any_node(generic.lower, [](const Expr& node) { return node.is(fn::root_of); });
    return is_closed && parameters_ == Parameters::All
               ? in_cases()
               : Inverse{Verdict::OneToOne, generic.lower, generic.condition};
  }

  /// It has a value wherever exactly one argument gives `y`.
  Inverse in_cases() const {
    const auto method = [&](const Expr& condition) {
      const Solutions found = solve_reals(condition, x_);
      SystemSolutions points{{}, found.complete};
      for (const SolutionSpan& span : found.spans) {
        points.complete = points.complete && span.is_point() && span.indices.empty();
        points.solutions.push_back({{span.lower}, {}, span.condition});
      }
      return points;
    };
    const std::vector<ParameterCase> cases = solve_by_cases(
        all_of({stated_, fn::equal(formula_, y_)}), {x_}, [](Operands) { return truth(true); }, method);
    const Expr none = hold(fn::undefined, {});
    const auto choice = [&](const Expr& condition, const Expr& then, const Expr& otherwise) {
      return if_defined([&] { return fn::choose(condition, then, otherwise); }).value_or(none);
    };
    Expr formula = none;
    for (auto one = cases.rbegin(); one != cases.rend(); ++one) {
      Expr own = none;
      for (const SystemSolution& point : one->solutions) {
        std::vector<Expr> alone{truth(point.free.empty()), point.condition};
        for (const SystemSolution& other : one->solutions)
          if (&other != &point)
            alone.push_back(logical_not(other.condition));
        own = choice(all_of(alone), point.values[0], own);
      }
      formula = choice(one->condition, own, formula);
    }
    return formula == none ? Inverse() : Inverse{Verdict::OneToOne, formula};
  }

  /// The formula of the piece that holds a point at which there is no joint.
  Expr piece_at(const Expr& formula, const Expr& point) const {
    if (formula.is(fn::choose))
      return piece_at(formula.operand(known(holds_at(formula.operand(0), x_, {point})) ? 1 : 2), point);
    if (!depends_on(formula, x_) || nodes_with(formula, x_, is_piecewise).empty())
      return formula;
    if (formula.is(fn::abs))
      return known(verify::sign_of(substitute(formula.operand(0), x_, point))) *
             piece_at(formula.operand(0), point);
    if (formula.is(fn::sign) || formula.is(fn::floor) || formula.is(fn::ceil))
      return substitute(formula, x_, point);
    if (is_piecewise(formula) && formula.function().definition != nullptr)
      return piece_at(formula.function().definition(application(formula)), point);
    return map_operands(formula, [&](const Expr& operand) { return piece_at(operand, point); });
  }

  void add_branches(const SolutionSpan& span) {
    if (!span.indices.empty())
      throw Stop();
    const Cuts joints =
        known(cuts_at_zeros(joints_of(formula_, x_), {x_, window_between(span.lower, span.upper)}));
    if (!joints.complete)
      throw Stop();
    std::vector<Expr> cuts{span.lower};
    for (const Cut& joint : joints.points)
      if (known(verify::compare(span.lower, joint.point)) < 0 &&
          known(verify::compare(joint.point, span.upper)) < 0)
        cuts.push_back(joint.point);
    if (!span.is_point())
      cuts.push_back(span.upper);
    for (std::size_t index = 0; index < cuts.size(); ++index) {
      if (index > 0)
        branches_.push_back(branch_on({cuts[index - 1], cuts[index], false, false}));
      if ((index > 0 || span.lower_included) && (index + 1 < cuts.size() || span.upper_included))
        branches_.push_back({SolutionSpan::point(cuts[index]),
                             SolutionSpan::point(substitute(formula_, x_, cuts[index])), cuts[index]});
    }
  }

  int direction_of(const Expr& piece, const SolutionSpan& cell) const {
    const Expr slope = diff(piece, x_);
    if (decide_zero(slope) == true)
      stop_as_refuted("it is constant " + interval_text(cell));
    bool takes[2] = {};
    for (const Expr& sample : samples_in(cell))
      if (const auto sign = verify::sign_by_digits(substitute(slope, x_, sample)))
        takes[*sign > 0 ? 1 : 0] = true;
    const int direction = takes[1] ? 1 : -1;
    const Solutions against =
        takes[0] && takes[1] ? Solutions{{cell}}
                             : solve_reals(all_of({inside(cell, x_), fn::less(direction * slope, 0)}), x_);
    if (!against.spans.empty() && (takes[0] || takes[1]))
      stop_as_refuted("it both rises and falls" + (cell.lower.is_infinite() && cell.upper.is_infinite()
                                                       ? ""
                                                       : " " + interval_text(cell)));
    if (!against.complete || !against.spans.empty())
      throw Stop();
    return direction;
  }

  Branch branch_on(const SolutionSpan& cell) const {
    const Expr piece = piece_at(formula_, known(verify::rational_between(cell.lower, cell.upper)));
    const int direction = direction_of(piece, cell);
    const Expr first = known(one_sided_limit(piece, x_, cell.lower, 1));
    const Expr last = known(one_sided_limit(piece, x_, cell.upper, -1));
    return {cell,
            {direction > 0 ? first : last, direction > 0 ? last : first, false, false},
            inverse_on(piece, cell)};
  }

  /// The candidates are analytic in `y`, and the one that undoes the piece at the samples is its inverse.
  Expr inverse_on(const Expr& piece, const SolutionSpan& cell) const {
    const std::vector<Expr> samples = samples_in(cell);
    for (const Candidate& candidate :
         zeros_of(piece - y_, {x_, window_between(cell.lower, cell.upper), false, false}).candidates) {
      const auto undoes = [&](const Expr& sample) {
        const auto back = value_at(candidate.value, y_, substitute(piece, x_, sample));
        return back && !verify::sign_by_digits(*back - sample) && has_zero_digits(*back - sample);
      };
      if (!has_parameters(candidate.value, y_) && std::all_of(samples.begin(), samples.end(), undoes))
        return tidy(candidate.value);
    }
    const Expr& variable = verify::root_variable();
    return fn::root_of(substitute(piece, x_, variable) - y_, variable, cell.lower, cell.upper);
  }

  /// Whether two branches whose images touch can be one.
  bool merge(Branch& low, const Branch& high) const {
    const auto covers = [&](const Branch& wide, const Branch& point) {
      const auto there =
          point.values.is_point() ? value_at(wide.inverse, y_, point.values.lower) : std::nullopt;
      return there && verify::compare(*there, point.inverse) == 0;
    };
    if (low.inverse != high.inverse && !covers(low, high) && !covers(high, low))
      return false;
    low.inverse = low.values.is_point() ? high.inverse : low.inverse;
    low.values.upper = high.values.upper;
    low.values.upper_included = high.values.upper_included;
    return true;
  }

  Inverse joined() {
    std::stable_sort(branches_.begin(), branches_.end(), [](const Branch& a, const Branch& b) {
      const int order = known(verify::compare(a.values.lower, b.values.lower));
      return order < 0 || (order == 0 && a.values.lower_included && !b.values.lower_included);
    });
    std::vector<Branch> merged;
    std::vector<Expr> range;
    for (const Branch& branch : branches_) {
      const int gap =
          merged.empty() ? 1 : known(verify::compare(branch.values.lower, merged.back().values.upper));
      const int holders =
          gap == 0 ? int{branch.values.lower_included} + int{merged.back().values.upper_included} : 0;
      if (gap < 0 || holders == 2)
        stop_as_refuted("two parts of its domain have values in common");
      if (holders != 1 || !merge(merged.back(), branch))
        merged.push_back(branch);
      range.push_back(inside(branch.values, y_));
    }
    if (merged.empty())
      return {Verdict::OneToOne, y_, truth(false)};
    Expr formula = merged.back().inverse;
    for (auto branch = merged.rbegin() + 1; branch != merged.rend(); ++branch)
      formula =
          fn::choose((branch->values.upper_included ? fn::less_equal : fn::less)(y_, branch->values.upper),
                     branch->inverse, formula);
    return {Verdict::OneToOne, formula, simplified_condition(any_of(range))};
  }

  Parameters parameters_;
  Expr x_;
  Expr y_;
  Expr formula_;
  Expr stated_;
  Expr domain_; ///< The stated one, where the formula is real.
  std::vector<Branch> branches_;
};

} // namespace

Inverse invert_function(const Expr& formula, const Expr& x, const Expr& domain, const Expr& y,
                        Parameters parameters) {
  constexpr std::uint64_t steps = 40'000'000;
  try {
    return within_budget(steps, [&] { return Inverter(formula, x, domain, y, parameters).run(); });
  } catch (const Stop& stop) {
    return stop.outcome;
  } catch (const MathError&) {
    return {};
  }
}

} // namespace flx
