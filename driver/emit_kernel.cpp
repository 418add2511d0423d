#include "driver/emit_kernel.hpp"

#include "codegen/kernel/kernel.hpp"
#include "codegen/toolchain/compiler.hpp"
#include "runtime/io/output_file.hpp"

#include <filesystem>

namespace flx::driver {
namespace {

namespace fs = std::filesystem;

std::string name_space(const Options& options) {
  if (!options.name_space.empty())
    return options.name_space;
  return options.text || options.input == "-" ? "fluxion" : fs::path(options.input).stem().string();
}

void warn_of(const std::vector<kernel::Omission>& omissions, const frontend::Program& program,
             frontend::Diagnostics& diagnostics) {
  for (const auto& [name, reason] : omissions)
    diagnostics.warning(name->span, "`" + name->name + "` is left out, as it has no numeric form: " + reason);
  if (program.main().exports.empty())
    diagnostics.warning({}, "nothing is exported; write `export` before the definitions that you want");
}

/// As Make and Ninja read it.
std::string escaped(const std::string& path) {
  std::string text;
  for (const char letter : path) {
    if (letter == ' ' || letter == '#' || letter == ':' || letter == '$')
      text += letter == '$' ? '$' : '\\';
    text += letter;
  }
  return text;
}

} // namespace

void emit_header(const Options& options, frontend::Evaluator& evaluator, frontend::Diagnostics& diagnostics) {
  const auto values = [&](const frontend::GlobalName& name) { return evaluator.value_of(name); };
  const kernel::Header header = kernel::make_header(evaluator.program(), values, name_space(options));
  warn_of(header.omissions, evaluator.program(), diagnostics);
  write_file(options.output, header.text);
}

void emit_shared(const Options& options, frontend::Evaluator& evaluator, frontend::Diagnostics& diagnostics) {
  const auto values = [&](const frontend::GlobalName& name) { return evaluator.value_of(name); };
  const kernel::SharedLibrary library =
      kernel::make_shared_library(evaluator.program(), values, name_space(options));
  warn_of(library.omissions, evaluator.program(), diagnostics);
  toolchain::build(toolchain::Product::SharedLibrary, library.source, options.output, options.cxx);
  const std::string stem = fs::path(options.output).stem().string();
  write_file(fs::path(options.output)
                 .replace_filename(stem.substr(stem.starts_with("lib") && stem.size() > 3 ? 3 : 0) + ".h"),
             library.c_header);
}

void write_depfile(const Options& options, const frontend::Program& program, const std::string& target) {
  if (options.depfile.empty())
    return;
  // A relative target is read from this folder, so relative sources are too, and the folder may move.
  const bool is_relative = fs::path(target).is_relative();
  std::string rule = escaped(target) + ":";
  // A rule of its own tells Make that a source which is gone is no error.
  std::string source_rules;
  for (const frontend::SourceFile& file : program.sources.files()) {
    if (!fs::is_regular_file(file.path))
      continue;
    const fs::path path = is_relative ? fs::path(file.path) : fs::absolute(file.path);
    const std::string source = escaped(path.lexically_normal().string());
    rule += " \\\n  " + source;
    source_rules += source + ":\n";
  }
  write_file(options.depfile, rule + "\n" + source_rules);
}

} // namespace flx::driver
