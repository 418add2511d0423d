#pragma once

// A function sees the variables of the place that calls it. So each definition becomes one function of the
// core for each set of those that it finds there, and is passed them as further arguments.

#include "frontend/euclidean/names.hpp"
#include "frontend/notation/flow.hpp"
#include "frontend/tree/reading.hpp"

namespace flx::frontend::euclidean {

/// What the translations of a script's statements share.
class Environment {
public:
  struct Definition {
    const Syntax* syntax;
    const Node* number; ///< A constant: what the function's variable holds while this is in force.
    Names outer;        ///< What its own body reads from its caller.

    std::size_t arity() const { return syntax->children.size() - 1; }
  };

  /// For each variable that a function inherits: the constant that it is, or null if it is passed.
  using Inheritance = std::map<std::string, const Node*>;

  Environment(const Reading& file, const Script& script);

  const Reading& reading;
  /// The variables outside all blocks, as far as the script has been read.
  notation::Flow::Variables globals;
  Names broken;
  /// What `pi` holds until it is assigned.
  const Node* default_pi;

  /// All in the script of that name, in their order.
  const std::vector<const Definition*>& definitions_of(const std::string& name) const;
  const Definition& definition_of(const Syntax& syntax) const { return definitions_.at(&syntax); }
  /// Null unless the node is the number of a definition.
  const Definition* definition_in(const Node* node) const;
  std::vector<std::string_view> function_names() const;

  /// What the function, and all that it may call, may read from its caller.
  const Names& inherited_names(const Definition& definition);
  const GlobalName& instance(const Definition& definition, const Inheritance& inheritance);
  /// Translates the instances that have been asked for, and those that they ask for.
  void translate_instances();
  /// Translates each definition that nothing calls, for the errors in it.
  void check_uncalled();

private:
  using Key = std::pair<const Definition*, Inheritance>;

  std::map<const Syntax*, Definition> definitions_;
  std::map<std::string, std::vector<const Definition*>> by_name_;
  std::map<const Node*, const Definition*> by_number_;
  std::map<const Definition*, Names> inherited_;
  std::map<Key, GlobalName*> instances_;
  std::vector<const std::pair<const Key, GlobalName*>*> untranslated_;
};

} // namespace flx::frontend::euclidean
