#include "frontend/check/exports.hpp"

#include "frontend/evaluate/run.hpp"
#include "frontend/tree/builtins.hpp"
#include "frontend/tree/walk.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/clauses.hpp"
#include "runtime/value/collections/product.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

namespace flx::frontend {
namespace {

void report_unbound(const Program& program, const Statement& clause, const Node& use,
                    Diagnostics& diagnostics) {
  const std::string& name = use.global->name;
  std::vector<std::string_view> known;
  for_each_node(clause, [&](const Node& node) {
    for (const Local* local : node.locals)
      known.push_back(local->name);
  });
  for (const Local* parameter : clause.parameters)
    known.push_back(parameter->name);
  for (const GlobalName& global : program.globals)
    if (global.is_defined && global.module == use.global->module)
      known.push_back(global.name);
  for (const NamedConstant& constant : named_constants())
    known.emplace_back(constant.name);
  auto meant = advice_for_name(name);
  meant = meant && find_any_builtin(*meant) ? meant : diagnostics.suggest(name, known);
  diagnostics.error(
      use.span,
      fmt::format("`{}` is not defined, and an exported function cannot use an unbound name; {}", name,
                  meant ? "did you mean `" + *meant + "`?" : "define it, or make it a parameter"),
      meant.value_or(""));
}

/// The unbound names in a clause's arguments that the function called has as the variable of a transformation
/// or a sum.
std::set<const Node*> passed_variables(const Statement& clause) {
  std::set<const Node*> passed;
  for_each_node(clause, [&](const Node& call) {
    if (call.kind != NodeKind::Call || call.children[0]->global == nullptr)
      return;
    std::vector<const Node*> names;
    for (const Node* argument : List<const Node*>(call.children).drop(1))
      for_each_node(*argument, [&](const Node& part) {
        if (part.global != nullptr && !part.global->is_defined)
          names.push_back(&part);
      });
    if (names.empty())
      return;
    Reach reach;
    reach.add(*call.children[0]->global);
    const auto admit = [&](const Node& binder) {
      for (std::size_t index = 0; index < binder.variables.size(); ++index)
        for (const Node* name : names)
          if (binder.variables[index].role != VariableRole::Local &&
              binder.locals[index]->name == name->global->name)
            passed.insert(name);
    };
    for (const GlobalName* global : reach.globals())
      for (const Statement* definition : global->definitions)
        for_each_node(*definition, admit);
  });
  return passed;
}

void check_names(const Program& program, const Reach& reach, Diagnostics& diagnostics) {
  // A `where` name, or a function that is not exported, may be a formula in a transformation's variable.
  std::set<std::string_view> variables;
  for (const GlobalName* global : reach.globals())
    for (const Statement* statement : global->definitions)
      for_each_node(*statement, [&](const Node& node) {
        if (node.kind == NodeKind::Subject)
          for (const Local* local : node.locals)
            variables.insert(local->name);
      });
  for (const GlobalName* global : reach.globals())
    for (const Statement* clause : global->definitions) {
      if (clause->kind != StatementKind::Define || clause->is_introduced)
        continue;
      const Span result =
          (clause->node->kind == NodeKind::Let ? clause->node->children.back() : clause->node)->span;
      const std::set<const Node*> passed = passed_variables(*clause);
      for_each_node(*clause, [&](const Node& node) {
        const bool may_be_variable = !global->is_exported || node.span.begin >= result.end;
        if (node.global != nullptr && !node.global->is_defined && !passed.contains(&node) &&
            !(may_be_variable && variables.contains(node.global->name)))
          report_unbound(program, *clause, node, diagnostics);
      });
    }
}

/// Finds mismatches by computing each clause with symbols of its parameters' shapes, so that the rules are
/// the operators' own.
class ShapeChecker {
public:
  ShapeChecker(const Program& program, const Reach& reach, Diagnostics& diagnostics)
      : evaluator_(program), diagnostics_(diagnostics) {
    for (const Statement& statement : program.statements)
      if (reach.has_target_of(statement))
        run_statement(statement, evaluator_, Format::Text, steps);
  }

  void check(const Statement& clause) {
    undeclared_.clear();
    evaluator_.observe_errors([this, &clause](const Value& error) { consider(error.as<Error>(), clause); });
    run_line(
        0, [&] { return compute(clause); }, Showing::ErrorsOnly, Format::Text, steps);
  }

private:
  static constexpr std::uint64_t steps = 200'000;

  Value compute(const Statement& clause) {
    Frame frame(clause.frame_size);
    std::vector<std::optional<Value>> domains;
    for (const Node* declared : clause.domains) {
      domains.push_back(declared != nullptr ? std::optional(checked(evaluator_.evaluate(*declared, frame)))
                                            : std::nullopt);
      // A function of numbers alone has no shapes to check.
      if (declared != nullptr && domains.back()->is(any_number()))
        return 0;
      if (declared != nullptr && !domains.back()->is_collection()) {
        diagnostics_.error(declared->span, "a domain must be a set, not " + describe(*domains.back()));
        return 0;
      }
    }
    for (std::size_t position = 0; position < clause.parameters.size(); ++position) {
      const Value argument = stand_in({clause.parameters[position]->name, domains[position]}, Naming::Fresh);
      frame[clause.parameters[position]->slot] = argument;
      // A listed set may hold anything, booleans too.
      if (domains[position] && clause.domains[position]->kind == NodeKind::Braces)
        frame[clause.parameters[position]->slot] = element(*domains[position], {0});
      if (!domains[position])
        undeclared_.push_back(argument.formula());
    }
    if (clause.condition != nullptr)
      evaluator_.evaluate(*clause.condition, frame);
    Value result = evaluator_.evaluate(*clause.node, frame);
    if (domains.back() && !result.is_error())
      check_result(result, *member_shape(*domains.back()), clause);
    return result;
  }

  void check_result(const Value& result, const Value& shape, const Statement& clause) {
    if (!shape.is_matrix() || may_be_anything(result))
      return;
    const Matrix& wanted = shape.as<Matrix>();
    const bool fits = result.is_matrix() && (result.as<Matrix>().has_shape_of(wanted) ||
                                             (wanted.columns == 1 && result.as<Matrix>().is_vector() &&
                                              result.as<Matrix>().cells.size() == wanted.rows));
    if (!fits)
      diagnostics_.error(clause.node->span, fmt::format("this is {}, but the function is declared to give {}",
                                                        describe(result), describe(shape)));
  }

  /// A parameter with no domain may be given a matrix or a set, so a formula in it has no certain type.
  bool may_be_anything(const Value& value) const {
    return value.is_scalar() && std::any_of(undeclared_.begin(), undeclared_.end(), [&](const Expr& name) {
             return depends_on(value.formula(), name);
           });
  }

  bool is_certain(const Error& error) const {
    const auto has = [&](const auto& test) {
      return std::any_of(error.mistyped.begin(), error.mistyped.end(), test);
    };
    // Nothing at all can be added to, multiplied by or compared in order with a boolean or a function.
    const bool is_arithmetic =
        std::string_view("+-*/^<>").find(error.reason.front()) != std::string_view::npos;
    return !has([&](const Value& operand) { return may_be_anything(operand); }) ||
           (is_arithmetic &&
            has([](const Value& operand) { return operand.is_boolean() || operand.is_function(); }));
  }

  void consider(const Error& error, const Statement& clause) {
    if (error.mistyped.empty() || !is_certain(error))
      return;
    std::string message = error.reason.substr(0, error.reason.size() - (error.reason.ends_with('.') ? 1 : 0));
    if (message.starts_with("This ") || message.starts_with("One ") || message.starts_with("Index "))
      message.front() = static_cast<char>(std::tolower(message.front()));
    const Span span = Span::of_place(error.place);
    diagnostics_.error(span, message);
    if (span.begin < clause.span.begin || span.begin >= clause.span.end)
      diagnostics_.note(clause.span, "as this exported function uses it");
  }

  Evaluator evaluator_;
  Diagnostics& diagnostics_;
  std::vector<Expr> undeclared_;
};

} // namespace

void check_exports(const Program& program, Diagnostics& diagnostics) {
  Reach reach;
  for (const GlobalName* exported : program.main().exports)
    if (exported->parameters)
      reach.add(*exported);
  if (reach.globals().empty())
    return;
  check_names(program, reach, diagnostics);
  ShapeChecker checker(program, reach, diagnostics);
  for (const GlobalName* exported : program.main().exports)
    for (const Statement* clause : exported->definitions)
      if (clause->kind == StatementKind::Define)
        checker.check(*clause);
}

} // namespace flx::frontend
