#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <poll.h>
#include <pty.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

using namespace flx::test;

namespace {

/// Plain `fluxc` on a pseudo-terminal.
class Terminal {
public:
  explicit Terminal(const Sandbox& sandbox) {
    const std::string program = build_path("fluxc");
    winsize size{.ws_row = 50, .ws_col = 200};
    child_ = forkpty(&descriptor_, nullptr, nullptr, &size);
    if (child_ == 0) {
      const std::string home = "HOME=" + sandbox.path("");
      const char* environment[] = {home.c_str(), "TERM=xterm", "NO_COLOR=1", nullptr};
      execle(program.c_str(), "fluxc", nullptr, environment);
      _exit(1);
    }
    await_prompt();
  }
  ~Terminal() {
    if (child_ > 0 && kill(child_, SIGKILL) == 0)
      waitpid(child_, nullptr, 0);
    close(descriptor_);
  }
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;

  void type(const std::string& keys) const {
    REQUIRE(write(descriptor_, keys.data(), keys.size()) == std::ssize(keys));
  }

  /// What is shown up to the end of `wanted`.
  std::string await(const std::string& wanted) {
    constexpr int patience_ms = 60'000;
    while (shown_.find(wanted) == std::string::npos) {
      pollfd ready{descriptor_, POLLIN, 0};
      char block[4096];
      const ssize_t count = poll(&ready, 1, patience_ms) > 0 ? read(descriptor_, block, sizeof block) : 0;
      if (count <= 0)
        FAIL("waiting for `" << wanted << "` after: " << shown_);
      shown_.append(block, static_cast<std::size_t>(count));
      std::erase(shown_, '\r');
    }
    std::string seen = shown_.substr(0, shown_.find(wanted) + wanted.size());
    shown_.erase(0, seen.size());
    return seen;
  }

  /// The prompt is drawn before the terminal is made to pass on single keys.
  std::string await_prompt(const std::string& prompt = "\n> ") {
    std::string seen = await(prompt);
    await_editing(true);
    return seen;
  }

  void await_editing(bool editing) const {
    termios modes{};
    for (int tries = 0;
         tries < 30'000 && tcgetattr(descriptor_, &modes) == 0 && ((modes.c_lflag & ICANON) == 0) != editing;
         ++tries)
      usleep(1000);
  }

  bool sends_signals() const {
    termios modes{};
    return tcgetattr(descriptor_, &modes) == 0 && (modes.c_lflag & ISIG) != 0;
  }

  /// What the REPL answers, without the echo.
  std::string enter(const std::string& keys) {
    type(keys + "\n");
    const std::string seen = await_prompt();
    return seen.substr(seen.find('\n') + 1, seen.size() - seen.find('\n') - 3);
  }

  int leave() {
    type("\x04");
    int status = -1;
    waitpid(child_, &status, 0);
    child_ = 0;
    return status;
  }

private:
  pid_t child_ = 0;
  int descriptor_ = -1;
  std::string shown_;
};

bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

} // namespace

TEST_CASE("the REPL edits, completes, continues and remembers") {
  const Sandbox sandbox;
  {
    Terminal terminal(sandbox);
    CHECK(terminal.enter("θmax := 3").empty());
    CHECK(terminal.enter("2θm\t") == "6\n");
    CHECK(terminal.enter("introduce Num\t").empty());
    CHECK(terminal.enter("Num\ttot\t(9)") == "6\n");
    terminal.type("arcs\t");
    CHECK(has(terminal.await_prompt("> arcs"), "arcsech"));
    CHECK(terminal.enter("in(1)") == "pi/2\n");
    terminal.type("[1 2 |\n");
    terminal.await_prompt("\n. ");
    CHECK(terminal.enter("3 4]") == "[1 2 | 3 4]\n");
    CHECK(has(terminal.enter(":help diff"), "n-th derivative"));
    // The help ends in an example, which starts like a prompt.
    terminal.type(":help Calculus::curl\n");
    CHECK(has(terminal.await("\n> Calculus::curl("), "The curl"));
    terminal.await_prompt();
    CHECK(has(terminal.enter(":help gradeint"), "did you mean `gradient`?"));
    CHECK(terminal.enter("6*7") == "42\n");
    CHECK(terminal.leave() == 0);
  }
  Terminal later(sandbox);
  CHECK(later.enter("\x10 + 1") == "43\n");
}

TEST_CASE("the REPL keeps pasted tabs, and takes escape sequences whole") {
  const Sandbox sandbox;
  Terminal terminal(sandbox);
  CHECK(terminal.enter("[1\t2\t|\tx\teul\t]") == "[1 2 | x eul]\n");
  CHECK(terminal.enter("\t2\tin\tdN") == "True\n");
  CHECK(terminal.enter("\033[200~eul\t+ 1\033[201~") == "eul + 1\n");
  for (const std::string left : {"\033[1;5D", "\033[1;3D", "\033[5D", "\033Od"})
    CHECK(terminal.enter("10 + 20" + left + "3") == "330\n");
  CHECK(terminal.enter("10 + 20\033[1~\033[1;5C0\033[4~0") == "300\n");
  CHECK(terminal.enter("123\033[H\033[3~") == "23\n");
  CHECK(terminal.enter("13\033\033[D2") == "123\n");
  CHECK(terminal.enter("1\033[15~\033[5~\033[Z\033OP\033[[A\033[1;2P\033[<0;1;1M\033[I\033[2~2") == "12\n");
}

TEST_CASE("sessions share the history, and leave its file's mode and other files alone") {
  namespace fs = std::filesystem;
  const Sandbox sandbox;
  const std::string path = sandbox.path(".fluxc_history");
  const auto mode = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_read;
  std::string full = "_HiStOrY_V2_\n";
  for (int entry = 0; entry < 999; ++entry)
    full += std::to_string(entry) + "\n";
  fs::permissions(sandbox.write(".fluxc_history", full), mode);
  {
    Terminal first(sandbox);
    Terminal second(sandbox);
    first.enter("\\(2i) + θ");
    second.enter("6*7");
    first.enter("8*9");
  }
  CHECK(fs::status(path).permissions() == mode);
  CHECK(sandbox.read(".fluxc_history").starts_with("_HiStOrY_V2_\n2\n3\n"));
  CHECK(sandbox.read(".fluxc_history").ends_with("6*7\n8*9\n"));
  CHECK(Terminal(sandbox).enter("\x10\x10\x10 + 2i") == "θ\n");

  sandbox.write(".fluxc_history", "my notes\n");
  Terminal(sandbox).enter("1");
  CHECK(sandbox.read(".fluxc_history") == "my notes\n");
  fs::remove(path);
  REQUIRE(mkfifo(path.c_str(), 0) == 0);
  fs::permissions(path, mode);
  CHECK(Terminal(sandbox).enter("1") == "1\n");
  CHECK(fs::status(path).permissions() == mode);
}

TEST_CASE("Ctrl-C and a failed line keep the session") {
  const Sandbox sandbox;
  Terminal terminal(sandbox);
  terminal.enter("a := 5");
  terminal.type("a := iterate(10^12, 0, n -> 1 - n)\n");
  terminal.await("n)\n");
  terminal.await_editing(false);
  usleep(200'000);
  terminal.type("\x03");
  CHECK(has(terminal.await_prompt(), "Interrupted."));
  CHECK(has(terminal.enter("a := 1/0"), "Undefined"));
  terminal.type("a := (6 +\n");
  terminal.await_prompt("\n. ");
  terminal.type("7");
  terminal.await("7");
  // A signal that came between two reads would be lost.
  CHECK_FALSE(terminal.sends_signals());
  terminal.type("\x03");
  terminal.await_prompt();
  CHECK(terminal.enter("a") == "5\n");
}

TEST_CASE("the REPL reads a pipe without prompts") {
  const Outcome outcome = Sandbox().fluxc({"repl"}, "f(x) :=\nx^2\n:format latex\nf(y)/2\n1/0\n(3");
  CHECK(outcome.out.starts_with("\\frac{y^{2}}{2}\n\\text{Undefined"));
  CHECK(has(outcome.err, "expected `)`"));
  CHECK(outcome.status == 1);
}
