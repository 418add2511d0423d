#pragma once

#include "frontend/fluxion/syntax.hpp"
#include "frontend/tree/reading.hpp"
#include "runtime/value/builtin.hpp"

#include <set>

namespace flx::frontend::fluxion {

using NodeList = std::vector<const Node*>;
using Names = std::vector<std::string>;

const Syntax& ungrouped(const Syntax& formula);

/// Turns the syntax of one file into the core tree. Its methods are spread over the files of this folder.
class Resolver {
public:
  Resolver(const Reading& reading, FileSyntax& syntax)
      : reading_(reading), program_(reading.program), diagnostics_(reading.diagnostics), syntax_(syntax) {}

  void resolve_file();

private:
  struct Binding {
    const Local* local = nullptr;
    bool is_boolean = false;
    std::optional<Names> parameters; ///< Of a `where` function.
    bool is_index = false; ///< It counts, so that the `k` of `x_k` is an index even if `x` is unbound.
  };

  /// Forgets the locals that were declared during its life.
  class Scope {
  public:
    explicit Scope(Resolver& resolver) : resolver_(resolver), size_(resolver.bindings_.size()) {}
    ~Scope();
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

  private:
    Resolver& resolver_;
    std::size_t size_;
  };

  /// A variable as a transformation or a builder names it.
  struct NamedVariable {
    const Syntax* name = nullptr;
    const Syntax* domain = nullptr;
    const Local* cell = nullptr; ///< Holds what the name stands for, if that is a cell such as `B_(0, k)`.
  };

  // statements.cpp
  void declare(const LineSyntax& line);
  void infer_kinds(const LineSyntax& line);
  void resolve_line(const LineSyntax& line);
  void resolve_export(const Syntax& name);
  void resolve_question(const LineSyntax& line, Statement& statement);
  const Node* with_wheres(const std::vector<Definition>& wheres, FunctionRef<const Node*()> result);

  // parameters.cpp
  void declare_parameters(const Definition& definition, Statement& clause);
  Names parameter_names(const std::vector<ParameterSyntax>& parameters);
  const Syntax* new_name_in(const Syntax& condition, const Names& taken);
  const Node* local_function(const Definition& definition);
  const Node* function_result(const Syntax& value, const std::vector<const Local*>& parameters);

  // names.cpp
  Local& declare_local(const std::string& name, Span span);
  void bind(Binding binding);
  const Binding* find_local(std::string_view name) const;
  const GlobalName* find_global(std::string_view name) const;
  const GlobalName* find_member(const Syntax& member, bool report);
  const Builtin* builtin_called(const Syntax& callee);
  bool is_known(std::string_view name) const;
  std::size_t index_mark(std::string_view name) const;
  const Node* resolve_name(const std::string& name, Span span);
  const Node* resolve_indices(const Node* container, std::string_view indices, Span span);
  std::size_t unbound_index_mark(std::string_view name) const;
  bool is_stem(const Syntax& name) const;
  const Node* resolve_subscripted(const std::string& stem, const Node* element);
  const Node* global_reference(const GlobalName& global, Span span);
  void report_unknown_function(const Syntax& callee);
  std::optional<Names> parameters_of(const Syntax& function);
  bool is_boolean_name(const Syntax& use);
  bool is_boolean(const Syntax& formula);
  bool calls_boolean(const Syntax& callee);

  // expressions.cpp
  const Node* resolve(const Syntax& formula);
  NodeList resolve_each(const SyntaxList& formulas, std::size_t skipped = 0);
  const Node* resolve_number(const Syntax& number);
  const Node* resolve_power(const Syntax& power);
  const Node* resolve_comparison(const Syntax& comparison);
  const Node* resolve_backslash(const Syntax& formula);
  const Node* resolve_index(const Syntax& index);
  const Node* connect(NodeKind kind, List<const Node*> operands);
  const Node* let(Span span, std::vector<const Local*> locals, NodeList children);
  const Node* reported(Span span);
  const Node* fail(Span span, const std::string& message, const std::string& fix = {});

  // ampersands.cpp
  SyntaxList conjuncts(const Syntax& formula);

  // calls.cpp
  const Node* resolve_call(const Syntax& call);
  const Node* resolve_builtin_call(const Syntax& call, const Builtin& builtin);
  const Node* resolve_callee(const Syntax& callee, std::size_t count);
  const Node* resolve_limit_call(const Syntax& call, std::size_t position);
  const Node* applied_to_locals(const Syntax& formula, const Node* function);
  const Node* call_builtin(const char* name, Span span, NodeList arguments);

  // transformations.cpp
  const Node* resolve_transformation(const Syntax& call, const Builtin& builtin);
  const Node* resolve_prime(const Syntax& prime);
  NodeList resolve_approaches(const SyntaxList& arrows, std::vector<NamedVariable>& variables);
  std::vector<NamedVariable> named_variables(const Syntax& names);
  std::vector<NamedVariable> implied_variables(const Syntax& formula);
  void free_names(const Syntax& formula, SyntaxList& names);
  const Syntax* sole_unbound_argument(const Syntax& formula);
  SyntaxList take_domains(SyntaxList conditions, std::vector<NamedVariable>& variables);
  const Node* subject(const SyntaxList& conditions, const std::vector<NamedVariable>& variables);
  bool is_computed_cell(const Syntax& name) const;
  void report_primed_unknowns(const Syntax& equation);

  // rules.cpp
  enum class RuleUse : unsigned char { Sequence, Terms, Step };
  const Node* resolve_rule(const Syntax& arrow, const Syntax* first_terms, RuleUse use = RuleUse::Sequence);
  const Node* resolve_builder(const Syntax& builder);
  const Node* capturing_globals(const Syntax& formula, FunctionRef<const Node*()> resolve_inside);

  const Reading& reading_;
  Program& program_;
  Diagnostics& diagnostics_;
  FileSyntax& syntax_;
  std::set<std::string, std::less<>> missing_modules_;

  // Of the statement being resolved.
  Statement* statement_ = nullptr;
  std::vector<Binding> bindings_;
  std::map<std::string, std::vector<std::size_t>, std::less<>> bindings_by_name_;
  bool unbound_is_error_ = false;
  bool is_called_ = false; ///< The next formula is a function that is called or named, not a value.
};

} // namespace flx::frontend::fluxion
