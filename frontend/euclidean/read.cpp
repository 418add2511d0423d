// The top level of a script. Its variables are the core's globals, and each command is one or more
// statements.

#include "frontend/euclidean/read.hpp"

#include "frontend/euclidean/translator.hpp"
#include "frontend/notation/declarations.hpp"
#include "runtime/expr/expr.hpp"
#include "runtime/support/limits.hpp"

#include <algorithm>

namespace flx::frontend::euclidean {
namespace {

using notation::Flow;
using notation::Nodes;

class Reader {
public:
  Reader(const Reading& reading, const Script& script)
      : reading_(reading), program_(reading.program), environment_(reading, script) {}

  void read_line(const Commands& commands) {
    if (commands.empty())
      return;
    const Span span = commands.front()->span.to(commands.back()->span);
    within_limits(span, [&] {
      if (commands.size() == 1 && commands.front()->is_expression())
        return print(span, [&](Translator& code) { return Nodes{code.value(*commands.front())}; });
      std::vector<Output> outputs;
      for (const Syntax* command : commands)
        run(*command, outputs);
      if (!outputs.empty())
        print(span, [&](Translator& code) { return gathered(outputs, code.flow()); });
    });
  }

  void finish() {
    for (const Syntax* definition : functions_)
      within_limits(definition->span, [&] { export_function(*definition); });
    within_limits({reading_.file.start, reading_.file.start}, [&] { environment_.check_uncalled(); });
  }

private:
  /// A hidden global that holds a list of outputs, or a block's results with that in one cell.
  struct Output {
    const Node* holder;
    std::optional<std::size_t> cell;
  };

  void within_limits(Span span, FunctionRef<void()> translate) {
    constexpr std::uint64_t steps_a_node = 20;
    try {
      const Budget budget(limits().work / steps_a_node);
      translate();
    } catch (const LimitExceeded& limit) {
      reading_.diagnostics.error(span, limit.what());
    }
  }

  void add_statement(Statement statement, FunctionRef<const Node*(Translator&)> result) {
    Translator code(environment_, statement, Translator::Place::TopLevel);
    statement.node = code.flow().expression([&] { return result(code); });
    environment_.translate_instances();
    program_.add_statement(std::move(statement));
  }

  const Node* assign(const GlobalName& target, Span span, FunctionRef<const Node*(Translator&)> result) {
    Statement statement = notation::new_statement(reading_, StatementKind::Assign, span);
    statement.targets = {&target};
    add_statement(std::move(statement), result);
    return &program_.reference(span, target);
  }

  void print(Span span, FunctionRef<Nodes(Translator&)> outputs) {
    add_statement(notation::new_statement(reading_, StatementKind::Print, span),
                  [&](Translator& code) { return code.flow().operation(span, "line", outputs(code)); });
  }

  /// A command that failed has said so, and adds nothing to the line.
  static Nodes gathered(const std::vector<Output>& outputs, Flow& flow) {
    Nodes nodes;
    for (const auto& [holder, cell] : outputs)
      nodes.push_back(flow.choice(holder->span, flow.fails(holder), flow.constant(holder->span, truth(false)),
                                  cell ? flow.cell(holder, *cell) : holder));
    return nodes;
  }

  /// Fluxion may read it by its name, unless a function has that too.
  const GlobalName& variable(const std::string& name, const notation::Token& place) {
    GlobalName*& global = variables_[name];
    if (global == nullptr && (is_function_variable(name) || !environment_.definitions_of(name).empty())) {
      global = &notation::hidden_global(reading_, name, place.span);
    } else if (global == nullptr) {
      global = &notation::define_global(reading_, name, place);
      global->is_exported = notation::is_introduced(reading_);
    }
    return *global;
  }

  void run(const Syntax& command, std::vector<Output>& outputs) {
    if (command.is_expression()) {
      outputs.push_back({assign(
          notation::hidden_global(reading_, "output", command.span), command.span, [&](Translator& code) {
            return code.flow().operation(
                command.span, "append",
                {code.flow().constant(command.span, truth(false)), code.value(command)});
          })});
    } else if (command.kind == SyntaxKind::Assignment) {
      const Node* assigned = assign(variable(command.name(), command.token), command.span,
                                    [&](Translator& code) { return code.value(command[0]); });
      environment_.globals[command.name()] = assigned;
    } else if (command.kind == SyntaxKind::Definition) {
      define(command);
    } else if (command.kind == SyntaxKind::Break) {
      reading_.diagnostics.error(command.span, "this `break` is inside no block");
    } else {
      run_block(command, outputs);
    }
  }

  void define(const Syntax& definition) {
    const std::string name = function_variable(definition.name());
    if (environment_.globals.contains(name))
      std::erase_if(functions_, [&](const Syntax* earlier) { return earlier->name() == definition.name(); });
    functions_.push_back(&definition);
    environment_.globals[name] = environment_.definition_of(definition).number;
  }

  /// The block gives a row of the variables that it may change, and its outputs. If it fails it changes none.
  void run_block(const Syntax& block, std::vector<Output>& outputs) {
    std::vector<std::string> changed;
    for (const std::string& name : assigned_names(block))
      if (environment_.globals.contains(name))
        changed.push_back(name);
    const Node* results =
        assign(notation::hidden_global(reading_, "block", block.span), block.span, [&](Translator& code) {
          Flow& flow = code.flow();
          for (const std::string& name : changed)
            flow.set(name, environment_.globals.at(name));
          flow.set(outputs_name, flow.constant(block.span, truth(false)));
          code.run_whole(block);
          Nodes cells;
          for (const std::string& name : changed)
            cells.push_back(flow.find(name));
          cells.push_back(flow.find(outputs_name));
          return flow.row(block.span, cells);
        });
    for (std::size_t index = 0; index < changed.size(); ++index) {
      const Node*& current = environment_.globals.at(changed[index]);
      current = assign(variable(changed[index], block.token), block.span, [&](Translator& code) {
        return code.flow().choice(block.span, code.flow().fails(results), current,
                                  code.flow().cell(results, index));
      });
    }
    if (has_output(block))
      outputs.push_back({results, changed.size()});
  }

  /// The function as a caller after the last line sees it.
  void export_function(const Syntax& definition) {
    const auto* in_force =
        environment_.definition_in(environment_.globals.at(function_variable(definition.name())));
    const Syntax& syntax = in_force != nullptr ? *in_force->syntax : definition;
    GlobalName& function = notation::define_global(reading_, syntax.name(), syntax.token);
    std::vector<std::string> names;
    for (const Syntax* parameter : List<const Syntax*>(syntax.children).take(syntax.children.size() - 1))
      names.push_back(parameter->name());

    Statement clause = notation::new_statement(reading_, StatementKind::Define, syntax.span);
    const Node* domain = Flow(program_, clause).operation(syntax.span, "any_number", {});
    Nodes operands = notation::declare_function(program_, clause, function, names, domain, nullptr);
    add_statement(std::move(clause), [&](Translator& code) {
      const Node* body = code.flow().deferred(code.call(syntax.name(), syntax.span, operands));
      operands.insert(operands.begin(), {&program_.reference(function.span, function), body});
      return code.flow().operation(syntax.span, "enter", operands);
    });
    notation::export_global(reading_, function);
  }

  const Reading& reading_;
  Program& program_;
  Environment environment_;
  std::map<std::string, GlobalName*> variables_;
  Commands functions_; ///< The last definition of each that is outside all blocks.
};

} // namespace

void read(const Reading& reading) {
  const Script script = parse(reading.file, reading.diagnostics);
  Reader reader(reading, script);
  for (const Commands& line : script.lines)
    reader.read_line(line);
  reader.finish();
}

} // namespace flx::frontend::euclidean
