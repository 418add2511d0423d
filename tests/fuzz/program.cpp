// Reads and checks any bytes as a program in the notation that FUZZ_NOTATION names by its extension, and
// runs it too if FUZZ_EVALUATE is set.

#include "frontend/check/load.hpp"
#include "frontend/evaluate/run.hpp"
#include "runtime/support/limits.hpp"

#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace flx;
  using namespace flx::frontend;
  static const char* const notation = std::getenv("FUZZ_NOTATION");
  static const bool evaluates = std::getenv("FUZZ_EVALUATE") != nullptr;
  limits() = {.nesting = 200, .recursion = 200, .digits = 2000, .cells = 2000, .work = 100'000};

  Program program;
  Diagnostics diagnostics;
  Loader(program, diagnostics, {})
      .load_main(std::string("/nonexistent/input.") + (notation != nullptr ? notation : "flx"),
                 {reinterpret_cast<const char*>(bytes), size});
  diagnostics.take_text(program.sources, false);
  if (diagnostics.has_errors() || !evaluates)
    return 0;
  Evaluator evaluator(program);
  for (const Statement& statement : program.statements)
    run_statement(statement, evaluator, size % 8 == 0 ? Format::Latex : Format::Text, limits().work);
  return 0;
}
