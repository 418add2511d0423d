#include "codegen/kernel/lower/context.hpp"

#include "codegen/kernel/ir/traverse.hpp"

#include <algorithm>
#include <optional>

namespace flx::kernel {
namespace {

/// Up to this many steps are written out, if their graph stays small.
constexpr std::int64_t most_unrolled_steps = 16;
constexpr std::size_t most_unrolled_nodes = 2'000;
/// A loop that picks from computed cells by its counter is as long as its data, and is written out too: only
/// then do its derivatives cost what the loop does.
constexpr std::int64_t most_indexing_steps = 20'000;

bool picks_from_variables(const Numeric& value) {
  Nodes roots = value.scalars();
  for (const Routine* routine : called_routines(roots))
    for (const Node node : body_of(*routine))
      roots.push_back(node);
  const Nodes nodes = reachable(roots);
  return std::any_of(nodes.begin(), nodes.end(), [](Node node) {
    return node.is(Op::Pick) && std::any_of(node->operands.begin() + 1, node->operands.end(),
                                            [](Node cell) { return !cell.is(Op::Constant); });
  });
}

std::optional<std::int64_t> known_count(Node count) {
  return count.is(Op::Constant) ? count->value.to_int() : std::nullopt;
}

} // namespace

Numeric Context::under(Node condition, Work work) {
  const Temporarily narrower(path, kernel::both(path, condition));
  return work();
}

Numeric Context::branch(Truth condition, Work then, Work otherwise) {
  if (is_false(condition.defined))
    return graph.undefined();
  if (condition.holds.is(Op::Constant))
    return only_if(condition.defined, under(condition.defined, is_true(condition.holds) ? then : otherwise));
  const Numeric first = under(condition.is_true(), then);
  return choose(condition, first, under(condition.is_false(), otherwise));
}

Truth Context::both(Truth first, Work second) {
  return is_false(first.holds) ? first : kernel::both(first, under(first.is_true(), second).truth());
}

Truth Context::either(Truth first, Work second) {
  return is_true(first.holds) ? first : kernel::either(first, under(first.is_false(), second).truth());
}

Numeric Context::loop(const Numeric& initial, const std::string& name,
                      FunctionRef<Truth(const Numeric&, Node)> condition,
                      FunctionRef<Numeric(const Numeric&, Node)> step, std::vector<Counting> countings) {
  if (countings.empty())
    countings = countings_of(initial);
  Routine& routine = graph.routine(Routine::Kind::Loop, name);
  const Numeric state = state_like(initial, name, countings);
  routine.counter = graph.counter();
  const Node steps = to_real(routine.counter);
  // A path that reads the counter keeps the calls on it inside the loop.
  const Node inside = less(steps, graph.infinity());
  const Node outer_path = path;
  const Temporarily own_path(path, inside);
  const Truth goes_on = condition(state, steps);
  routine.condition = goes_on.is_true();
  path = dependents(reachable({routine.condition}), {routine.counter}).contains(routine.condition)
             ? routine.condition
             : kernel::both(routine.condition, inside);
  const Numeric next = step(state, steps);
  path = outer_path;
  if (const Numeric wider = widened(initial, next); !have_one_shape(wider, initial))
    return loop(wider, name, condition, step);
  if (narrow(countings, widened(next, state)))
    return loop(initial, name, condition, step, countings);

  routine.locals = state.scalars();
  routine.initial = initial.scalars();
  routine.outputs = widened(next, state).scalars();
  // Whether the condition had a value when it ended the loop is known from the state then, and the steps.
  const Node count = graph.variable(Type::Real, "steps");
  routine.locals.push_back(count);
  routine.initial.push_back(graph.constant(0));
  routine.outputs.push_back(steps + 1);
  const Nodes variables = routine.locals;
  const Nodes arguments = capture(routine);
  const Node called = call(routine, path, arguments);
  ++calls;
  Nodes results;
  for (std::size_t i = 0; i < variables.size(); ++i)
    results.push_back(result(called, i));
  const Node defined = substitute(substitute({goes_on.defined}, {steps}, {count}), variables, results)[0];
  return only_if(defined, state.with_scalars(results));
}

Numeric Context::repeat(Node count, const Numeric& initial, const std::string& name,
                        FunctionRef<Numeric(const Numeric&, Node)> step) {
  const auto unrolled = [&](std::int64_t steps, std::size_t node_limit) -> std::optional<Numeric> {
    const std::size_t before = graph.size();
    Numeric state = initial;
    for (std::int64_t done = 0; done < steps; ++done) {
      if (graph.size() - before > node_limit)
        return std::nullopt;
      state = step(state, graph.constant(done));
    }
    return state;
  };
  const auto known = known_count(count);
  if (known && *known <= most_unrolled_steps)
    if (const auto state = unrolled(*known, most_unrolled_nodes))
      return *state;

  const Node is_whole = is_integer(count);
  const auto has_steps_left = [&](const Numeric&, Node steps) {
    return Truth{less(steps, count), graph.boolean(true)};
  };
  const bool can_unroll = known && *known <= most_indexing_steps;
  try {
    const Numeric state = under(is_whole, [&] { return loop(initial, name, has_steps_left, step); });
    if (!can_unroll || !picks_from_variables(state))
      return only_if(is_whole, state);
  } catch (const NoNumericForm&) {
    // A step may need its number to be a constant, as the order of a derivative does.
    if (!can_unroll)
      throw;
  }
  return *unrolled(*known, SIZE_MAX);
}

Numeric Context::accumulate(Join join, Node from, Node to, FunctionRef<Numeric(Node)> term) {
  if (to.is(Op::Infinity) || split_sign(from).magnitude.is(Op::Infinity))
    throw NoNumericForm("it has an endless sum or product with no closed form");
  const Temporarily in_term(zero_to_zero, ZeroToZero::One);
  const Node count = to - (from - 1);
  Numeric neutral = graph.constant(join == Join::Sum ? 0 : 1);
  if (known_count(count).value_or(1) > 0)
    if (const Numeric first = under(less_equal(from, to), [&] { return term(from); }); first.is_matrix()) {
      const Numeric zeros = first.with_scalars(Nodes(first.scalars().size(), graph.constant(0)));
      neutral = join == Join::Sum ? zeros : matrix_power(zeros, graph.constant(0));
    }
  const Node starts_whole = is_integer(from);
  return only_if(
      starts_whole,
      repeat(count, neutral, join == Join::Sum ? "sum" : "product", [&](const Numeric& so_far, Node steps) {
        const Numeric next = term(from + steps);
        return join == Join::Sum ? so_far + next : next.is_matrix() ? cross(so_far, next) : so_far * next;
      }));
}

Node Context::between_bounds(Routine::Kind kind, Node low, Node high, Node variable, Node formula) {
  Routine& routine = graph.routine(kind, "");
  routine.parameters = {graph.variable(Type::Real, ""), graph.variable(Type::Real, "")};
  routine.locals = {variable};
  routine.outputs = {formula};
  Nodes arguments{low, high};
  for (const Node argument : capture(routine))
    arguments.push_back(argument);
  ++calls;
  return result(call(routine, path, arguments), 0);
}

Numeric Context::integral(Node from, Node to, const std::string& variable,
                          FunctionRef<Numeric(Node)> integrand) {
  const Node point = graph.variable(Type::Real, variable);
  const Numeric height = [&] {
    const Temporarily own_path(path, is_number(point));
    return integrand(point);
  }();
  Nodes scalars = height.scalars();
  for (Node& scalar : scalars) {
    if (scalar->type != Type::Real)
      throw NoNumericForm("it integrates a condition");
    scalar = is_zero(scalar) ? where_defined(Complex{from, to}, scalar).real()
                             : between_bounds(Routine::Kind::Integral, from, to, point, scalar);
  }
  return height.with_scalars(scalars);
}

Node Context::root(Node low, Node high, const std::string& variable, FunctionRef<Node(Node)> residual) {
  const Node point = graph.variable(Type::Real, variable);
  const Node formula = [&] {
    const Temporarily own_path(path, is_number(point));
    return residual(point);
  }();
  return between_bounds(Routine::Kind::Root, low, high, point, formula);
}

} // namespace flx::kernel
