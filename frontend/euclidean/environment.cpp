#include "frontend/euclidean/environment.hpp"

#include "frontend/euclidean/translator.hpp"
#include "frontend/notation/declarations.hpp"
#include "runtime/doubles/number.hpp"

#include <numbers>

namespace flx::frontend::euclidean {

Environment::Environment(const Reading& file, const Script& script)
    : reading(file), broken(script.broken),
      default_pi(&file.program.constant({}, doubles::to_formula({std::numbers::pi}))) {
  globals["pi"] = default_pi;
  for (const Syntax& syntax : script.nodes) {
    if (syntax.kind != SyntaxKind::Definition)
      continue;
    const Node* number = &reading.program.constant(syntax.token.span, static_cast<int>(definitions_.size()));
    const Definition& definition = definitions_[&syntax] = {&syntax, number, outer_names(syntax)};
    by_name_[syntax.name()].push_back(&definition);
    by_number_[number] = &definition;
  }
}

const std::vector<const Environment::Definition*>&
Environment::definitions_of(const std::string& name) const {
  static const std::vector<const Definition*> none;
  const auto found = by_name_.find(name);
  return found != by_name_.end() ? found->second : none;
}

const Environment::Definition* Environment::definition_in(const Node* node) const {
  const auto found = by_number_.find(node);
  return found != by_number_.end() ? found->second : nullptr;
}

std::vector<std::string_view> Environment::function_names() const {
  std::vector<std::string_view> names;
  names.reserve(by_name_.size());
  for (const auto& entry : by_name_)
    names.push_back(entry.first);
  return names;
}

const Names& Environment::inherited_names(const Definition& definition) {
  const auto [entry, is_new] = inherited_.try_emplace(&definition);
  Names& names = entry->second;
  for (std::vector pending(is_new ? 1 : 0, &definition); !pending.empty();) {
    const Definition* next = pending.back();
    pending.pop_back();
    for (const std::string& name : next->outer)
      if (names.insert(name).second && is_function_variable(name))
        for (const Definition* callee : definitions_of(name.substr(0, name.size() - 2)))
          pending.push_back(callee);
  }
  for (std::size_t position = 0; position < definition.arity(); ++position)
    names.erase((*definition.syntax)[position].name());
  names.erase("return");
  return names;
}

const GlobalName& Environment::instance(const Definition& definition, const Inheritance& inheritance) {
  const auto [entry, is_new] = instances_.try_emplace({&definition, inheritance});
  if (is_new) {
    entry->second =
        &notation::hidden_global(reading, definition.syntax->name(), definition.syntax->token.span);
    untranslated_.push_back(&*entry);
  }
  return *entry->second;
}

void Environment::translate_instances() {
  while (!untranslated_.empty()) {
    const auto& [key, function] = *untranslated_.back();
    untranslated_.pop_back();
    Statement clause = notation::new_statement(reading, StatementKind::Define, key.first->syntax->span);
    Translator(*this, clause, Translator::Place::Function)
        .translate_function(*key.first, key.second, *function);
    reading.program.add_statement(std::move(clause));
  }
}

void Environment::check_uncalled() {
  std::set<const Definition*> called;
  for (const auto& entry : instances_)
    called.insert(entry.first.first);
  for (const auto& [name, definitions] : by_name_)
    for (const Definition* definition : definitions)
      if (!called.contains(definition))
        instance(*definition, {});
  translate_instances();
}

} // namespace flx::frontend::euclidean
