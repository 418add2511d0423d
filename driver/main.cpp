#include "driver/options.hpp"
#include "frontend/check/load.hpp"
#include "frontend/evaluate/run.hpp"
#include "runtime/io/io_error.hpp"
#include "runtime/support/stack.hpp"

#include <fmt/core.h>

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
  frontend::Program program;
  frontend::Diagnostics diagnostics;
  frontend::Loader(program, diagnostics, options.search_path)
      .load_main(options.text ? "-e" : options.input,
                 options.text ? *options.text : frontend::read_source_file(options.input));
  fmt::print(stderr, "{}", diagnostics.take_text(program.sources, wants_colour()));
  if (diagnostics.has_errors())
    return status::failed;
  return options.command == Command::Run ? run(program, options.format) : status::done;
}

} // namespace
} // namespace flx::driver

int main(int argc, char** argv) {
  using namespace flx;
  const auto options = driver::parse_options(argc, argv);
  if (const int* status = std::get_if<int>(&options))
    return finish_output(*status);
  try {
    return finish_output(
        run_on_deep_stack([&] { return driver::compile(std::get<driver::Options>(options)); }));
  } catch (const std::exception& failure) {
    fmt::print(stderr, "fluxc: error: {}\n", failure.what());
    return driver::status::failed;
  }
}
