#include "include/fluxion/fluxion.h"
#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <atomic>
#include <cmath>
#include <memory>
#include <thread>

using namespace flx::test;

namespace {

class Session {
public:
  fluxion_session* get() const { return session_.get(); }
  fluxion_status status(const std::string& text) const { return fluxion_evaluate(get(), text.c_str()); }
  std::string operator()(const std::string& text) const {
    return status(text) == FLUXION_OK ? fluxion_output(get()) : fluxion_messages(get());
  }

private:
  std::unique_ptr<fluxion_session, decltype(&fluxion_close)> session_{fluxion_open(), fluxion_close};
};

} // namespace

TEST_CASE("an input that fails changes nothing") {
  const Session session;
  CHECK(session("a := 1\nf(x) := x + a").empty());
  CHECK(session.status("a := 2\nf(x, y) := 0\nb := 5\nintroduce Numbers\nc := 1/0") == FLUXION_FAILED);
  CHECK(session.status("a := 3\nsin := 4\nf := )") == FLUXION_INVALID);
  CHECK(session("seq(f(1), b, c, sin(0))") == session("seq(2, b, c, 0)"));
  CHECK(session.status("Numbers::lcm(2, 3)") == FLUXION_INVALID);
  CHECK(session("introduce Numbers\nNumbers::primes_3") == "7");
  CHECK(Session()("a") == "a");
}

TEST_CASE("a module that failed to load can be mended") {
  const Sandbox sandbox;
  const Session session;
  REQUIRE(fluxion_add_folder(session.get(), sandbox.path("").c_str()) == FLUXION_OK);
  sandbox.write("Mine.flx", "export a := (");
  CHECK(session.status("introduce Mine") == FLUXION_INVALID);
  sandbox.write("Mine.flx", "export a := 4");
  CHECK(session("introduce Mine\nMine::a") == "4");
}

TEST_CASE("definitions replace or extend earlier ones") {
  const Session session;
  const auto after = [&](const char* definition) { return session(definition) + session("[f(0) f(3)]"); };
  CHECK(after("f(x) := x") == "[0 3]");
  CHECK(after("f(y) := 2y") == "[0 6]");
  CHECK(after("f(0) := 1") == "[1 6]");
  CHECK(after("f(n) := n*f(n - 1)") == "[1 6]");
  CHECK(after("f(0) := 2") == "[2 12]");
  CHECK(after("f(x) := 7") == "[7 7]");
  CHECK(session("g(x) := later(x)") + session("later(x) := x^2") + session("g(3)") == "9");
  CHECK(session("f := 5") + session("f") == "5");
  CHECK(after("f(x: dN) := -x") == "[0 -3]");
}

TEST_CASE("values come as doubles") {
  const Session session;
  double values[4] = {};
  std::size_t rows = 0;
  std::size_t columns = 0;
  const auto doubles = [&](const char* text, std::size_t capacity = 4) {
    session(text);
    return fluxion_doubles(session.get(), values, capacity, &rows, &columns);
  };
  CHECK(doubles("[sqrt(2) 1/3 | -infinity (1 < 2)]") == FLUXION_OK);
  CHECK(std::vector(values, values + 4) == std::vector{std::sqrt(2.0), 1.0 / 3, -HUGE_VAL, 1.0});
  CHECK(doubles("{1, 2, 3}", 2) == FLUXION_TOO_SMALL);
  CHECK((rows == 3 && columns == 1));
  for (const char* text : {"x", "2i", "dN", "1/0", "g(x) := 1", ""})
    CHECK(doubles(text) == FLUXION_NOT_NUMBERS);
}

TEST_CASE("options belong to a session, and null is refused") {
  const Session session;
  const Session other;
  fluxion_set_option(session.get(), FLUXION_BIGNUM, 1);
  fluxion_set_option(session.get(), FLUXION_LATEX, 1);
  fluxion_set_option(other.get(), FLUXION_MAX_WORK, 1000);
  CHECK(session("2^64") + session("x/2") == "18446744073709551616\\frac{x}{2}");
  CHECK(other.status("2^64") == FLUXION_FAILED);
  CHECK(other.status("iterate(10^4, 0, n -> n + 1)") == FLUXION_FAILED);
  CHECK(fluxion_evaluate(nullptr, "1") == FLUXION_INVALID);
  CHECK(fluxion_evaluate(session.get(), nullptr) == FLUXION_INVALID);
  fluxion_close(nullptr);
}

TEST_CASE("threads may share the library, and stop one another") {
  std::string results[2];
  const auto work = [&](int index) {
    const Session session;
    for (int round = 0; round < 50; ++round)
      results[index] = session("expand((x + 1)^2)");
  };
  std::thread helper(work, 0);
  work(1);
  helper.join();
  CHECK(results[0] + results[1] == "x^2 + 2*x + 1x^2 + 2*x + 1");

  const Session session;
  std::atomic<bool> started = false;
  std::atomic<bool> done = false;
  std::thread stopper([&] {
    for (; !done; std::this_thread::sleep_for(std::chrono::milliseconds(20)))
      if (started)
        fluxion_interrupt();
  });
  started = true;
  const fluxion_status status = session.status("a := iterate(10^12, 0, n -> 1 - n)");
  done = true;
  stopper.join();
  CHECK(status == FLUXION_INTERRUPTED);
  CHECK(session("a") == "a");
}

TEST_CASE("the C sample builds as C99 and runs") {
  const Sandbox sandbox;
  const Outcome built =
      sandbox.run({"clang", "-std=c99", "-pedantic", "-Wall", "-Werror",
                   source_path("samples/embedding/main.c"), "-I", source_path("include"), "-L",
                   build_path("lib"), "-Wl,-rpath," + build_path("lib"), "-lfluxion", "-o", "sample"});
  INFO(built.err);
  const Outcome outcome = sandbox.run({"./sample"});
  CHECK(outcome.out.find("\npi/2\n") != std::string::npos);
  CHECK(outcome.out.ends_with("as doubles: 5.04882590884738 4.86272075281326\n"));
}

TEST_CASE("running out of memory harms neither the host nor its own use of GMP") {
  const Sandbox sandbox;
  const Outcome built =
      sandbox.run({"clang", source_path("tests/hosts/little_memory.c"), "-I", source_path("include"), "-L",
                   build_path("lib"), "-Wl,-rpath," + build_path("lib"), "-lfluxion", "-lgmp", "-o", "host"});
  INFO(built.err);
  CHECK(sandbox.run({"./host"}).out ==
        "Overflow: this needs more memory than there is\n1\n1 same allocator\n");
}
