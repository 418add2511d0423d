#include "frontend/tree/builtins.hpp"

#include "runtime/value/builtins/complex_plane.hpp"

#include <unordered_map>

namespace flx::frontend {
namespace {

struct Table {
  std::vector<const Builtin*> functions;
  std::unordered_map<std::string_view, Value> values;

  void add(List<Builtin> builtins) {
    for (const Builtin& builtin : builtins)
      if (values.emplace(builtin.name, function_value(builtin)).second)
        functions.push_back(&builtin);
  }
};

Table& table() {
  static Table& all = *[] {
    auto* made = new Table;
    made->add(runtime_builtins());
    for (const NamedConstant& constant : named_constants())
      made->values.emplace(constant.name, constant.value());
    for (const Builtin& unlisted : complex_plane_builtins())
      made->values.emplace(unlisted.name, function_value(unlisted));
    return made;
  }();
  return all;
}

} // namespace

void add_builtins(List<Builtin> builtins) { table().add(builtins); }
const std::vector<const Builtin*>& all_builtins() { return table().functions; }

std::optional<Value> find_any_builtin(std::string_view name) {
  const auto found = table().values.find(name);
  return found != table().values.end() ? std::optional(found->second) : std::nullopt;
}

bool is_reserved(std::string_view name) { return name == "i" || name == "True" || name == "False"; }

std::optional<std::string> advice_for_name(std::string_view name) {
  static constexpr std::pair<std::string_view, const char*> habits[] = {{"abs", "|x|"},
                                                                        {"fabs", "|x|"},
                                                                        {"norm", "|v|"},
                                                                        {"len", "|s|"},
                                                                        {"factorial", "n!"},
                                                                        {"mod", "modulo(base, x)"},
                                                                        {"log10", "log(10, x)"},
                                                                        {"log2", "log(2, x)"},
                                                                        {"cbrt", "root(3, x)"},
                                                                        {"conj", "\\z"},
                                                                        {"transpose", "\\M"},
                                                                        {"inv", "M^-1"},
                                                                        {"dot", "u * v"},
                                                                        {"cross", "u & v"},
                                                                        {"integrate", "int"},
                                                                        {"derivative", "diff"},
                                                                        {"round", "floor(x + 1/2)"},
                                                                        {"sgn", "sign"},
                                                                        {"e", "euler"},
                                                                        {"E", "euler"},
                                                                        {"Pi", "pi"},
                                                                        {"PI", "pi"},
                                                                        {"inf", "infinity"},
                                                                        {"true", "True"},
                                                                        {"false", "False"}};
  for (const auto& [habit, advice] : habits)
    if (name == habit)
      return advice;
  // asin, atanh, atan2.
  const std::string inverse = name.starts_with('a') ? "arc" + std::string(name.substr(1)) : "";
  return find_any_builtin(inverse) ? std::optional(inverse) : std::nullopt;
}

} // namespace flx::frontend
