#include "runtime/expr/joints.hpp"

#include "runtime/expr/derivative.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/pointwise.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>

namespace flx {
namespace {

constexpr int most_cases = 6;

/// By how wrong the rules may be there.
enum class JointKind : unsigned char {
  Singularity, ///< They give the right value or none.
  Step,        ///< They pass over a jump of `sign`, `floor` or the like.
  Border,      ///< They give the slope of one of two pieces.
  Patch,       ///< They give the slope of a piece that holds nowhere around.
};

struct Joint {
  JointKind kind;
  Expr condition; ///< As it stands, which saves a zero test for each.
};

bool waits_for(const Expr& node, Operands symbols) {
  return node.is(fn::slope_at) &&
         std::any_of(symbols.begin(), symbols.end(), [&](const Expr& one) { return depends_on(node, one); });
}

class JointFinder {
public:
  explicit JointFinder(const Expr& x) : x_(x) {}

  void search(const Expr& node) {
    // The terms of a sum show their joints once its bounds are numbers.
    if ((node.is(fn::summation) || node.is(fn::multiplication)) && depends_on(node, x_))
      joints_.push_back({JointKind::Singularity, hold(fn::in_rationals, {node.operand(3)})});
    if (!is_new(node))
      return;
    if (node.is(fn::min) || node.is(fn::max)) {
      search(node.function().definition(application(node)));
      return;
    }
    for (const Expr& operand : node.operands())
      search(operand);
    if (node.is_call())
      add_those_of(node);
    else if (node.is_power() && !node.exponent().is_integer())
      add_those_of_radicand(node.base());
  }

  void search_divisors(const Expr& node) {
    if (!is_new(node))
      return;
    for (const Expr& operand : node.operands())
      search_divisors(operand);
    if (node.is_power() && !is_positive(node.exponent()))
      add_zeros(JointKind::Singularity, node.base());
  }

  std::vector<Joint> joints() && {
    std::stable_sort(joints_.begin(), joints_.end(),
                     [](const Joint& a, const Joint& b) { return a.kind > b.kind; });
    ExprMap listed;
    std::erase_if(joints_, [&](const Joint& joint) {
      const bool repeated = listed.find(joint.condition) != nullptr;
      listed.set(joint.condition, 0);
      return repeated;
    });
    return std::move(joints_);
  }

private:
  bool is_new(const Expr& node) {
    if ((node.node()->symbol_mask & x_.node()->symbol_mask) == 0 || searched_.find(node) != nullptr ||
        (node.is_call() && node.function().binding != Binding::None))
      return false;
    searched_.set(node, node);
    return true;
  }

  void add_zeros(JointKind kind, const Expr& quantity) {
    if (!is_nonzero(quantity) && !quantity.is_zero())
      joints_.push_back({kind, hold(fn::equal, {quantity, 0})});
  }

  void add_those_of_radicand(const Expr& base) {
    add_zeros(JointKind::Singularity, base);
    if (is_real(x_) && any_node(base, [](const Expr& node) { return node.is(Constant::ImaginaryUnit); }))
      add_zeros(JointKind::Singularity, base + hold(fn::abs, {base}));
  }

  void add_those_of(const Expr& call) {
    const Expr& last = call.operands().back();
    if (is_relation(call)) {
      if (last.is_infinite() || call.operand(0).is_infinite() || !depends_on(call, x_))
        return;
      const Expr gap = call.operand(0) - last;
      const bool is_thin =
          call.is(fn::equal) || call.is(fn::not_equal) || is_nonnegative(gap) || is_nonpositive(gap);
      add_zeros(is_thin ? JointKind::Patch : JointKind::Border, gap);
    } else if (call.is(fn::abs) || call.is(fn::root)) {
      add_zeros(JointKind::Singularity, last);
    } else if (call.is(fn::sign) || call.is(fn::arctan2)) {
      add_zeros(JointKind::Step, call.operand(0));
    } else if (call.is(fn::floor) || call.is(fn::ceil) || call.is(fn::modulo) || call.is(fn::in_integers)) {
      if (depends_on(call, x_))
        joints_.push_back({call.is(fn::in_integers) ? JointKind::Patch : JointKind::Step,
                           hold(fn::in_integers, {call.is(fn::modulo) ? last / call.operand(0) : last})});
    } else if (call.is(fn::in_rationals) && depends_on(call, x_)) {
      joints_.push_back({JointKind::Patch, truth(true)});
    }
  }

  const Expr& x_;
  ExprMap searched_;
  std::vector<Joint> joints_;
};

bool is_at_any(const std::vector<Joint>& joints, const Placement& destination) {
  std::vector<Expr> conditions;
  conditions.reserve(joints.size());
  for (const Joint& joint : joints)
    conditions.push_back(joint.condition);
  try {
    return !joints.empty() && destination.on(hold(fn::any, conditions)).is(Constant::True);
  } catch (const MathError&) {
    return true;
  }
}

/// The zeros of each piece of a quantity, among which are its own.
std::optional<std::vector<Placement>> zeros_of_pieces(const Expr& quantity, const Expr& x) {
  spend();
  std::optional<Expr> choice;
  for_each_node(quantity, [&](const Expr& node) {
    if (node.is(fn::choose) || node.is(fn::min) || node.is(fn::max))
      choice = node;
  });
  if (!choice)
    return quantity.is_zero() ? std::nullopt : simple_zeros(quantity, x);
  std::vector<Placement> all;
  for (const Expr& piece : choice->operands().drop(choice->is(fn::choose) ? 1 : 0)) {
    if (piece.is(fn::undefined))
      continue;
    const auto some = zeros_of_pieces(substitute(quantity, *choice, piece), x);
    if (!some)
      return std::nullopt;
    all.insert(all.end(), some->begin(), some->end());
  }
  return all;
}

/// The sides of an equation in the order that the formula has them, so that it is not asked twice.
Expr as_written(const Expr& condition, const Expr& formula) {
  const auto is_mirrored = [&](const Expr& node) {
    return (node.is(fn::equal) || node.is(fn::not_equal)) && node.operand(0) == condition.operand(1) &&
           node.operand(1) == condition.operand(0);
  };
  return condition.is(fn::equal) && any_node(formula, is_mirrored)
             ? hold(fn::equal, {condition.operand(1), condition.operand(0)})
             : condition;
}

/// `slope`, made right on a joint; nothing if that cannot be worked out.
std::optional<Expr> patch(const Expr& slope, const Expr& deferred, const Joint& joint, int cases) {
  try {
    if (joint.condition.is(fn::in_integers))
      return mend_slope(slope, deferred, fn::in_integers(joint.condition.operand(0)), {}, cases);
    const auto zeros = joint.condition.is(fn::equal)
                           ? zeros_of_pieces(joint.condition.operand(0), deferred.operand(2))
                           : std::nullopt;
    std::optional<Expr> mended = zeros ? std::optional(slope) : std::nullopt;
    for (std::size_t index = 0; mended && index < zeros->size(); ++index)
      mended = mend_slope(*mended, deferred, as_written((*zeros)[index].condition(), slope), (*zeros)[index],
                          cases);
    return mended;
  } catch (const MathError&) {
    return std::nullopt;
  }
}

class DeferredResolver {
public:
  explicit DeferredResolver(Operands pending) : pending_(pending) {}

  Expr operator()(const Expr& node) {
    const Expr* known = done_.find(node);
    return known != nullptr ? *known : done_.set(node, resolved(node));
  }

private:
  Expr resolved(const Expr& node) {
    if (node.is(fn::slope_at))
      return waits_for(node, pending_) ? node : evaluate_slope(node, most_cases).value_or(node);
    if (!node.is(fn::choose))
      return map_operands(node, [&](const Expr& operand) { return (*this)(operand); });
    // A derivative that stands in for a patch is there because it could not be worked out.
    const Expr& then = node.operand(1);
    const bool is_patch =
        then.is(fn::slope_at) && then.operand(2).is_symbol() && depends_on(node.operand(0), then.operand(2));
    return choose_lazily((*this)(node.operand(0)), [&] { return is_patch ? then : (*this)(then); },
                         [&] { return (*this)(node.operand(2)); });
  }

  Operands pending_;
  ExprMap done_;
};

} // namespace

Expr diff_across_joints(const Expr& formula, const Expr& x, Joints patched, const Placement& destination) {
  // Formulas with more joints than this hold piece by piece, unless a value is asked for.
  constexpr std::ptrdiff_t most_joints = 12;
  constexpr std::uint64_t steps_for_joint = 300'000;
  if (!destination.symbols.empty() &&
      any_node(formula, [&](const Expr& node) { return waits_for(node, destination.symbols); }))
    return deferred_derivative(formula, x);
  Expr slope = diff(formula, x);
  JointFinder finder(x);
  finder.search(formula);
  const bool wants_all = patched == Joints::Solvable || patched == Joints::All;
  if (!destination.symbols.empty() || wants_all)
    finder.search_divisors(slope);
  const std::vector<Joint> joints = std::move(finder).joints();
  if (is_at_any(joints, destination))
    return deferred_derivative(formula, x);

  const auto count = std::count_if(joints.begin(), joints.end(), [&](const Joint& joint) {
    return wants_all || joint.kind == JointKind::Border;
  });
  for (const Joint& joint : joints) {
    const bool is_needed =
        joint.kind == JointKind::Patch || (patched == Joints::All && joint.kind != JointKind::Singularity);
    const bool is_wanted =
        (wants_all || joint.kind == JointKind::Border) && (patched == Joints::All || count <= most_joints);
    if ((!is_needed && !is_wanted) || destination.on(joint.condition).is(Constant::False))
      continue;
    const Expr deferred = deferred_derivative(formula, x);
    if (deferred.is_zero())
      break;
    if (const auto mended = within_budget(
            steps_for_joint, [&] { return patch(slope, deferred, joint, is_needed ? most_cases : 0); }))
      slope = *mended;
    else if (is_needed && patched != Joints::Integrand)
      slope = fn::choose(joint.condition.is_call() ? rebuild(joint.condition, joint.condition.operands())
                                                   : joint.condition,
                         deferred, slope);
  }
  return slope;
}

Expr resolve_deferred(const Expr& formula, Operands pending) {
  const bool has_any = any_node(formula, [](const Expr& node) { return node.is(fn::slope_at); });
  return has_any ? DeferredResolver(pending)(formula) : formula;
}

} // namespace flx
