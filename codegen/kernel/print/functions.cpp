#include "codegen/kernel/print/functions.hpp"

#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/ir/primitive.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace flx::kernel {
namespace {

/// The buffers for a last, partly filled vector are on the stack.
constexpr std::size_t most_lane_scalars = 4096;
constexpr std::size_t most_cells_in_order = 64;
constexpr std::size_t most_lane_nodes = 50'000;
/// A processor's own prefetcher follows about this many arrays.
constexpr std::size_t most_tracked_streams = 32;

/// Those of the kernel and of its routines, less what only series run through.
Nodes all_nodes(const Kernel& kernel) {
  Nodes roots = roots_of(kernel.results);
  std::set<const Routine*> entered;
  for (;;) {
    Nodes nodes = reachable(roots);
    const std::size_t known = roots.size();
    for (const Node node : nodes)
      if (node.is(Op::Call) && node->routine->kind != Routine::Kind::Slopes &&
          entered.insert(node->routine).second)
        for (const Node root : body_of(*node->routine))
          roots.push_back(root);
    if (roots.size() == known)
      return nodes;
  }
}

/// The function that `flx::slopes` runs on series.
std::string series_function(const Routine& routine, const std::string& name, FileScope& file,
                            std::string& declarations) {
  FunctionScope scope = file.function();
  scope.names.reserve("in");
  scope.names.reserve("out");
  BodyWriter body(scope, {{routine.outputs}});
  Texts parameters{"[[maybe_unused]] const T* in", "T* out"};
  std::size_t reals = 0;
  for (const Node parameter :
       Nodes(routine.parameters.begin() + std::ssize(routine.outputs), routine.parameters.end())) {
    if (parameter->type == Type::Real) {
      body.bind(parameter, {fmt::format("in[{}]", reals++)});
      continue;
    }
    const std::string variable = scope.names.numbered("given");
    parameters.push_back(fmt::format("[[maybe_unused]] {} {}", scope.syntax.type(parameter->type), variable));
    body.bind(parameter, {variable});
  }
  body.begin(0);
  for (std::size_t i = 0; i < routine.outputs.size(); ++i)
    body.write(fmt::format("out[{}] = {};\n", i, body.value(routine.outputs[i])));
  const std::string signature =
      wrapped(fmt::format("template <class T> {}_COLD void {}(", upper_case(Helpers::name_space()), name),
              parameters, ")");
  declarations += signature + ";\n";
  return signature + " {\n" + indented(complete_body(file, scope, body)) + "}\n\n";
}

std::string recursive_function(const Routine& routine, const std::string& name, std::size_t number,
                               FileScope& file, std::string& declarations) {
  FunctionScope scope = file.function();
  BodyWriter body(scope, {{routine.outputs}});
  scope.names.reserve("Calls");
  Texts parameters;
  Texts key{fmt::format("T({})", number)};
  for (const Node parameter : routine.parameters) {
    const std::string variable = scope.names.unique(parameter.graph().name_of(parameter));
    parameters.push_back(scope.syntax.type(parameter->type) + " " + variable);
    key.push_back(parameter->type == Type::Real ? variable : "T(" + variable + ")");
    body.bind(parameter, {variable});
  }
  Texts results;
  for (std::size_t i = 0; i < routine.outputs.size(); ++i) {
    results.push_back(scope.names.unique("result"));
    parameters.push_back("T& " + results.back());
  }
  scope.calls = scope.names.unique("calls");
  parameters.push_back("Calls& " + scope.calls);

  body.write(fmt::format("if ({}.answer({{{}}}, {{&{}}}))\n  return;\n", scope.calls, joined(key),
                         joined(results, ", &")));
  body.begin(0);
  for (std::size_t i = 0; i < results.size(); ++i)
    body.write(results[i] + " = " + body.value(routine.outputs[i]) + ";\n");
  body.write(fmt::format("{}.finish({{{}}}, {{{}}});\n", scope.calls, joined(key), joined(results)));
  const std::string signature =
      wrapped("template <class T, class Calls> void " + name + "(", parameters, ")");
  declarations += signature + ";\n";
  return signature + " {\n" + indented(scope.syntax.declarations() + body.text()) + "}\n\n";
}

bool may_repeat_calls(const Routine& function) {
  int calls = 0;
  for (const Node node : reachable(function.outputs))
    if (node.is(Op::Call))
      calls += node->routine->kind == Routine::Kind::Function ? 1 : 2;
  return calls > 1;
}

std::string counted(std::size_t count, const std::string& noun, bool takes_plural) {
  return fmt::format("{} {}{}", count, noun, count != 1 && takes_plural ? "s" : "");
}

} // namespace

const char* const begin_vector_code = "#ifdef __GNUC__\n#pragma GCC diagnostic push\n"
                                      "#pragma GCC diagnostic ignored \"-Wpragmas\"\n"
                                      "#pragma GCC diagnostic ignored \"-Wpsabi\"\n#endif\n";
const char* const end_vector_code =
    "#ifdef __GNUC__\n#pragma GCC diagnostic pop\n#endif\n"
    "#if defined(FLUXION_DISPATCH) && defined(__GNUC__) && !defined(__clang__)\n"
    "#pragma GCC diagnostic ignored \"-Wpsabi\" // GCC reports it at the end of the file.\n#endif\n";

FileScope::FileScope(bool bare) : is_bare(bare) {
  for (const std::string& name : names_used_by_bodies())
    variables.reserve(name);
}

FunctionScope FileScope::function(bool on_lanes) {
  return {Syntax({on_lanes, is_bare}, helpers), Names(&variables), functions};
}

std::string recursive_functions(const Kernel& kernel, const std::string& prefix, FileScope& file) {
  std::vector<std::pair<const Routine*, std::string>> found;
  for (const Routine* routine : called_routines(roots_of(kernel.results)))
    if (routine->is_function()) {
      found.emplace_back(routine, file.details.unique(prefix + "_" + routine->name +
                                                      (routine->extends != nullptr ? "_and_slopes" : "")));
      file.functions[routine] = "detail::" + found.back().second;
    }
  std::string declarations;
  std::string definitions;
  std::size_t number = 0;
  bool repeats_calls = false;
  file.remembered_width = 0;
  for (const auto& [routine, name] : found) {
    if (routine->kind != Routine::Kind::Function)
      continue;
    file.helpers.need("recursion");
    definitions += recursive_function(*routine, name, number++, file, declarations);
    file.remembered_width =
        std::max(file.remembered_width, 1 + routine->parameters.size() + routine->outputs.size());
    repeats_calls |= may_repeat_calls(*routine);
  }
  if (!repeats_calls)
    file.remembered_width = 0;
  for (const auto& [routine, name] : found)
    if (routine->kind == Routine::Kind::Slopes)
      definitions += series_function(*routine, name, file, declarations);
  return found.empty() ? "" : declarations + "\n" + definitions;
}

std::string complete_body(const FileScope& file, const FunctionScope& scope, const BodyWriter& body) {
  return scope.syntax.declarations() +
         (scope.calls.empty() ? ""
                              : fmt::format("flx::Calls<T, {}> {};\n", file.remembered_width, scope.calls)) +
         body.text();
}

std::vector<std::size_t> store_order(const Nodes& scalars, std::size_t width) {
  std::vector<std::size_t> order(scalars.size() / width);
  std::iota(order.begin(), order.end(), 0);
  if (order.size() > most_cells_in_order)
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
      return split_sign(scalars[a * width]).magnitude < split_sign(scalars[b * width]).magnitude;
    });
  return order;
}

bool has_nan_cells(const Block& result, const FileScope& file) {
  return result.domain && (file.is_bare || result.element != Element::Boolean);
}

Nodes roots_for(const std::vector<Block>& results, const FileScope& file) {
  Nodes roots = scalars_of(results);
  for (const Block& block : results)
    if (has_nan_cells(block, file))
      roots.push_back(block.domain);
  return roots;
}

void limit_to_domain(FunctionScope& scope, BodyWriter& body, const Block& result, const std::string& cells) {
  const std::string inside = body.code(result.domain).within(Precedence::Primary);
  body.write(fmt::format(
      "if (!{0})\n  for (flx::size_t {1} = 0; {1} < {2}; ++{1})\n    {3}[{1}] = flx::not_a_number<T>();\n",
      inside, scope.names.unique("cell"), result.cells(), cells));
}

bool runs_on_lanes(const Kernel& kernel) {
  const Nodes inputs = scalars_of(kernel.parameters);
  const Nodes nodes = all_nodes(kernel);
  const bool has_integer_input =
      std::any_of(inputs.begin(), inputs.end(), [](Node n) { return n->type == Type::Integer; });
  const auto needs_scalars = [&](Node node) {
    return node.is(Op::Pick) ||
           (node.is(Op::Call) && node->routine->kind != Routine::Kind::Loop &&
            node->routine->kind != Routine::Kind::Slopes) ||
           (has_integer_input && node.is(Op::Apply) && node->type == Type::Integer);
  };
  return !inputs.empty() && inputs.size() + scalars_of(kernel.results).size() <= most_lane_scalars &&
         nodes.size() <= most_lane_nodes && std::none_of(nodes.begin(), nodes.end(), needs_scalars);
}

std::string lanes_kernel(const Kernel& kernel, const std::string& name, FileScope& file) {
  file.helpers.need("arrays");
  FunctionScope scope = file.function(true);
  for (const char* own : {"V", "Mask", "Stored", "Types", "Bytes", "in", "out", "count", "i", "lane", "cell",
                          "parts", "inputs", "outputs", "run"})
    scope.names.reserve(own);
  const Nodes outputs = scalars_of(kernel.results);
  BodyWriter body(scope, {{roots_for(kernel.results, file)}});
  std::size_t inputs = 0;
  for (const Block& block : kernel.parameters)
    for (std::size_t i = 0; i < block.scalars.size(); ++i)
      body.load(block.scalars[i], scalar_name(block, i),
                fmt::format("*reinterpret_cast<const Stored*>(in[{}] + i){}", inputs++,
                            block.element == Element::Boolean ? " != T(0)" : ""));
  body.begin(0);
  const bool fetches_ahead = !file.is_bare && outputs.size() > most_tracked_streams;
  for (const std::size_t i : store_order(outputs, 1)) {
    Code value = body.code(outputs[i]);
    if (outputs[i]->type == Type::Boolean)
      value = scope.syntax.conditional(value, {"T(1)", Precedence::Primary, true}, {"V{}"});
    body.write(fmt::format("*reinterpret_cast<Stored*>(out[{}] + i) = {};\n", i, scope.syntax.value(value)));
    if (fetches_ahead)
      body.write(fmt::format("flx::lanes::fetch_next<V>(out[{}], i, count);\n", i));
  }
  std::size_t first = 0;
  for (const Block& block : kernel.results) {
    if (has_nan_cells(block, file)) {
      const Code inside = body.code(block.domain);
      const Code cell{"*reinterpret_cast<Stored*>(out[cell] + i)", Precedence::Unary};
      body.write(fmt::format(
          "if (flx::lanes::any(~{}))\n  for (flx::size_t cell = {}; cell < {}; ++cell)\n    {} = {};\n",
          inside.within(Precedence::Primary), first, first + block.cells(), cell.text,
          scope.syntax.conditional(inside, {"V(" + cell.text + ")"}, scope.syntax.not_a_number()).text));
    }
    first += block.scalars.size();
  }
  // An executable must be quick to build, and its time goes into reading and writing.
  const std::string loop =
      fmt::format("using Types = flx::lanes::Types<T, {}>;\n"
                  "using V = typename Types::Vector;\n"
                  "using Stored = typename Types::Stored;\n"
                  "using Mask [[maybe_unused]] = decltype(V{{}} < V{{}});\n"
                  "for (flx::size_t i = 0; i < count; i += sizeof(V) / sizeof(T)) {{\n{}}}\n",
                  file.is_bare ? "Bytes" : "flx::lanes::doubled<Bytes>", indented(body.text()));
  return fmt::format("struct {} {{\n  static constexpr flx::size_t inputs = {}, outputs = {};\n"
                     "  template <class T, int Bytes>\n"
                     "  static {}_INLINE void run([[maybe_unused]] const T* const* in, T* const* out, "
                     "flx::size_t count) {{\n"
                     "{}  }}\n}};\n\n",
                     name, inputs, outputs.size(), upper_case(Helpers::name_space()),
                     indented(indented(loop)));
}

std::string cell_name(const Block& block, std::size_t cell) {
  if (!block.is_matrix)
    return block.name;
  if (block.rows == 1 || block.columns == 1)
    return fmt::format("{}_{}", block.name, cell);
  return fmt::format("{}_{}_{}", block.name, cell / block.columns, cell % block.columns);
}

std::string scalar_name(const Block& block, std::size_t scalar) {
  if (block.element != Element::Complex)
    return cell_name(block, scalar);
  return cell_name(block, scalar / 2) + (scalar % 2 == 0 ? "_re" : "_im");
}

std::string operation_count(const Kernel& kernel) {
  std::map<std::string, std::size_t> arithmetic;
  std::map<std::string, std::size_t> calls;
  const Nodes nodes = all_nodes(kernel);
  for (const Node node : nodes) {
    if (is_sum(node))
      ++arithmetic["addition"];
    else if (node.is(Op::Multiply) || node.is(Op::Divide))
      ++arithmetic[node.is(Op::Divide) ? "division" : "multiplication"];
    else if (node.is(Op::Select) || node.is(Op::Pick))
      ++arithmetic["selection"];
    else if (node.is(Op::Apply))
      ++calls[node->primitive->name];
  }
  Texts parts;
  std::size_t total = 0;
  for (const auto* counts : {&arithmetic, &calls})
    for (const auto& [noun, count] : *counts) {
      parts.push_back(counted(count, noun, counts == &arithmetic));
      total += count;
    }
  const bool repeats = std::any_of(nodes.begin(), nodes.end(), [](Node node) {
    return node.is(Op::Call) && node->routine->kind != Routine::Kind::Slopes;
  });
  return counted(total, "operation", true) + (repeats ? ", some repeated" : "") + (total == 0 ? "" : ": ") +
         joined(parts);
}

} // namespace flx::kernel
