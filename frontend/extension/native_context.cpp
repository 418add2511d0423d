#include "frontend/extension/native_context.hpp"

#include "frontend/extension/host.hpp"
#include "frontend/fluxion/read.hpp"
#include "frontend/tree/builtins.hpp"
#include "runtime/expr/functions/foreign.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/read/token.hpp"
#include "runtime/value/objects.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>

namespace flx::frontend {
namespace {

Arity arity_of(std::string_view parameters) {
  if (parameters.find_first_not_of(' ') == std::string_view::npos)
    return {};
  const auto count = [&](char mark) {
    return static_cast<std::size_t>(std::count(parameters.begin(), parameters.end(), mark));
  };
  const bool endless = parameters.ends_with("...");
  const std::size_t listed = count(',') + (endless ? 0 : 1);
  return {listed - std::min(listed, count('[')), endless ? Arity::unlimited : listed};
}

bool is_name(const std::string& text) {
  SourceMap sources;
  Diagnostics diagnostics;
  const auto lines = grammar::tokenize(sources.add("", text).text, 0, diagnostics);
  return !lines.empty() && lines[0].tokens[0].kind == grammar::TokenKind::Name &&
         lines[0].tokens[0].text == text && !is_reserved(text);
}

Value run_member(const Builtin& builtin, Values arguments) {
  const auto& member = static_cast<const NativeMember&>(builtin);
  if (member.role == FLUXION_MACRO)
    throw_undefined(member.full_name + " is a macro, and can only be called by name.");
  std::vector<fluxion_handle> handles;
  for (const Value& argument : arguments)
    handles.push_back({argument.is_function() ? argument : plain(argument)});
  const auto result = run_callback(member, handles);
  if (!result || result->syntax != nullptr)
    throw ExtensionError(member.full_name + " gave no value.");
  return result->value;
}

std::optional<Expr> known_value(const NativeMember& member, Operands arguments) {
  std::vector<fluxion_handle> handles;
  for (const Expr& argument : arguments)
    handles.push_back({argument});
  const auto result = run_callback(member, handles);
  if (result && result->value.is_error())
    throw MathError(result->value.as<Error>().kind, result->value.as<Error>().reason);
  return result ? std::optional(scalar_for(member.name, result->value)) : std::nullopt;
}

/// What goes wrong in an extension's own formula is a fault of the extension.
Value required(const std::string& role, Deferred compute) {
  Value value = guarded(compute);
  if (value.is_error())
    throw ExtensionError(role + ": " + value.as<Error>().reason);
  return value;
}

} // namespace

std::string placeholder(std::size_t index) { return fmt::format("placeholder{}", index); }

std::string with_placeholders(std::string_view code, std::size_t count) {
  std::string text;
  for (std::size_t mark = code.find('$'); mark != std::string_view::npos; mark = code.find('$')) {
    text += code.substr(0, mark);
    code.remove_prefix(mark + 1);
    if (code.starts_with('*')) {
      for (std::size_t index = 0; index < count; ++index)
        text += (index == 0 ? "" : ", ") + placeholder(index);
      code.remove_prefix(1);
      continue;
    }
    const std::size_t length = std::min(code.find_first_not_of("0123456789"), code.size());
    const std::size_t index =
        length > 0 && length < 9 ? std::stoul(std::string(code.substr(0, length))) : count;
    if (index >= count)
      throw ExtensionError(fmt::format("The extension gave nothing for `${}`.", code.substr(0, length)));
    code.remove_prefix(length);
    text += code.starts_with('_') ? "(" + placeholder(index) + ")" : placeholder(index);
  }
  return text += code;
}

GlobalName& declare_native(Program& program, Module& module, std::string_view name, const Value& value) {
  GlobalName& global = program.global(module, name);
  global.is_defined = true;
  global.builtin = value;
  if (const Builtin* builtin = builtin_of(value)) {
    global.is_boolean = builtin->gives_boolean;
    if (builtin->arity.least == builtin->arity.most)
      global.parameters.emplace(builtin->arity.least);
  }
  return global;
}

const NativeMember* native_member(const GlobalName& global) {
  const Builtin* builtin = is_native(global) ? builtin_of(*global.builtin) : nullptr;
  return builtin != nullptr && builtin->run_own == run_member ? static_cast<const NativeMember*>(builtin)
                                                              : nullptr;
}

NativeContext::NativeContext(std::string name, List<Builtin> primitives)
    : name_(std::move(name)), primitives_(primitives) {
  for (const Builtin& primitive : primitives)
    declare_native(formulas_, formulas_.main(), primitive.name, function_value(primitive));
}

NativeContext& NativeContext::make(const std::string& name, const fluxion_extension& extension,
                                   List<Builtin> primitives) {
  if (extension.version == 0 || extension.version > FLUXION_EXTENSION_VERSION)
    throw ExtensionError(fmt::format("it needs version {} of the extension interface, and this fluxc has {}",
                                     extension.version, FLUXION_EXTENSION_VERSION));
  static auto& all = *new std::vector<NativeContext*>;
  NativeContext& context = *all.emplace_back(new NativeContext(name, primitives));
  run_definition(context, extension);
  // A derivative may name a function that is defined later.
  for (NativeMember& member : context.members_)
    if (!member.derivatives.empty())
      context.define_derivatives(member);
  return context;
}

NativeContext& NativeContext::open(const std::string& name, const std::string& path) {
  static auto& opened = *new std::map<std::pair<std::string, void*>, NativeContext*>;
  void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr)
    throw ExtensionError(dlerror());
  NativeContext*& context = opened[{name, library}];
  const void* entry = dlsym(library, "fluxion_extension_entry");
  if (entry == nullptr)
    throw ExtensionError("it has no FLUXION_EXTENSION(...)");
  if (context == nullptr)
    context = &make(name, *static_cast<const fluxion_extension*>(entry));
  return *context;
}

void NativeContext::define(const fluxion_member& declared) {
  const auto same = [&](const NativeMember& other) { return other.short_name == declared.name; };
  if (!is_name(declared.name) || std::any_of(members_.begin(), members_.end(), same))
    throw ExtensionError(fmt::format("`{}` is not a name, or is defined twice", declared.name));
  NativeMember& member = members_.emplace_back();
  member.context = this;
  member.role = declared.role;
  member.short_name = declared.name;
  member.full_name = name_ + "::" + declared.name;
  member.signature = member.full_name + "(" + declared.parameters + ")";
  member.comment = declared.help;
  member.code = declared.code;
  member.callback = declared.callback;
  member.data = declared.data;
  member.name = member.full_name.c_str();
  member.help = member.signature.c_str();
  member.arity = arity_of(declared.parameters);
  member.run_own = run_member;
  member.compile_time = declared.role != FLUXION_REAL_FUNCTION;
  if (declared.role == FLUXION_REAL_FUNCTION)
    define_real_function(member, declared);
  else if (declared.role != FLUXION_CONSTANT && declared.callback == nullptr)
    throw ExtensionError(fmt::format("`{}` has no body", declared.name));
  member.value = declared.role == FLUXION_CONSTANT
                     ? required(member.full_name, [&] { return evaluate(member.code, {}); })
                     : function_value(member);
  if (declared.role != FLUXION_MACRO)
    declare_native(formulas_, formulas_.main(), member.short_name, member.value);
}

void NativeContext::define_real_function(NativeMember& member, const fluxion_member& declared) {
  constexpr std::size_t most_parameters = 10;
  const std::size_t count = member.arity.least;
  if (count == 0 || count > most_parameters || count != member.arity.most)
    throw ExtensionError(fmt::format("`{}` must have a fixed number of parameters, from 1 to {}",
                                     declared.name, most_parameters));
  if (declared.derivative_count != 0 && declared.derivative_count != count)
    throw ExtensionError(fmt::format("`{}` needs a derivative for each parameter", declared.name));
  for (std::size_t mark = member.code.find('$'); mark != std::string::npos;
       mark = member.code.find('$', mark + 1))
    if (static_cast<std::size_t>(member.code[mark + 1] - '0') >= count)
      throw ExtensionError(fmt::format("the C++ of `{}` has a `$` that is no parameter", declared.name));
  member.derivatives.assign(declared.derivatives, declared.derivatives + declared.derivative_count);
  auto* function = new ForeignFunction(member.name, static_cast<int>(count));
  function->cpp = member.code.empty() ? nullptr : member.code.c_str();
  function->numeric = declared.numeric;
  if (member.callback != nullptr)
    function->known_value = [&member](Operands arguments) { return known_value(member, arguments); };
  member.function = function;
}

void NativeContext::define_derivatives(NativeMember& member) {
  std::vector<Expr> parameters;
  parameters.reserve(member.derivatives.size());
  for (std::size_t index = 0; index < member.derivatives.size(); ++index)
    parameters.push_back(fresh_symbol("x"));
  const std::vector<Value> arguments(parameters.begin(), parameters.end());
  std::vector<Expr> partials;
  for (const std::string& code : member.derivatives) {
    const auto compute = [&] { return scalar_for("A derivative", evaluate(code, arguments)); };
    partials.push_back(required("a derivative of " + member.full_name, compute).formula());
    for (const Expr& name : free_symbols(partials.back()))
      if (std::find(parameters.begin(), parameters.end(), name) == parameters.end())
        throw ExtensionError(fmt::format("a derivative of {} uses `{}`; its parameters are $0, $1, ...",
                                         member.full_name, name.symbol().name));
  }
  const_cast<ForeignFunction*>(as_foreign(*member.function))->set_partials(parameters, partials);
}

void NativeContext::declare_in(Program& program, Module& module) const {
  for (const NativeMember& member : members_) {
    GlobalName& global = declare_native(program, module, member.short_name, member.value);
    global.comment = member.comment;
    global.is_exported = !member.comment.empty();
    if (global.is_exported)
      module.exports.push_back(&global);
  }
}

std::optional<Value> NativeContext::find_outer(std::string_view name) const {
  for (const Builtin& primitive : primitives_)
    if (name == primitive.name)
      return function_value(primitive);
  return find_any_builtin(name);
}

const Statement& NativeContext::compiled(const std::string& code, std::size_t count) {
  const std::string text = with_placeholders("($*) := " + code, count);
  if (const auto known = compiled_.find(text); known != compiled_.end())
    return *known->second;
  const std::size_t first_node = formulas_.nodes.size();
  const std::size_t first_statement = formulas_.statements.size();
  Diagnostics diagnostics;
  const auto no_modules = [](const std::string&, Span) -> const Module* { return nullptr; };
  const SourceFile& file = formulas_.sources.add(
      name_, fmt::format("placeholder{}formula{}", formulas_.sources.files().size(), text));
  fluxion::read({formulas_, formulas_.main(), file, diagnostics, no_modules});
  if (diagnostics.has_errors() || formulas_.statements.size() != first_statement + 1)
    throw ExtensionError(unreadable(code, diagnostics, formulas_.sources));
  // An error in it then takes the place of the program's call.
  for (std::size_t index = first_node; index < formulas_.nodes.size(); ++index)
    formulas_.nodes[index].span = {};
  return *(compiled_[text] = &formulas_.statements.back());
}

Value NativeContext::evaluate(const std::string& code, Values values) {
  const Statement& formula = compiled(code, values.size());
  Frame frame(formula.frame_size);
  for (std::size_t index = 0; index < values.size(); ++index)
    frame[formula.parameters[index]->slot] = values[index];
  return evaluator_.evaluate(*formula.node, frame);
}

} // namespace flx::frontend
