#include "algebra/flint_guard.hpp"
#include "codegen/toolchain/home.hpp"
#include "driver/build.hpp"
#include "driver/repl/repl.hpp"
#include "frontend/check/load.hpp"
#include "frontend/evaluate/run.hpp"
#include "runtime/support/stack.hpp"
#include "stdlib/library.hpp"

#include <fmt/format.h>

namespace flx::driver {
namespace {

int run(const frontend::Program& program, Format format) {
  frontend::Evaluator evaluator(program);
  bool succeeded = true;
  for (const frontend::Statement& statement : program.statements)
    succeeded &= run_and_report(statement, evaluator, format);
  return succeeded ? status::done : status::failed;
}

int compile(const Options& options) {
  if (options.command == Command::Repl || options.command == Command::Doc)
    return options.command == Command::Repl ? run_repl(options) : print_reference(options);
  frontend::Program program;
  frontend::Diagnostics diagnostics;
  const auto report = [&] {
    fmt::print(stderr, "{}", diagnostics.take_text(program.sources, wants_colour()));
    return diagnostics.has_errors() ? status::failed : status::done;
  };
  const std::string bytes = options.text ? *options.text : frontend::read_source_file(options.input);
  frontend::Loader(program, diagnostics, options.search_path, stdlib::library_in(toolchain::home_folder()))
      .load_main(options.text ? "-e" : options.input, bytes);
  if (report() != status::done)
    return status::failed;
  if (options.command == Command::Run)
    return run(program, options.format);
  build(options, program, diagnostics);
  return report();
}

} // namespace
} // namespace flx::driver

int main(int argc, char** argv) {
  using namespace flx;
  const auto options = driver::parse_options(argc, argv);
  if (const int* status = std::get_if<int>(&options))
    return finish_output(*status);
  const FlintGuard guard;
  try {
    return finish_output(
        run_on_deep_stack([&] { return driver::compile(std::get<driver::Options>(options)); }));
  } catch (const std::bad_alloc&) {
    fmt::print(stderr, "fluxc: error: this needs more memory than there is\n");
    return driver::status::failed;
  } catch (const std::exception& failure) {
    fmt::print(stderr, "fluxc: error: {}\n", failure.what());
    return dynamic_cast<const driver::UsageError*>(&failure) != nullptr ? driver::status::wrong_usage
                                                                        : driver::status::failed;
  }
}
