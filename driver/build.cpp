#include "driver/build.hpp"

#include "codegen/exact/executable.hpp"
#include "codegen/toolchain/compiler.hpp"
#include "driver/emit_kernel.hpp"
#include "runtime/io/output_file.hpp"

#include <filesystem>

namespace flx::driver {
namespace {

namespace fs = std::filesystem;

void refuse_to_overwrite_sources(const std::string& output, const frontend::Program& program) {
  std::error_code ignored;
  for (const frontend::SourceFile& file : program.sources.files())
    if (fs::equivalent(output, file.path, ignored))
      throw UsageError("writing " + output + " would overwrite the source file " + file.path +
                       "; name another output with -o");
}

std::string output_path(const Options& options) {
  if (!options.output.empty())
    return options.output;
  if (options.emit == Emit::Cpp || options.emit == Emit::Header)
    return "-";
  const std::string stem =
      options.text || options.input == "-" ? "fluxion" : fs::path(options.input).stem().string();
  return options.emit == Emit::Shared ? "lib" + stem + ".so" : stem;
}

frontend::FoldScope scope_for(const Options& options) {
  if (options.command == Command::Check || options.emit == Emit::Header || options.emit == Emit::Shared)
    return frontend::FoldScope::ExportsOnly;
  return options.fold ? frontend::FoldScope::Everything : frontend::FoldScope::AlgebraOnly;
}

void emit_executable(const Options& options, frontend::Evaluator& evaluator,
                     const frontend::Folding& folding) {
  const auto values = [&](const frontend::GlobalName& name) { return evaluator.value_of(name); };
  const std::string source = exact::executable_source(
      evaluator.program(), folding, kernel::make_native_code(evaluator.program(), values), options.format);
  if (options.emit == Emit::Cpp)
    write_file(options.output, source);
  else
    toolchain::build(toolchain::Product::Executable, source, options.output, options.cxx);
}

} // namespace

void build(const Options& given, frontend::Program& program, frontend::Diagnostics& diagnostics) {
  Options options = given;
  options.output = output_path(given);
  if (options.output == "-" && options.emit != Emit::Cpp && options.emit != Emit::Header)
    throw UsageError("a binary cannot go to standard output; name a file with -o");
  if (options.command == Command::Build)
    for (const std::string& path : {options.output, options.depfile})
      refuse_to_overwrite_sources(path, program);

  frontend::Evaluator evaluator(program);
  const frontend::Folding folding = fold(program, evaluator, scope_for(options), options.format, diagnostics);
  if (diagnostics.has_errors() || options.command == Command::Check)
    return;
  if (options.emit == Emit::Header)
    emit_header(options, evaluator, diagnostics);
  else if (options.emit == Emit::Shared)
    emit_shared(options, evaluator, diagnostics);
  else
    emit_executable(options, evaluator, folding);
  write_depfile(options, program, options.output);
}

} // namespace flx::driver
