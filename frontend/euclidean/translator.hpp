#pragma once

#include "frontend/euclidean/environment.hpp"

namespace flx::frontend::euclidean {

/// The variable that gathers a block's outputs. No script can write its name.
inline const std::string outputs_name = "all outputs";

/// Turns the syntax of one statement or function into the core tree.
class Translator {
public:
  enum class Place : bool { TopLevel, Function };

  Translator(Environment& environment, Statement& statement, Place place);

  notation::Flow& flow() { return flow_; }

  // commands.cpp
  /// Runs a command that is inside no other, so that a `break` ends it.
  void run_whole(const Syntax& command);
  void translate_function(const Environment::Definition& definition,
                          const Environment::Inheritance& inheritance, GlobalName& function);

  // expressions.cpp
  const Node* value(const Syntax& expression);
  /// A call of a function of the script, by whichever definition is in force.
  const Node* call(const std::string& name, Span span, notation::Nodes arguments);

private:
  // commands.cpp
  void run(const Syntax& command);
  void run_each(List<const Syntax*> commands);
  void assign(const Syntax& assignment);
  void branch(const Syntax& command);
  void loop(const Syntax& command, const Syntax& goes_on, const Syntax& body, const Syntax* step);
  /// Gives `break` a variable of its own to set, for the length of the code.
  void catching_breaks(FunctionRef<void()> code);
  void unless_broken(Span span, FunctionRef<void()> code);
  std::string break_name() const;
  const Node* flag(bool value) const { return value ? true_ : false_; }
  const Node* result_or(const Node* otherwise);

  // expressions.cpp
  const Node* find(const std::string& name) const;
  const Node* variable(const std::string& name, Span span);
  const Node* condition(const Syntax& expression);
  const Node* comparison(const Syntax& expression);
  const Node* literal(const Syntax& number);
  const Node* unary(const Syntax& expression);
  const Node* arithmetic(const Syntax& expression);
  const Node* named_call(const Syntax& expression);
  const Node* call_definition(const Environment::Definition& definition, Span span,
                              notation::Nodes arguments);
  const Node* signature(const std::string& name, Span span, notation::Nodes arguments);
  const Node* failure(Span span, std::string message, std::string fix = {});

  Environment& environment_;
  Program& program_;
  Statement& statement_;
  Place place_;
  notation::Flow flow_;
  const Node* true_;
  const Node* false_;
  int break_depth_ = 0;
};

} // namespace flx::frontend::euclidean
