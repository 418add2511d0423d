#include "driver/repl/repl.hpp"

#include "codegen/toolchain/home.hpp"
#include "driver/repl/line_editor.hpp"
#include "driver/repl/names.hpp"
#include "runtime/read/token.hpp"
#include "runtime/support/limits.hpp"
#include "stdlib/library.hpp"
#include "stdlib/reference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <csignal>

namespace flx::driver {
namespace {

constexpr const char* overview =
    R"(Enter a formula to see its value, `name := formula` or `f(x) := formula` to define, and `? equation` to solve.
A line goes on while a bracket is open or it ends in an operator. Tab completes a name; Ctrl-C stops.

:help name     what a built-in, a definition, a context or its member is
:format latex  print LaTeX; `:format text` goes back
:quit          leave, as Ctrl-D does
)";

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t\r");
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t\r") + 1 - first);
}

embed::Session open_session(const Options& options) {
  return {options.search_path, stdlib::library_in(toolchain::home_folder())};
}

/// Without SA_RESTART, so that it also ends the reading of a line.
void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = [](int) { request_interrupt(); };
  sigaction(SIGINT, &action, nullptr);
}

class Repl {
public:
  explicit Repl(const Options& options) : options_(options), session_(open_session(options)) {
    session_.format = options.format;
    session_.colour = wants_colour();
  }

  int run() {
    if (editor_.is_terminal()) {
      catch_interrupts();
      fmt::print("fluxc {}. `:help` explains; Ctrl-D leaves.\n", FLUXC_VERSION);
    }
    for (std::string input; std::fflush(stdout) == 0 && read(input);) {
      const std::string text = trimmed(input);
      if (text == ":quit" || text == ":q")
        break;
      succeeded_ &= text.starts_with(':') ? obey(text) : evaluate(text);
    }
    return succeeded_ || editor_.is_terminal() ? status::done : status::failed;
  }

private:
  /// With its continuation lines. False when there is no more.
  bool read(std::string& input) {
    input.clear();
    for (std::string line; !ended_;) {
      // Not after a line: a Ctrl-C that follows Enter at once is meant for it.
      embed::forget_interrupt();
      const LineEditor::Event event = editor_.read(input.empty() ? "> " : ". ", line);
      if (event != LineEditor::Event::Line) {
        embed::forget_interrupt();
        fmt::print("{}", editor_.is_terminal() ? "\n" : "");
        ended_ = event == LineEditor::Event::End && (input.empty() || !editor_.is_terminal());
        if (event == LineEditor::Event::Cancelled)
          input.clear();
        return !ended_ || !input.empty();
      }
      input += (input.empty() ? "" : "\n  ") + line;
      if (trimmed(input).starts_with(':') || !grammar::is_unfinished(input)) {
        editor_.remember(input);
        return true;
      }
    }
    return false;
  }

  bool evaluate(const std::string& text) {
    const embed::Reply reply = session_.evaluate(text);
    // On a terminal the message already shows the error literal.
    if (reply.verdict != embed::Verdict::Failed || !editor_.is_terminal())
      fmt::print("{}", reply.output);
    std::fflush(stdout);
    fmt::print(stderr, "{}{}", reply.messages,
               reply.verdict == embed::Verdict::Interrupted ? "\nInterrupted.\n" : "");
    return reply.verdict == embed::Verdict::Done;
  }

  bool obey(const std::string& text) {
    const std::string command = text.substr(0, text.find_first_of(" \t"));
    const std::string argument = trimmed(text.substr(command.size()));
    if (command == ":help" || command == ":h")
      return help(argument);
    if (command == ":format" && (argument == "latex" || argument == "text")) {
      session_.format = argument == "latex" ? Format::Latex : Format::Text;
      return true;
    }
    fmt::print(stderr, "The commands are `:help [name]`, `:format text|latex` and `:quit`.\n");
    return false;
  }

  bool help(const std::string& name) {
    const std::vector<std::string> contexts = session_.loader().available();
    if (name.empty()) {
      std::string listed;
      for (const std::string& context : contexts)
        listed += " " + context;
      fmt::print("{}\nContexts to introduce:{}\n", overview, listed);
      return true;
    }
    auto text = help_on(session_, name);
    // A context that has not been introduced is read on the side.
    if (const std::string context = name.substr(0, name.find("::"));
        !text && std::count(contexts.begin(), contexts.end(), context) > 0) {
      embed::Session side = open_session(options_);
      side.evaluate("introduce " + context);
      text = help_on(side, name);
    }
    if (text) {
      fmt::print("{}", *text);
      return true;
    }
    const std::vector<std::string> known = completions(session_, "", name.substr(0, name.rfind(':') + 1));
    const auto meant = frontend::closest_name(name, {known.begin(), known.end()});
    fmt::print(stderr, "Nothing is named `{}`{}\n", name, meant ? "; did you mean `" + *meant + "`?" : ".");
    return false;
  }

  const Options& options_;
  embed::Session session_;
  LineEditor editor_{[this](const std::string& before, const std::string& word) {
    return completions(session_, before, word);
  }};
  bool succeeded_ = true;
  bool ended_ = false;
};

} // namespace

int run_repl(const Options& options) { return Repl(options).run(); }

int print_reference(const Options& options) {
  embed::Session session = open_session(options);
  const std::string& name = options.input;
  const bool is_one_word = name.find_first_of(" \t\n,;") == std::string::npos;
  fmt::print(stderr, "{}", is_one_word ? session.evaluate("introduce " + name).messages : "");
  const auto& introduced = session.program().main().introduced;
  if (introduced.empty()) {
    fmt::print(stderr, "`fluxc doc` takes the name of a context, as `introduce` does\n");
    return status::failed;
  }
  fmt::print("{}", stdlib::reference_of(session.program(), *introduced.begin()->second));
  return status::done;
}

} // namespace flx::driver
