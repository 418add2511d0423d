// The parts of BodyWriter that write loops, recursive calls, integrals, roots and slopes by series.

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/traverse.hpp"
#include "codegen/kernel/print/body.hpp"

#include <algorithm>

namespace flx::kernel {
namespace {

void bind_parameters(BodyWriter& body, const Routine& routine, const std::vector<Code>& arguments) {
  for (std::size_t i = 0; i < arguments.size(); ++i)
    body.bind(routine.parameters[i], arguments[i]);
}

/// Whether lanes that have stopped may go on computing, while a copy keeps their results. The next step then
/// does not wait for the condition. Only plain arithmetic is as quick on the values that they run into.
bool may_run_ahead(const Routine& loop) {
  constexpr std::size_t most_copies = 6;
  const Nodes nodes = reachable(body_of(loop));
  return loop.locals.size() <= most_copies && std::none_of(nodes.begin(), nodes.end(), [](Node node) {
           return node.is(Op::Apply) || node.is(Op::Call) || node.is(Op::Pick);
         });
}

} // namespace

void BodyWriter::write_call(Node call) {
  const Routine& routine = *call->routine;
  const std::string enabled =
      schedule_.is_always_enabled(call) ? "" : code(call[0]).within(Precedence::Unary);
  std::vector<Code> arguments = operand_codes(call, 1);
  // A routine that is written in place reads its arguments many times.
  for (std::size_t i = 0; i < arguments.size() && !routine.is_function(); ++i)
    if (!call[i + 1]->operands.empty() && arguments[i].text.find_first_of(" (") != std::string::npos)
      arguments[i] = {declare(call[i + 1], arguments[i])};
  if (routine.kind == Routine::Kind::Slopes) {
    write_slopes(call, arguments, enabled);
    return;
  }
  if (routine.kind == Routine::Kind::Loop) {
    write_loop(call, arguments, enabled);
    return;
  }

  const Texts results = declare_results(call, routine.outputs.size(), enabled.empty() ? "" : " = T(0)");
  std::string statement;
  if (routine.kind == Routine::Kind::Function) {
    Texts texts;
    for (const Code& argument : arguments)
      texts.push_back(argument.text);
    texts.insert(texts.end(), results.begin(), results.end());
    if (scope_.calls.empty())
      scope_.calls = scope_.names.unique("calls");
    texts.push_back(scope_.calls);
    statement = wrapped(scope_.functions.at(&routine) + "<T>(", texts, ");\n");
  } else {
    const bool is_integral = routine.kind == Routine::Kind::Integral;
    scope_.syntax.need(is_integral ? "quadrature" : "root_finding");
    statement =
        fmt::format("{} = flx::{}<T>({}, {}, {});\n", results[0], is_integral ? "integrate" : "find_root",
                    arguments[0].text, arguments[1].text, lambda(routine, arguments));
  }
  write(enabled.empty() ? statement : "if (" + enabled + ")\n" + indented(statement));
}

void BodyWriter::write_slopes(Node call, const std::vector<Code>& arguments, const std::string& enabled) {
  const Routine& routine = *call->routine;
  const bool on_lanes = scope_.syntax.dialect().on_lanes;
  scope_.syntax.need("slopes");
  const std::size_t count = routine.outputs.size() * routine.varied;
  const std::string slopes = scope_.names.unique("slopes");
  const std::string point = on_lanes ? scope_.names.unique("at_point") : slopes;
  const std::string nearby = scope_.names.unique("nearby");
  const std::string values = scope_.names.unique("values");
  Texts reals;
  Texts passed{nearby, values};
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Code& argument = arguments[i];
    const Type type = routine.parameters[i]->type;
    const std::string text =
        on_lanes && !argument.is_uniform ? argument.within(Precedence::Primary) + "[lane]" : argument.text;
    if (type == Type::Real)
      reals.push_back(text);
    else
      passed.push_back(
          fmt::format("static_cast<{}>({})", type == Type::Boolean ? "bool" : "flx::int64_t", text));
  }
  std::string statement =
      fmt::format("flx::slopes<{}, {}, {}>(\n{});\n", routine.outputs.size(), routine.varied,
                  reachable(routine.outputs).size(),
                  indented(wrapped(point + ", {", reals, "},\n") +
                           fmt::format("[&](const auto* {}, auto* {}) {{ {}({}); }}", nearby, values,
                                       scope_.functions.at(&routine), joined(passed))));
  if (on_lanes) {
    const std::string k = scope_.names.unique("k");
    statement = fmt::format(
        "T {0}[{1}];\n{2}for (flx::size_t {3} = 0; {3} < {1}; ++{3})\n  {4}[{3}][lane] = {0}[{3}];\n", point,
        count, statement, k, slopes);
  }
  if (!enabled.empty())
    statement = fmt::format("if ({}) {{\n{}}}\n", on_lanes ? "(" + enabled + ")[lane]" : enabled,
                            indented(statement));
  if (on_lanes)
    statement =
        "for (flx::size_t lane = 0; lane < sizeof(V) / sizeof(T); ++lane) {\n" + indented(statement) + "}\n";
  write(fmt::format("{} {}[{}]{{}};\n{}", scope_.syntax.type(Type::Real), slopes, count, statement));
  Texts& results = tuples_[call];
  while (results.size() < count)
    results.push_back(fmt::format("{}[{}]", slopes, results.size()));
  bind(call, {});
}

std::string BodyWriter::lambda(const Routine& routine, const std::vector<Code>& arguments) {
  BodyWriter body(scope_, {{routine.outputs}});
  bind_parameters(body, routine, arguments);
  const Node variable = routine.locals[0];
  const std::string name = body.uses(variable) ? scope_.names.unique(variable.graph().name_of(variable)) : "";
  body.bind(variable, {name});
  body.begin(0);
  body.write("return " + body.value(routine.outputs[0]) + ";\n");
  return fmt::format("[&](const T& {}) -> T {{\n{}}}", name, indented(body.text()));
}

void BodyWriter::write_loop(Node call, const std::vector<Code>& arguments, const std::string& enabled) {
  const Routine& loop = *call->routine;
  const Syntax& syntax = scope_.syntax;
  const bool on_lanes = syntax.dialect().on_lanes;

  BodyWriter start(scope_, {{loop.initial}});
  BodyWriter body(scope_, {{{loop.condition}}, {loop.outputs, false, loop.condition}});
  bind_parameters(start, loop, arguments);
  bind_parameters(body, loop, arguments);
  Texts state;
  for (std::size_t i = 0; i < loop.locals.size(); ++i) {
    const Node local = loop.locals[i];
    const auto hint = hints_.find(result(call, i));
    state.push_back(scope_.names.unique(hint != hints_.end() ? hint->second : local.graph().name_of(local)));
    start.write(
        fmt::format("{} {} = {};\n", syntax.type(local->type), state[i], start.value(loop.initial[i])));
    body.bind(local, {state[i]});
  }
  write(start.text());
  const bool runs_ahead = on_lanes && may_run_ahead(loop);
  Texts results = state;
  for (std::size_t i = 0; runs_ahead && i < state.size(); ++i) {
    results[i] = scope_.names.unique("last_" + state[i]);
    write(fmt::format("{} {} = {};\n", syntax.type(loop.locals[i]->type), results[i], state[i]));
  }

  if (on_lanes) {
    body.running_ = scope_.names.unique("running");
    const std::string outer = running_.empty() ? "~Mask{}" : running_;
    write(fmt::format("Mask {} = {};\n", body.running_,
                      enabled.empty()    ? outer
                      : running_.empty() ? enabled
                                         : outer + " & " + enabled));
  }
  const std::string step = body.uses(loop.counter) ? scope_.names.unique("step") : "";
  if (syntax.dialect().has_integers())
    body.bind(loop.counter, {step});
  else
    body.bind(loop.counter, {"static_cast<T>(" + step + ")", Precedence::Primary, on_lanes});

  const Code condition = body.code(loop.condition);
  body.finish(0);
  const bool tests_in_head = !on_lanes && body.text().empty();
  if (on_lanes)
    body.write(
        fmt::format("{0} &= {1};\nif (!flx::lanes::any({0}))\n  break;\n", body.running_, condition.text));
  else if (!tests_in_head)
    body.write("if (!" + condition.within(Precedence::Primary) + ")\n  break;\n");

  // All next values are computed before any of the state changes.
  body.begin(1);
  Texts next;
  for (std::size_t i = 0; i < state.size(); ++i) {
    const Code value = body.code(loop.outputs[i]);
    next.push_back(syntax.value(
        on_lanes && !runs_ahead ? syntax.conditional({body.running_}, value, {state[i]}) : value));
    if (i > 0) {
      const std::string name = scope_.names.unique("next_" + state[i]);
      body.write(fmt::format("const {} {} = {};\n", syntax.type(loop.locals[i]->type), name, next[i]));
      next[i] = name;
    }
  }
  for (std::size_t i = 0; i < state.size(); ++i)
    if (next[i] != state[i])
      body.write(state[i] + " = " + next[i] + ";\n");
  for (std::size_t i = 0; runs_ahead && i < state.size(); ++i)
    body.write(fmt::format("{0} = {1} ? {2} : {0};\n", results[i], body.running_, state[i]));

  std::string test = on_lanes || enabled.empty() ? "" : " " + enabled;
  if (tests_in_head)
    test += test.empty() ? " " + condition.text : " && " + condition.within(Precedence::Comparison);
  const std::string head =
      step.empty() ? ";" + test + ";" : fmt::format("flx::int64_t {0} = 0;{1}; ++{0}", step, test);
  write("for (" + head + ") {\n" + indented(body.text()) + "}\n");
  tuples_[call] = results;
  bind(call, {});
}

} // namespace flx::kernel
