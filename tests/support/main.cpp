#if __has_include(<catch2/catch_session.hpp>)
#include <catch2/catch_session.hpp>
#else
#define CATCH_CONFIG_RUNNER
#define CATCH_CONFIG_FAST_COMPILE
#include <catch2/catch.hpp>
#endif

#include "runtime/support/stack.hpp"

int main(int argc, char** argv) {
  return flx::run_on_deep_stack([&] { return Catch::Session().run(argc, argv); });
}
