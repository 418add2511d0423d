// Modules and extensions, as a user meets them.

#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

using namespace flx::test;

namespace {

bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

std::string output_of(const Outcome& outcome) {
  INFO(outcome.out << outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

/// Outside the tree, with nothing but the public headers.
void build_extension(const Sandbox& sandbox, const std::string& source, const std::string& library) {
  output_of(sandbox.run({"clang++", "-std=c++17", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-I",
                         source_path("include"), source, "-o", library}));
}

} // namespace

TEST_CASE("introduce looks beside the file, then in -I folders, then in the library") {
  const Sandbox sandbox;
  sandbox.write("app/main.flx", "introduce Physics\nPhysics::speedOfLight\n");
  CHECK(output_of(sandbox.fluxc({"run", "app/main.flx"})) == "299792458\n");
  sandbox.write("second/Physics.flx", "export speedOfLight := 3\n");
  sandbox.write("first/Physics.flx", "export speedOfLight := 2\n");
  CHECK(output_of(sandbox.fluxc({"run", "app/main.flx", "-I", "first", "-I", "second"})) == "2\n");
  sandbox.write("app/Physics.flx",
                "introduce Physics\n7\nexport speedOfLight := Physics::speedOfLight - 1\n");
  CHECK(output_of(sandbox.fluxc({"run", "app/main.flx", "-I", "first"})) == "1\n");
}

TEST_CASE("each mistake with a module has a message that names the fix") {
  const Sandbox sandbox;
  sandbox.write("Shapes.flx", "secret := 2\nexport area(r) := pi*r^secret\nexport broken(x) := 1/(x - x)\n");
  sandbox.write("A.flx", "introduce B\n");
  sandbox.write("B.flx", "introduce A\n");
  const std::pair<const char*, const char*> mistakes[] = {
      {"introduce A", "B.flx:1:11: error: modules introduce each other in a cycle, A -> B -> A; move"},
      {"introduce Calculas", "did you mean `Calculus`?"},
      {"introduce Zzz", "put Zzz.flx beside this file, or name its folder with -I"},
      {"Shapes::area(1)", "add the line `introduce Shapes`"},
      {"introduce Shapes\nShapes::secret", "Shapes.flx:1:1: note: write `export`"},
      {"introduce Shapes\nShapes::aera(1)", "did you mean `area`?"},
      {"introduce Shapes\narea(1)", "write `Shapes::area`"},
      {"introduce Shapes\nShapes::broken(1)", "Shapes.flx:3:21: error: Undefined"},
      {"introduce Test\nTest::verdict(1, 2)", "`verdict` is private to `Test`"},
      {"introduce Test\nTest::assert(1, 2)", "takes 1 argument, not 2; Test::assert(claim)"},
      {"introduce Test\ng := Test::assert", "a macro, which can only be called"}};
  for (const auto& [program, message] : mistakes) {
    const Outcome outcome = sandbox.fluxc({"-e", program});
    INFO(program << "\n" << outcome.err);
    CHECK(outcome.status == 1);
    CHECK(has(outcome.err, message));
  }
}

TEST_CASE("the sample extension works in run, in an executable and in a header") {
  const Sandbox sandbox;
  sandbox.write("drum.flx", read_file(source_path("samples/extension/drum.flx")));
  build_extension(sandbox, source_path("samples/extension/waves.cpp"), "Waves.so");
  CHECK(has(sandbox.fluxc({"run", "drum.flx"}).err, "add `-I .` if you trust it"));

  const std::string lines = "2\n-2*x*Waves::besselJ1(x^2)\n0.765197686558\n8*x^4 - 8*x^2 + 1\n2/3\n3\n";
  CHECK(output_of(sandbox.fluxc({"run", "drum.flx", "-I", "."})) == lines);
  const auto run = [&](const std::string& line) {
    return sandbox.fluxc({"-I.", "--max-work", "100000", "-e", "introduce Waves\n" + line}).out;
  };
  // 0.765197686557966551..., to the 14 digits that are certain.
  CHECK(run("approx(Waves::besselJ0(1), 40)") == "0.76519768655797\n");
  CHECK(run("Waves::chebyshev(-1, x)") == "Undefined: The degree must be a natural number, not -1.\n");
  CHECK(run("Waves::chebyshev(10^9, x)").starts_with("Overflow: this takes more than"));
  CHECK(run("pi := 3\nWaves::harmonic(t, t, 1)") == "2\n");

  output_of(sandbox.fluxc({"drum.flx", "-I.", "--no-fold", "-o", "drum"}));
  CHECK(output_of(sandbox.run({"./drum"})) == lines);
  CHECK(output_of(sandbox.run({"./drum", "slope", "0.5", "--approx"})).starts_with("-1.19978"));
  CHECK(has(output_of(sandbox.run({"./drum", "slope", "r"})), "Waves::besselJ1("));

  output_of(sandbox.fluxc({"drum.flx", "-I.", "--emit", "header", "-o", "drum.hpp"}));
  sandbox.write("host.cpp", "#include \"drum.hpp\"\nint main() { return std::abs(drum::height(1)) + "
                            "std::abs(drum::slope(1) + 1.2484591697) > 1e-9; }\n");
  output_of(sandbox.run({"clang++", "-std=c++17", "host.cpp", "-o", "host"}));
  output_of(sandbox.run({"./host"}));
}

TEST_CASE("a faulty extension gets a message") {
  const Sandbox sandbox;
  build_extension(sandbox, sandbox.write("faulty.cpp", R"cpp(#include <fluxion/extension.hpp>
    static void define(fluxion::Context& context) {
      using namespace fluxion;
      context.macro("forever", "x", "help", [](const Syntaxes& x) { return expand("forever($0) + forever($0)", x); });
      context.macro("garbled", "x", "help", [](const Syntaxes& x) { return expand("$0 +* $0", x); });
      context.macro("thrice", "x", "help", [](const Syntaxes& x) { return expand("sum(1, 3, k -> $0)", x); });
      context.function("throws", "", "help", [](const Values&) -> Value { throw 1; });
      context.function("divides", "x", "help", [](const Values& x) { return evaluate("1/$0", x); });
    }
    FLUXION_EXTENSION(define))cpp"),
                  "Faulty.so");
  build_extension(sandbox, sandbox.write("newer.cpp", R"cpp(#include <fluxion/extension_abi.h>
    extern "C" const fluxion_extension fluxion_extension_entry{FLUXION_EXTENSION_VERSION + 1, nullptr};)cpp"),
                  "Newer.so");
  sandbox.write("Text.so", "not a library");
  const auto run = [&](const std::string& program) {
    return sandbox.fluxc({"-I.", "-e", "introduce Faulty\n" + program});
  };
  CHECK(has(run("Faulty::forever(1)").err, "does not stop expanding"));
  CHECK(has(run("Faulty::garbled(1)").err, "cannot be read"));
  CHECK(run("Faulty::thrice(k)").out == "3*k\n");
  CHECK(run("Faulty::throws()").out == "Undefined: The extension failed.\n");
  CHECK(has(run("Faulty::divides(0)").err, "-e:2:1: error: Undefined"));
  CHECK(has(run("introduce Newer").err, "needs version 2 of the extension interface"));
  CHECK(has(run("introduce Text").err, "cannot load the extension `Text`"));
}
