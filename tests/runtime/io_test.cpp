#include "runtime/io/encoding.hpp"
#include "runtime/io/io_error.hpp"
#include "runtime/io/output_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

using namespace flx;
using namespace std::string_literals;

namespace {

template <class Unit> std::string bytes_of(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text)
    for (std::size_t index = 0; index < sizeof unit; ++index)
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof unit - 1 - index : index)));
  return bytes;
}

std::string listing(const test::Sandbox& sandbox) { return sandbox.run({"ls", "-A"}).out; }

} // namespace

TEST_CASE("every Unicode encoding decodes to the same text", "[io]") {
  const std::string text = "x,θ\n1,€𝑥\n";
  const bool big_endian = GENERATE(false, true);
  CHECK(decode_text("\xEF\xBB\xBF" + text) == text);
  CHECK(decode_text(bytes_of<char16_t>(u"\uFEFFx,θ\n1,€𝑥\n", big_endian)) == text);
  CHECK(decode_text(bytes_of<char32_t>(U"\uFEFFx,θ\n1,€𝑥\n", big_endian)) == text);
  CHECK(decode_text(bytes_of<char16_t>(u"x,θ\n1,2\n", big_endian)) == "x,θ\n1,2\n");
}

TEST_CASE("UTF-16 may be cut anywhere", "[io]") {
  const std::string bytes = bytes_of<char16_t>(u"a𝑥€𝑦", false);
  for (std::size_t cut = 0; cut <= bytes.size(); ++cut) {
    std::string text;
    const std::size_t taken = append_decoded(bytes.substr(0, cut), Encoding::Utf16Little, true, text);
    append_decoded(bytes.substr(taken), Encoding::Utf16Little, false, text);
    CHECK(text == "a𝑥€𝑦");
  }
  CHECK(decode_text("\xFF\xFE"
                    "a\0\x00\xD8"s) == "a\uFFFD");
}

TEST_CASE("what is not UTF-8 is Windows-1252", "[io]") {
  CHECK(decode_text("\x80 caf\xE9 \x96") == "€ café –");
  CHECK(repair_utf8("θ caf\xE9") == "θ café");
  for (const char* malformed : {"\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82"})
    CHECK_FALSE(is_utf8(malformed));
}

TEST_CASE("an output file replaces its target only when committed", "[io]") {
  const test::Sandbox sandbox;
  const std::string target = sandbox.write("out", "old");
  REQUIRE(chmod(target.c_str(), 0640) == 0);
  REQUIRE(symlink("out", sandbox.path("link").c_str()) == 0);
  {
    OutputFile abandoned(target);
    abandoned.write("new");
    CHECK(test::read_file(abandoned.unfinished_path()) == "new");
  }
  CHECK(sandbox.read("out") == "old");
  write_file(sandbox.path("link"), "new");
  CHECK(sandbox.read("out") == "new");
  CHECK(sandbox.run({"stat", "-c", "%a", "out"}).out == "640\n");
  CHECK(listing(sandbox) == "link\nout\n");
  CHECK_THROWS_AS(OutputFile(sandbox.path("missing/out")), IoError);
  CHECK_THROWS_AS(write_file("/dev/full", "text"), IoError);
}

TEST_CASE("a signal leaves no unfinished file", "[io]") {
  const int signal_number = GENERATE(SIGINT, SIGTERM, SIGHUP);
  const test::Sandbox sandbox;
  const std::string target = sandbox.write("out", "old");
  const pid_t child = fork();
  if (child == 0) {
    std::signal(signal_number, SIG_DFL);
    OutputFile file(target);
    file.unfinished_path();
    std::raise(signal_number);
    _exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  CHECK((WIFSIGNALED(status) && WTERMSIG(status) == signal_number));
  CHECK(listing(sandbox) == "out\n");
  CHECK(sandbox.read("out") == "old");
}
