// The three ways to get fluxc. Each must work with nothing of the checkout or the build tree.

#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <filesystem>
#include <thread>

namespace flx::test {
namespace {

namespace fs = std::filesystem;

constexpr const char* program = R"(introduce Numbers
introduce Statistics
export centre(v: dR^3) := Statistics::mean(v)
Numbers::totient(36)
)";

std::string output_of(const Sandbox& sandbox, const std::vector<std::string>& command) {
  const Outcome outcome = sandbox.run(command);
  INFO(command.front() << "\n" << outcome.out << outcome.err);
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

void check_compiles_with_library(const Sandbox& sandbox, const std::string& compiler) {
  sandbox.write("uses_library.flx", program);
  output_of(sandbox, {compiler, "uses_library.flx", "-o", "built", "--depfile", "built.d"});
  CHECK(output_of(sandbox, {"./built"}) == "12\n");
  CHECK(output_of(sandbox, {"./built", "centre", "[1 2 6]", "--approx"}) == "3\n");
  CHECK(sandbox.read("built.d").find(source_path("")) == std::string::npos);
}

} // namespace

TEST_CASE("an installation may hold spaces and be moved") {
  const Sandbox sandbox;
  output_of(sandbox, {"cmake", "--install", build_path(""), "--prefix", sandbox.path("first place")});
  fs::rename(sandbox.path("first place"), sandbox.path("second place"));
  check_compiles_with_library(sandbox, sandbox.path("second place/bin/fluxc"));
  const Outcome mentions = sandbox.run(
      {"grep", "-rlF", "-e", source_path(""), "-e", build_path(""), "-e", "first place", "second place"});
  CHECK(mentions.out.empty());
  CHECK(mentions.status == 1);
}

TEST_CASE("the Debian package has its dependencies, a man page and a compiler that works") {
  const Sandbox sandbox;
  output_of(sandbox, {"cpack", "--config", build_path("CPackConfig.cmake"), "-B", sandbox.path(""), "-D",
                      "CPACK_DEBIAN_FILE_NAME=fluxc.deb"});
  const std::string depends = output_of(sandbox, {"dpkg-deb", "--field", "fluxc.deb", "Depends"});
  for (const char* package : {"clang", "libgmp-dev", "libmpfr-dev", "zlib1g-dev", "libflint", "libedit"}) {
    INFO(depends);
    CHECK(depends.find(package) != std::string::npos);
  }
  output_of(sandbox, {"dpkg-deb", "--extract", "fluxc.deb", "root"});
  CHECK(output_of(sandbox, {"zcat", "root/usr/share/man/man1/fluxc.1.gz"}).starts_with(".TH FLUXC 1"));
  check_compiles_with_library(sandbox, sandbox.path("root/usr/bin/fluxc"));
}

// This builds the whole compiler again, which is also the test that GCC can.
TEST_CASE("a host project gets fluxc with FetchContent", "[.][fetch]") {
  const Sandbox sandbox;
  const std::string script = R"(git init --quiet --bare origin
    git() { command git --git-dir=origin --work-tree="$0" -c user.name=test -c user.email= "$@"; }
    git add --all && git commit --quiet --message 'The sources as they stand' && git tag tested)";
  output_of(sandbox, {"bash", "-ec", script, source_path("")});
  sandbox.write("host/model.flx", program);
  sandbox.write("host/main.cpp", R"(#include "model.hpp"
int main() { return model::centre(std::array<double, 3>{1, 2, 6}) == 3 ? 0 : 1; }
)");
  sandbox.write("host/CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.20)
project(host CXX)
include(FetchContent)
FetchContent_Declare(fluxc GIT_REPOSITORY "${ORIGIN}" GIT_TAG tested UPDATE_DISCONNECTED ON)
FetchContent_MakeAvailable(fluxc)
add_executable(host main.cpp)
fluxion_add_header(host model.flx)
)");
  output_of(sandbox, {"cmake", "-G", "Ninja", "-S", "host", "-B", "build", "-DCMAKE_CXX_COMPILER=g++",
                      "-DFLUXC_WERROR=ON", "-DORIGIN=file://" + sandbox.path("origin")});
  fs::remove_all(sandbox.path("origin"));
  output_of(sandbox, {"cmake", "--build", "build", "--target", "host", "--parallel",
                      std::to_string(std::max(1U, std::thread::hardware_concurrency()))});
  output_of(sandbox, {"build/host"});
  check_compiles_with_library(sandbox, sandbox.path("build/_deps/fluxc-build/fluxc"));
}

} // namespace flx::test
