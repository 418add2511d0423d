#include "driver/options.hpp"

#include "runtime/support/limit_options.hpp"

#include <CLI/CLI.hpp>
#include <unistd.h>

namespace flx::driver {
namespace {

constexpr const char* examples = R"(Examples:
  fluxc prog.flx -o prog                    a standalone executable
  fluxc prog.flx --emit header -o prog.hpp  a C++ header with no dependencies
  fluxc run prog.flx                        evaluate now, without a C++ compiler
  fluxc -e 'diff(sin(x)^2, x)'

Status: 0 done, 1 the program has an error, 2 wrong usage.)";

template <class Choice>
void add_choice(CLI::App& app, const std::string& name, Choice& choice,
                const std::vector<std::pair<std::string, Choice>>& choices, const std::string& help) {
  std::vector<std::string> words;
  words.reserve(choices.size());
  for (const auto& entry : choices)
    words.push_back(entry.first);
  const auto choose = [&choice, choices](const std::string& word) {
    for (const auto& [text, value] : choices)
      if (text == word)
        choice = value;
  };
  app.add_option_function<std::string>(name, choose, help)->check(CLI::IsMember(words));
}

void add_limits(CLI::App& app) {
  for (const LimitOption& limit : limit_options)
    app.add_option(limit.flag, limits().*limit.value, limit.help)
        ->capture_default_str()
        ->check(CLI::PositiveNumber)
        ->group("Limits");
}

} // namespace

std::variant<Options, int> parse_options(int argc, char** argv) {
  Options options;
  CLI::App app("Compiles Fluxion, a language for symbolic mathematics, to C++.", "fluxc");
  app.footer(examples);
  app.set_version_flag("--version", "fluxc " FLUXC_VERSION);
  app.fallthrough();
  CLI::App* run = app.add_subcommand("run", "Evaluate a program now; it prints what its executable would");
  CLI::App* check = app.add_subcommand("check", "Report a program's errors, and do nothing else");
  CLI::App* repl =
      app.add_subcommand("repl", "Evaluate line by line; plain `fluxc` on a terminal does the same");
  CLI::App* doc = app.add_subcommand("doc", "Print the reference of a context, as in `fluxc doc Calculus`");
  app.require_subcommand(0, 1);

  app.add_option("file", options.input, "The program; - is standard input");
  app.add_option_function<std::string>(
      "-e", [&](const std::string& text) { options.text = text; }, "Evaluate this text as a program");
  app.add_option("-o,--output", options.output,
                 "Where to write; by default the program's name, or standard output for text");
  add_choice(
      app, "--emit", options.emit,
      {{"exe", Emit::Executable}, {"cpp", Emit::Cpp}, {"header", Emit::Header}, {"shared", Emit::Shared}},
      "An executable (the default), its C++ source, a C++ header, or a shared library with a C header");
  app.add_option("-I", options.search_path, "A folder in which `introduce` looks")->allow_extra_args(false);
  app.add_option("--namespace", options.name_space, "The header's namespace; by default the file's stem");
  app.add_option("--depfile", options.depfile, "Also write the files that were read, as a Make rule");
  add_choice(app, "--format", options.format, {{"text", Format::Text}, {"latex", Format::Latex}},
             "How values are printed");
  app.add_option("--cxx", options.cxx, "The C++ compiler to run; by default $CXX, clang++ or g++");
  app.add_flag("--bignum", limits().bignum, "Allow integers of 2^64 and more");
  app.add_flag("!--no-fold", options.fold, "Leave to run time all that does not need compile-time algebra");
  add_limits(app);

  try {
    app.parse(argc, argv);
    const bool has_program = !options.input.empty() || options.text;
    const bool writes = app.count("-o") + app.count("--emit") > 0;
    if (repl->parsed() ||
        (app.get_subcommands().empty() && !has_program && !writes && isatty(STDIN_FILENO) != 0)) {
      if (has_program || writes)
        throw CLI::ValidationError("`repl` takes no program; `introduce` one in it");
      options.command = Command::Repl;
      return options;
    }
    if (doc->parsed()) {
      if (options.input.empty() || options.text || writes)
        throw CLI::ValidationError("`doc` takes the name of a context, as in `fluxc doc Calculus`");
      options.command = Command::Doc;
      return options;
    }
    if (options.input.empty() == !options.text)
      throw CLI::ValidationError(options.text ? "give a file or -e, not both"
                                              : "name a program, as in `fluxc prog.flx -o prog`");
    if ((run->parsed() || check->parsed()) && app.count("-o") + app.count("--emit") > 0)
      throw CLI::ValidationError("`run` and `check` write no file, so they take no -o or --emit");
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? status::done : status::wrong_usage;
  }
  if (check->parsed())
    options.command = Command::Check;
  else if (run->parsed() || (options.text && app.count("-o") + app.count("--emit") == 0))
    options.command = Command::Run;
  return options;
}

} // namespace flx::driver
