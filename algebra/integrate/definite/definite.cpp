#include "algebra/integrate/definite/definite.hpp"

#include "algebra/cases/assumptions.hpp"
#include "algebra/cases/exceptions.hpp"
#include "algebra/cases/real_parts.hpp"
#include "algebra/integrate/definite/cases.hpp"
#include "algebra/integrate/definite/ends.hpp"
#include "algebra/integrate/definite/families.hpp"
#include "algebra/integrate/definite/numeric.hpp"
#include "algebra/integrate/definite/signs.hpp"
#include "algebra/integrate/definite/symmetry.hpp"
#include "algebra/integrate/integrate.hpp"
#include "algebra/poly/forms.hpp"
#include "algebra/solve/inverse_calculus.hpp"
#include "algebra/verify/numeric.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/rewrite.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/line_memory.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace definite {
namespace {

constexpr std::uint64_t steps_in_all = 12'000'000;
constexpr std::uint64_t steps_for_an_antiderivative = 4'000'000;
constexpr std::uint64_t steps_for_a_method = 2'000'000;

/// A method that fails in any of these ways leaves the others their turn.
Outcome attempt(FunctionRef<Outcome()> method) {
  try {
    return within_budget(steps_for_a_method, method);
  } catch (const MathError&) {
    return std::nullopt;
  }
}

class Evaluator {
public:
  Outcome operator()(const Integral& integral) {
    if (auto value = attempt([&] {
          return integral_through_inverse(integral.integrand, integral.x, integral.from, integral.to);
        }))
      return value;
    if (auto value = directly(integral))
      return value;
    if (auto value = by_symmetry(integral))
      return value;
    if (auto value = term_by_term(integral))
      return value;
    return on_fixed_interval(integral);
  }

private:
  Outcome directly(const Integral& integral) {
    if (integral.from == integral.to || integral.integrand.is_zero())
      return 0;
    if (known_order(integral.to, integral.from) == -1) {
      const Outcome reversed = directly(integral.between(integral.to, integral.from));
      return reversed ? Outcome(-*reversed) : std::nullopt;
    }
    if (auto value = attempt(
            [&] { return by_periods(integral, [&](const Integral& part) { return directly(part); }); }))
      return value;
    if (auto value = attempt([&] {
          const auto smooth = without_mirrored_steps(integral);
          return smooth ? directly(*smooth) : std::nullopt;
        }))
      return value;
    const auto pieces = smooth_pieces(whole_piece(integral));
    return pieces ? over_pieces(*pieces) : std::nullopt;
  }

  Outcome over_pieces(const std::vector<Piece>& pieces) {
    if (!std::all_of(pieces.begin(), pieces.end(), [](const Piece& piece) { return piece.has_values(); }))
      throw NoValue{"The integrand has no value on a part of the interval."};
    // Divergence is quicker to prove than an antiderivative is to find, and then none is needed.
    std::vector<Outcome> values;
    values.reserve(pieces.size());
    for (const Piece& piece : pieces)
      values.push_back(is_constant(piece.integral.call()) ? from_comparison(piece) : std::nullopt);
    const bool diverges =
        std::any_of(values.begin(), values.end(), [](const Outcome& value) { return value.has_value(); });
    std::vector<Expr> finite;
    Expr infinite;
    bool solved = true;
    bool convergent = true;
    for (std::size_t index = 0; index < pieces.size(); ++index) {
      const Piece& piece = pieces[index];
      if (diverges && !values[index] && converges(piece))
        continue;
      const Outcome value = values[index] ? values[index] : over_smooth(piece);
      solved = solved && value;
      convergent = convergent && (value || converges(piece));
      if (value && value->is_infinite())
        infinite = add_stretches(infinite, *value);
      else if (value)
        finite.push_back(*value);
    }
    if (infinite.is_infinite())
      return convergent ? Outcome(infinite) : std::nullopt;
    return solved ? Outcome(sum(finite)) : std::nullopt;
  }

  Outcome over_smooth(const Piece& piece) {
    const Integral& integral = piece.integral;
    const bool is_improper = integral.from.is_infinite() || integral.to.is_infinite();
    if (!depends_on(integral.integrand, integral.x)) {
      const Expr height = is_improper ? sign_of(integral.integrand) : integral.integrand;
      return height.is_zero() ? height : height * (integral.to - integral.from);
    }
    // Up to infinity a family's value is the quicker to find and the shorter, and elsewhere the longer.
    Outcome value = is_improper ? from_families(piece) : std::nullopt;
    if (!value)
      value = from_antiderivative(piece);
    if (!value && !is_improper)
      value = from_families(piece);
    return value || is_constant(integral.call()) ? value : from_comparison(piece);
  }

  static Outcome from_comparison(const Piece& piece) {
    return piece.doubtful ? std::nullopt
                          : checked(piece, attempt([&] { return by_comparison(piece); }), false);
  }

  /// Quadrature can refute any value, and must confirm a doubtful one.
  static Outcome checked(const Piece& piece, const Outcome& value, bool doubtful) {
    if (!value || (doubtful && !is_constant(piece.integral.call())))
      return std::nullopt;
    return agrees_with_quadrature(piece, *value).value_or(!doubtful) ? value : std::nullopt;
  }

  static Outcome from_families(const Piece& piece) {
    const Integral& integral = piece.integral;
    const auto order = known_order(integral.to, integral.from);
    if (!order)
      return std::nullopt;
    const Outcome value = attempt(
        [&] { return by_families(*order > 0 ? integral : integral.between(integral.to, integral.from)); });
    return value ? checked(piece, *order * *value, piece.doubtful) : std::nullopt;
  }

  Outcome from_antiderivative(const Piece& piece) {
    const auto antiderivative = antiderivative_in(piece);
    bool doubtful = piece.doubtful;
    // A divisor may not show in the value: `sin(n*pi)/n` is 0 for whole `n`.
    if (antiderivative)
      assume_regular(*antiderivative);
    try {
      const Outcome value = antiderivative
                                ? attempt([&] { return change_of(*antiderivative, piece, doubtful); })
                                : std::nullopt;
      return checked(piece, value, doubtful);
    } catch (const NoValue&) {
      if (doubtful || agrees_with_quadrature(piece, infinity()).has_value())
        return std::nullopt;
      throw;
    }
  }

  Outcome antiderivative_in(const Piece& piece) {
    const Expr& x = piece.integral.x;
    const Expr inside = variable_in(x, piece.cell);
    const Expr key =
        hold(fn::derivative, {piece.integral.integrand, x, possible_signs(inside) + std::int64_t{0}});
    if (antiderivatives_.find(key) == nullptr) {
      const auto found = within_budget(steps_for_an_antiderivative, [&] {
        return integrate(substitute(piece.integral.integrand, x, inside), inside);
      });
      antiderivatives_.set(key, found ? substitute(*found, inside, x) : key);
    }
    const Expr& known = *antiderivatives_.find(key);
    return known == key ? std::nullopt : Outcome(known);
  }

  static bool is_convergent(const Integral& integral) {
    const auto pieces = smooth_pieces(whole_piece(integral));
    if (pieces)
      return std::all_of(pieces->begin(), pieces->end(), converges);
    const Precision precision(8);
    return is_constant(integral.call()) && enclose_integral(integral);
  }

  Outcome by_symmetry(const Integral& integral) {
    std::optional<Integral> simpler;
    attempt([&] {
      simpler = symmetrized(integral);
      return std::nullopt;
    });
    const Outcome value = simpler ? finite_value(*simpler) : std::nullopt;
    return value && is_convergent(integral) ? value : std::nullopt;
  }

  Outcome finite_value(const Integral& integral) {
    try {
      const Outcome value = directly(integral);
      return value && !value->is_infinite() ? value : std::nullopt;
    } catch (const NoValue&) {
      return std::nullopt;
    }
  }

  Outcome term_by_term(const Integral& integral) {
    constexpr std::size_t most_terms = 12;
    const Expr expanded = attempt([&] { return multiply_out(integral.integrand); }).value_or(0);
    if (!expanded.is_sum() || expanded.terms().size() > most_terms)
      return std::nullopt;
    std::vector<Expr> values;
    for (const Expr& term : expanded.terms()) {
      Outcome value = finite_value(integral.of(term));
      if (!value && !(value = by_symmetry(integral.of(term))))
        return std::nullopt;
      values.push_back(*value);
    }
    return sum(values);
  }

  /// Moves bounds that hold parameters to 0 and 1, where that leaves those parameters only in a factor.
  Outcome on_fixed_interval(const Integral& integral) {
    const auto& [integrand, x, from, to] = integral;
    if (from.is_infinite() || to.is_infinite() || (is_constant(from) && is_constant(to)))
      return std::nullopt;
    const Expr t = fresh_symbol("t");
    const auto [scale, shape] =
        split_factors(factor(expand(substitute(integrand, x, from + (to - from) * t))), t);
    const Outcome value = free_symbols(shape).size() == 1 ? finite_value({shape, t, 0, 1}) : std::nullopt;
    return value ? Outcome(*value * scale * (to - from)) : std::nullopt;
  }

  ExprMap antiderivatives_;
};

Outcome evaluate(const Integral& integral) {
  Evaluator evaluator;
  try {
    const Outcome value = within_budget(steps_in_all, [&] {
      return by_cases(integral, [&](const Integral& part) -> Outcome {
        const Outcome found = evaluator(part);
        // A value that hangs on a root with no closed form says less than its digits do.
        const auto is_root = [](const Expr& node) { return node.is(fn::root_of); };
        const bool is_closed = found && (!any_node(*found, is_root) || has_free_symbols(*found) ||
                                         any_node(part.call(), is_root));
        if (!is_closed)
          return std::nullopt;
        const Expr tidied = tidy(*found);
        assume_regular(tidied);
        return tidied;
      });
    });
    if (value)
      assume_real_parts(*value, integral.x, {integral.integrand, integral.from, integral.to});
    return value ? Outcome(with_decimals_of(integral.call(), *value)) : std::nullopt;
  } catch (const NoValue& proof) {
    throw MathError(ErrorKind::Indeterminate, proof.reason);
  } catch (const MathError&) {
    return std::nullopt;
  }
}

/// An integral with no closed form is asked for again each time that a formula about it is rebuilt.
LineMemory<ExprMap>& unsolved() {
  static auto* const calls = new LineMemory<ExprMap>;
  return *calls;
}

/// Remembers the finest bounds on the last integral, and the precision at which it failed.
std::optional<Box> enclose_remembering(const Expr& call) {
  struct Last {
    Expr call;
    std::optional<Box> bounds;
    long bits = 0;
    bool exhausted = false;
  };
  static auto& memory = *new LineMemory<Last>;
  Last last = memory.read().call == call ? memory.read() : Last{call};
  // No precision would settle a part that is exactly 0.
  constexpr long bits_that_suggest_zero = 400;
  const auto may_vanish = [](const Interval& part) { return part.contains_zero() && !part.is_zero(); };
  last.exhausted |=
      last.bits > bits_that_suggest_zero && (may_vanish(last.bounds->re) || may_vanish(last.bounds->im));
  if (last.bits < Precision::bits() && !last.exhausted) {
    const auto bounds = enclose_integral(Integral::of_call(call));
    last = bounds ? Last{call, bounds, Precision::bits()} : Last{call, last.bounds, 0, true};
    memory.write() = last;
  }
  return last.bounds;
}

} // namespace
} // namespace definite

namespace {

std::size_t open_integrals(const Expr& formula) {
  std::size_t count = 0;
  for_each_node(formula, [&](const Expr& node) { count += node.is(fn::definite_integral) ? 1 : 0; });
  return count;
}

} // namespace

std::optional<Expr> integrate_between(const Expr& integrand, const Expr& x, const Expr& from,
                                      const Expr& to) {
  const Expr call = definite::Integral{integrand, x, from, to}.call();
  if (definite::unsolved().read().find(call) != nullptr)
    return std::nullopt;
  // The variable may stand in the bounds too, and its own range does not bind the integral.
  const Expr own = fresh_symbol(x.symbol().name);
  const auto method = [&](Operands in) { return definite::evaluate({in[0], own, in[1], in[2]}); };
  const auto unevaluated = [&](Operands in) {
    const bool is_free = !depends_on(in[0], x);
    return definite::Integral{is_free ? substitute(in[0], own, x) : in[0], is_free ? x : own, in[1], in[2]}
        .call();
  };
  const auto value = with_exceptions({{substitute(integrand, x, own), from, to}, {own}, method, unevaluated});
  if (!value)
    definite::unsolved().write().set(call, call);
  return value;
}

void install_definite_integrals() {
  definite_integral_hook.install([](const Expr& call) {
    const auto value = integrate_between(call.operand(0), call.operand(1), call.operand(2), call.operand(3));
    // The call may be the open case of such a value, which would then grow each time that it is rebuilt.
    return value && open_integrals(*value) < open_integrals(call) ? value : std::nullopt;
  });
  verify::add_enclosure(fn::definite_integral, definite::enclose_remembering);
}

} // namespace flx
