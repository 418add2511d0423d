// Runs the examples of the README and the manual. Each page has a folder of its own, with the samples in it.
//   ```fluxion            a program; `;; => text` is the next line that it prints
//   ```LANGUAGE NAME      a file, which later blocks may use
//   ```console            `$ command`, then what it prints
// A trailing `...` matches any ending, and a line of just `...` any further lines.

#include "tests/support/catch.hpp"
#include "tests/support/expectations.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <algorithm>
#include <filesystem>

namespace flx::test {
namespace {

namespace fs = std::filesystem;
using Lines = std::vector<std::string>;

std::string joined(const Lines& lines) {
  std::string text;
  for (const std::string& line : lines)
    text += line + "\n";
  return text;
}

void check_lines(const Lines& wanted, const Outcome& outcome) {
  const Lines printed = lines_of(outcome.out);
  INFO("wanted\n" << joined(wanted) << "got\n" << outcome.out << outcome.err);
  std::size_t index = 0;
  for (; index < wanted.size() && wanted[index] != "..."; ++index)
    if (index == printed.size() || !matches_line(wanted[index], printed[index])) {
      FAIL_CHECK("line " << index + 1 << " differs");
      return;
    }
  CHECK((index < wanted.size() || printed.size() == wanted.size()));
}

void check_program(const Lines& block, const Sandbox& sandbox) {
  const std::string mark = ";; => ";
  Lines wanted;
  for (const std::string& line : block)
    if (const std::size_t at = line.find(mark); at != std::string::npos)
      wanted.push_back(line.substr(at + mark.size()));
  const Outcome outcome =
      sandbox.fluxc({wanted.empty() ? "check" : "run", sandbox.write("example.flx", joined(block))});
  INFO(joined(block));
  check_lines(wanted, outcome);
  CHECK((!wanted.empty() || outcome.status == 0));
}

void check_console(const Lines& block, const Sandbox& sandbox) {
  const auto is_command = [](const std::string& line) { return line.starts_with("$ "); };
  for (auto line = block.begin(); line != block.end();) {
    const auto next = std::find_if(line + 1, block.end(), is_command);
    INFO(*line);
    REQUIRE(is_command(*line));
    check_lines({line + 1, next}, sandbox.run({"sh", "-c", "exec 2>&1; PATH=\"$0:$PATH\"; " + line->substr(2),
                                               build_path("")}));
    line = next;
  }
}

void check_page(const fs::path& page) {
  INFO(page.string());
  const Sandbox sandbox;
  fs::copy(source_path("samples"), sandbox.path("samples"), fs::copy_options::recursive);
  const Lines lines = lines_of(read_file(page));
  const auto is_fence = [](const std::string& line) { return line.starts_with("```"); };
  for (auto fence = std::find_if(lines.begin(), lines.end(), is_fence); fence != lines.end();) {
    const auto end = std::find_if(fence + 1, lines.end(), is_fence);
    REQUIRE(end != lines.end());
    const Lines block(fence + 1, end);
    const std::size_t space = fence->find(' ');
    const std::string language = fence->substr(3, space - 3);
    if (space != std::string::npos)
      sandbox.write(fence->substr(space + 1), joined(block));
    if (language == "fluxion")
      check_program(block, sandbox);
    else if (language == "console")
      check_console(block, sandbox);
    fence = std::find_if(end + 1, lines.end(), is_fence);
  }
}

} // namespace

TEST_CASE("the manual's examples print what it says") {
  check_page(source_path("README.md"));
  for (const auto& entry : fs::recursive_directory_iterator(source_path("docs")))
    if (entry.path().extension() == ".md")
      check_page(entry.path());
}

} // namespace flx::test
