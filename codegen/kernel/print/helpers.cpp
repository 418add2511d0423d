#include "codegen/kernel/print/helpers.hpp"

#include "codegen/kernel/print/text.hpp"
#include "runtime/support/hash.hpp"

namespace flx::kernel {
namespace {

/// Gives the namespace and the helpers' own macros their version. The user's macros keep their names.
std::string versioned(std::string text) {
  const std::string& name = Helpers::name_space();
  text = replaced(text, "namespace fluxion", "namespace " + name);
  text = replaced(text, "fluxion::", name + "::");
  text = replaced(text, "FLUXION_", upper_case(name) + "_");
  for (const std::string option : {"LIBMVEC)", "LIBMVEC ", "LIBM_ONLY", "DISPATCH", "MAX_DEPTH"})
    text = replaced(text, fmt::format("{}_{}", upper_case(name), option), fmt::format("FLUXION_{}", option));
  return text;
}

std::string guarded(const std::string& part, const std::string& text, Helpers::Library library) {
  if (library == Helpers::Library::None)
    return versioned(text) + "\n";
  const std::string guard = "FLUXION_HAS_" + upper_case(part);
  return versioned(fmt::format("#ifndef {0}\n#define {0}\n{1}#endif\n\n", guard, text));
}

void add_file(const std::string& file, Helpers::Library library, std::set<std::string>& added,
              std::string& out) {
  if (!added.insert(file).second)
    return;
  const std::string_view text =
      helper_files().at(file == "standard" && library == Helpers::Library::None ? "bare" : file);
  constexpr std::string_view include = "#include \"runtime/kernel/";
  for (std::size_t at = text.find(include); at != std::string_view::npos; at = text.find(include, at)) {
    at += include.size();
    add_file(std::string(text.substr(at, text.find('.', at) - at)), library, added, out);
  }
  out += guarded(file, std::string(text.substr(text.find("namespace fluxion"))), library);
}

} // namespace

void Helpers::need_vector_function(const std::string& name, std::size_t arity) {
  if (name == "sqrt" || name == "angle") {
    need("lanes_" + name);
  } else if (name == "sin" || name == "cos") {
    need("lanes_sincos");
  } else {
    need("libmvec");
    vector_functions_.emplace(name, arity);
  }
}

const std::string& Helpers::name_space() {
  static const std::string name = [] {
    std::uint64_t hash = 0;
    for (const auto& [file, text] : helper_files())
      hash = mix_hash(hash, hash_text(text));
    return fmt::format("fluxion_{:06x}", hash & 0xffffffU);
  }();
  return name;
}

std::string Helpers::text(Library library) const {
  std::string out;
  std::set<std::string> added;
  for (const std::string& file : files_)
    add_file(file, library, added, out);
  for (const auto& [name, arity] : vector_functions_) {
    const std::string definition = name == "floor"
                                       ? "FLUXION_LANE_BY_LANE(floor)"
                                       : fmt::format("FLUXION_VECTOR_FUNCTION({}, {})", name, arity);
    out += guarded("vector_" + name, "namespace fluxion::lanes { " + definition + " }\n", library);
  }
  return out;
}

} // namespace flx::kernel
