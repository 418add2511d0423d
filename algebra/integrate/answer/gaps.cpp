#include "algebra/integrate/answer/gaps.hpp"

#include "algebra/integrate/answer/real_form.hpp"
#include "algebra/integrate/support/structure.hpp"
#include "algebra/integrate/trigonometric/angle.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx::integration {
namespace {

/// An angle as a rational multiple of one whose first term has no coefficient.
struct Multiple {
  Expr call;
  Expr unit;
  Rational factor;
};

std::vector<Multiple> circular_calls(const Expr& formula, const Expr& x) {
  std::vector<Multiple> calls;
  for (const Expr& call : parts_in(formula, x, [](const Expr& node) {
         const Ratio* ratio = as_ratio(node);
         return ratio != nullptr && !ratio->hyperbolic;
       })) {
    const Expr angle = multiply_out(call.operand(0));
    if (const Rational factor = angle.terms().front().coefficient(); !factor.is_zero())
      calls.push_back({call, multiply_out(angle / factor), factor});
  }
  return calls;
}

/// Where `unit` is `half_turns` times pi. Other angles, and `x` outside angles, stay generic.
struct Place {
  Expr unit;
  Rational half_turns;
  bool operator==(const Place&) const = default;
};

void add_quarter_turns(std::vector<Place>& places, const std::vector<Multiple>& calls) {
  for (const Multiple& call : calls)
    for (int quarters = -1; quarters <= 2; ++quarters)
      if (const Place place{call.unit, Rational(quarters, 2) / call.factor.abs()};
          std::find(places.begin(), places.end(), place) == places.end())
        places.push_back(place);
}

bool has_value(const Expr& formula, const std::vector<Multiple>& calls, const Place& place) {
  std::vector<Expr> from;
  std::vector<Expr> to;
  try {
    for (const auto& [call, unit, factor] : calls)
      if (unit == place.unit) {
        from.push_back(call);
        to.push_back(call.function()(Expr(factor * place.half_turns) * pi()));
      }
    return !substitute(formula, from, to).is_infinite();
  } catch (const MathError&) {
    return false;
  }
}

int count_gaps(const Expr& formula, const std::vector<Multiple>& calls, const std::vector<Place>& places) {
  const Expr plain = in_plain_functions(formula);
  return static_cast<int>(std::count_if(places.begin(), places.end(),
                                        [&](const Place& place) { return !has_value(plain, calls, place); }));
}

} // namespace

bool is_better(const Expr& candidate, const Expr& best, const Expr& x, bool wins_tie) {
  if (candidate == best)
    return false;
  const std::vector<Multiple> candidate_calls = circular_calls(candidate, x);
  const std::vector<Multiple> best_calls = circular_calls(best, x);
  std::vector<Place> places;
  add_quarter_turns(places, candidate_calls);
  add_quarter_turns(places, best_calls);
  if (places.empty())
    return wins_tie;
  const int extra = count_gaps(candidate, candidate_calls, places) - count_gaps(best, best_calls, places);
  return extra == 0 ? wins_tie : extra < 0;
}

} // namespace flx::integration
