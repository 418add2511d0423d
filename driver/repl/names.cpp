#include "driver/repl/names.hpp"

#include "frontend/extension/macro_call.hpp"
#include "frontend/tree/builtins.hpp"
#include "stdlib/reference.hpp"

#include <set>

namespace flx::driver {
namespace {

using frontend::GlobalName;
using frontend::Module;

std::string help_on(const GlobalName& name) {
  return stdlib::signature_of(name) + "\n" + name.comment + (name.comment.empty() ? "" : "\n");
}

std::string help_on(const frontend::Program& program, const Module& module) {
  std::string text = stdlib::description_of(program, module);
  text += text.empty() ? "" : "\n\n";
  for (const GlobalName* member : module.exports)
    text += stdlib::signature_of(*member) + "\n";
  return text;
}

std::optional<std::string> help_on_builtin(const std::string& name) {
  static constexpr std::pair<std::string_view, const char*> keywords[] = {
      {"if", "if(condition, then, else): computes one side only\n"},
      {"where", "formula where a := ..., b := ...: names intermediate values\n"},
      {"introduce", "introduce Name: makes the members of a context available as Name::member\n"},
      {"export", "export name := ...: shares a definition with other files and with compiled code\n"}};
  for (const auto& [keyword, help] : keywords)
    if (name == keyword)
      return help;
  for (const Builtin* builtin : frontend::all_builtins())
    if (name == builtin->name)
      return std::string(builtin->help) + "\n";
  for (const NamedConstant& constant : named_constants())
    if (name == constant.name)
      return std::string(constant.help) + "\n";
  return std::nullopt;
}

std::set<std::string> names_in_scope(const Module& main, bool with_members) {
  std::set<std::string> names{"export", "if", "introduce", "where"};
  for (const Builtin* builtin : frontend::all_builtins())
    names.insert(builtin->name);
  for (const NamedConstant& constant : named_constants())
    names.insert(constant.name);
  for (const auto& [name, global] : main.globals)
    if (global->is_defined && !frontend::is_macro_name(name))
      names.insert(name);
  for (const auto& [name, module] : main.introduced) {
    if (!with_members)
      names.insert(name + "::");
    for (const GlobalName* member : with_members ? module->exports : std::vector<const GlobalName*>())
      names.insert(name + "::" + member->name);
  }
  return names;
}

} // namespace

std::vector<std::string> completions(embed::Session& session, const std::string& before,
                                     const std::string& word) {
  std::vector<std::string> words;
  if (before.empty() && word.starts_with(':')) {
    words = {":format", ":help", ":quit"};
  } else if (before.starts_with(":format ")) {
    words = {"latex", "text"};
  } else if (before.starts_with("introduce ")) {
    words = session.loader().available();
  } else {
    const auto names = names_in_scope(session.program().main(), word.find(':') != std::string::npos);
    words.assign(names.begin(), names.end());
  }
  std::erase_if(words, [&](const std::string& other) { return !other.starts_with(word); });
  return words;
}

std::optional<std::string> help_on(const embed::Session& session, const std::string& name) {
  const Module& main = session.program().main();
  const std::size_t mark = name.find("::");
  if (const auto global = main.globals.find(name);
      mark == std::string::npos && global != main.globals.end() && global->second->is_defined)
    return help_on(*global->second);
  const auto module = main.introduced.find(name.substr(0, mark));
  if (module == main.introduced.end())
    return help_on_builtin(name);
  if (mark == std::string::npos || mark + 2 == name.size())
    return help_on(session.program(), *module->second);
  for (const GlobalName* member : module->second->exports)
    if (member->name == name.substr(mark + 2))
      return help_on(*member);
  return std::nullopt;
}

} // namespace flx::driver
