#include "frontend/extension/macro_call.hpp"

#include "frontend/tree/builtins.hpp"
#include "runtime/value/objects.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

namespace flx::frontend {
namespace {

using fluxion::Syntax;
using fluxion::SyntaxKind;

const Syntax& bare(const Syntax& tree) { return tree.is(SyntaxKind::Group) ? bare(tree[0]) : tree; }

const char* unary_head(UnaryOperator operation) {
  static constexpr const char* heads[] = {"+", "-", "\\", "¬", "!", "||"};
  return heads[static_cast<std::size_t>(operation)];
}

bool has_word(const Syntax& tree, std::string_view word) {
  return (tree.is(SyntaxKind::Name) && tree.text.find(word) != std::string::npos) ||
         std::any_of(tree.children.begin(), tree.children.end(),
                     [&](const Syntax* child) { return has_word(*child, word); });
}

/// Renames a variable throughout a pattern, also as a part of a name like `s_k`.
void rename(fluxion::FileSyntax& pattern, const std::string& from, const std::string& to) {
  for (Syntax& node : pattern.nodes) {
    if (!node.is(SyntaxKind::Name))
      continue;
    std::string text = "_" + node.text + "_";
    for (std::size_t at = text.find("_" + from + "_"); at != std::string::npos;
         at = text.find("_" + from + "_", at + to.size()))
      text.replace(at + 1, from.size(), to);
    node.text = text.substr(1, text.size() - 2);
  }
}

/// The variable of a rule or a builder in the pattern must not capture a name of the caller's.
void avoid_capture(fluxion::FileSyntax& pattern, const std::vector<const Syntax*>& parts) {
  for (const Syntax& node : pattern.nodes) {
    const bool binds = node.is(SyntaxKind::Arrow) ||
                       (node.is(SyntaxKind::Comparison) && node.operators[0] == BinaryOperator::In);
    if (!binds || !node[0].is(SyntaxKind::Name) || node[0].text.starts_with("placeholder"))
      continue;
    const std::string name = node[0].text;
    std::string fresh = name;
    const auto is_taken = [&](const Syntax* part) { return has_word(*part, fresh); };
    for (int number = 1; std::any_of(parts.begin(), parts.end(), is_taken); ++number)
      fresh = name + std::to_string(number);
    if (fresh != name)
      rename(pattern, name, fresh);
  }
}

struct FoundMacro {
  const NativeMember* member = nullptr;
  const Module* home = nullptr;
};

FoundMacro macro_named(const Reading& reading, const Syntax& name) {
  const bool is_expanded = name.is(SyntaxKind::Name) && is_macro_name(name.text);
  if (!is_expanded && !name.is(SyntaxKind::Member))
    return {};
  const std::size_t mark = name.text.find("::");
  const auto home = reading.module.introduced.find(is_expanded ? name.text.substr(0, mark) : name[0].text);
  if (home == reading.module.introduced.end())
    return {};
  const auto global = home->second->globals.find(is_expanded ? name.text.substr(mark + 2) : name[1].text);
  if (global == home->second->globals.end() || !(is_expanded || global->second->is_exported))
    return {};
  const NativeMember* member = native_member(*global->second);
  return member != nullptr && member->role == FLUXION_MACRO ? FoundMacro{member, home->second} : FoundMacro();
}

const Syntax* expansion_of(const Reading& reading, fluxion::FileSyntax& file, const Syntax& call,
                           FoundMacro macro) {
  const std::size_t count = call.children.size() - 1;
  MacroCall expansion(reading, file, *macro.member, *macro.home, call.span);
  std::vector<fluxion_handle> arguments;
  for (std::size_t position = 1; position <= count; ++position)
    arguments.push_back({0, &call[position]});
  std::string complaint;
  if (!macro.member->arity.accepts(count)) {
    complaint = fmt::format("`{}` {}; {}", macro.member->name, macro.member->arity.complaint(count),
                            macro.member->help);
  } else if (const auto result = run_callback(*macro.member, arguments, &expansion)) {
    if (!result->value.is_error())
      return expansion.tree_of(*result);
    complaint = result->value.as<Error>().reason;
  }
  reading.diagnostics.error(call.span, complaint.empty() ? "the macro gave nothing" : complaint);
  return expansion.tree_of({*find_any_builtin("Undefined")});
}

} // namespace

std::string MacroCall::text_of(const Syntax& tree) const {
  return tree.is(SyntaxKind::Name) ? tree.text : std::string(reading_.program.sources.text(tree.span));
}

std::string MacroCall::head_of(const Syntax& written) const {
  static constexpr std::pair<SyntaxKind, const char*> heads[] = {
      {SyntaxKind::Tuple, ","},        {SyntaxKind::Prime, "'"},      {SyntaxKind::Root, "sqrt"},
      {SyntaxKind::Power, "^"},        {SyntaxKind::Ampersands, "&"}, {SyntaxKind::And, "&"},
      {SyntaxKind::Or, "|"},           {SyntaxKind::Index, "_"},      {SyntaxKind::Matrix, "[]"},
      {SyntaxKind::Braces, "{}"},      {SyntaxKind::Builder, "{|}"},  {SyntaxKind::Arrow, "->"},
      {SyntaxKind::Recurrence, "{}->"}};
  const Syntax& tree = bare(written);
  for (const auto& [kind, head] : heads)
    if (tree.is(kind))
      return head;
  if (tree.is(SyntaxKind::Call))
    return text_of(tree[0]);
  if (tree.is(SyntaxKind::Unary))
    return unary_head(tree.unary);
  if (tree.is(SyntaxKind::Comparison) && tree.operators.size() > 1)
    return "&";
  return tree.operators.empty() ? "" : spelling(tree.operators.back());
}

const Syntax* MacroCall::run_of(const Syntax& chain, std::size_t first, std::size_t last) {
  if (first == last)
    return &chain[first];
  Syntax& run = file_.add(chain.kind, chain[first].span.to(chain[last].span),
                          {chain.children.begin() + first, chain.children.begin() + last + 1});
  run.operators.assign(chain.operators.begin() + first, chain.operators.begin() + last);
  return &run;
}

std::vector<const Syntax*> MacroCall::parts_of(const Syntax& written) {
  const Syntax& tree = bare(written);
  if (tree.is(SyntaxKind::Member))
    return {};
  if (tree.operators.size() < 2)
    return {tree.children.begin() + (tree.is(SyntaxKind::Call) ? 1 : 0), tree.children.end()};
  if (!tree.is(SyntaxKind::Comparison))
    return {run_of(tree, 0, tree.operators.size() - 1), tree.children.back()};
  std::vector<const Syntax*> links;
  links.reserve(tree.operators.size());
  for (std::size_t index = 0; index < tree.operators.size(); ++index)
    links.push_back(run_of(tree, index, index + 1));
  return links;
}

const Syntax* MacroCall::tree_of(const fluxion_handle& handle) {
  if (handle.syntax != nullptr)
    return handle.syntax;
  Syntax& leaf = file_.add(SyntaxKind::Name, span_);
  if (handle.value.is_scalar() && handle.value.formula().is_symbol()) {
    leaf.text = handle.value.formula().symbol().name;
  } else {
    leaf.text = fmt::format("::{}", reading_.program.globals.size());
    declare_native(reading_.program, reading_.module, leaf.text, handle.value);
  }
  return &leaf;
}

/// A name in a pattern means what it does in the macro's own context, under a name that nothing can hide.
std::string MacroCall::meaning_of(const std::string& name) {
  if (const auto member = home_.globals.find(name);
      member != home_.globals.end() && member->second->is_defined)
    return reading_.module.globals.insert_or_assign(home_.name + "::" + name, member->second).first->first;
  const auto builtin = is_reserved(name) ? std::nullopt : macro_.context->find_outer(name);
  return builtin ? declare_native(reading_.program, reading_.module, "::" + name, *builtin).name : name;
}

const Syntax* MacroCall::graft(const Syntax& pattern, const std::vector<const Syntax*>& parts) {
  for (std::size_t index = 0; index < parts.size() && pattern.is(SyntaxKind::Name); ++index)
    if (pattern.text == placeholder(index))
      return parts[index];
  Syntax copy = pattern;
  copy.span = span_;
  if (pattern.is(SyntaxKind::Name))
    copy.text = meaning_of(pattern.text);
  if (pattern.is(SyntaxKind::Member))
    throw ExtensionError("A macro's formula names its context's members without `::`.");
  for (const Syntax*& child : copy.children)
    child = graft(*child, parts);
  if (copy.is(SyntaxKind::Arrow) && !copy[0].is(SyntaxKind::Name))
    throw ExtensionError("expected the name of a variable, not `" + text_of(copy[0]) + "`");
  return &file_.nodes.emplace_back(std::move(copy));
}

const Syntax* MacroCall::expand(const std::string& code, const std::vector<const Syntax*>& parts) {
  SourceMap sources;
  Diagnostics diagnostics;
  fluxion::FileSyntax pattern =
      fluxion::parse(sources.add("", with_placeholders(code, parts.size())), diagnostics);
  if (diagnostics.has_errors() || pattern.lines.size() != 1 ||
      pattern.lines[0].kind != fluxion::LineKind::Print || !pattern.lines[0].wheres.empty())
    throw ExtensionError(unreadable(code, diagnostics, sources));
  avoid_capture(pattern, parts);
  return graft(*pattern.lines[0].definition.value, parts);
}

void expand_macros(const Reading& reading, fluxion::FileSyntax& file) {
  constexpr std::size_t most_added_nodes = 200'000;
  if (reading.module.introduced.empty())
    return;
  const std::size_t written = file.nodes.size();
  std::set<const Syntax*> called;
  // A node is made after its children, and an expansion after its call.
  for (std::size_t begin = 0, end = written; begin < end; begin = std::exchange(end, file.nodes.size()))
    for (std::size_t index = end; index-- > begin;) {
      Syntax& node = file.nodes[index];
      if (macro_named(reading, node).member != nullptr && !called.contains(&node))
        reading.diagnostics.error(node.span, "this is a macro, which can only be called");
      const FoundMacro macro = node.is(SyntaxKind::Call) ? macro_named(reading, node[0]) : FoundMacro();
      if (macro.member == nullptr)
        continue;
      if (begin > 0 && file.nodes.size() > 10 * written + most_added_nodes) {
        reading.diagnostics.error(node.span, "this macro does not stop expanding");
        file.lines.clear();
        return;
      }
      called.insert(&node[0]);
      node = {SyntaxKind::Group, node.span, {expansion_of(reading, file, node, macro)}};
    }
}

} // namespace flx::frontend
