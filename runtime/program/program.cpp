#include "runtime/program/program.hpp"

#include "runtime/program/approx.hpp"
#include "runtime/program/batch/batch.hpp"
#include "runtime/program/bulk/words.hpp"
#include "runtime/program/help.hpp"
#include "runtime/program/line.hpp"
#include "runtime/program/plot/plot.hpp"
#include "runtime/read/read.hpp"
#include "runtime/support/limit_options.hpp"
#include "runtime/support/stack.hpp"
#include "runtime/value/callable.hpp"

#include <algorithm>
#include <cstdio>

namespace flx {
namespace {

using bulk::UsageError;

bool has_option(const std::vector<std::string>& words, std::string_view option) {
  return std::any_of(words.begin(), words.end(),
                     [&](std::string_view word) { return word.substr(0, word.find('=')) == option; });
}

class Runner {
public:
  Runner(const Executable& executable, std::string name)
      : executable_(executable), name_(std::move(name)),
        format_(executable.settings.latex ? Format::Latex : Format::Text) {
    limits().bignum = executable.settings.bignum;
    for (std::size_t index = 0; index < std::size(limit_options); ++index)
      limits().*limit_options[index].value = executable.settings.limits[index];
  }

  int run(const std::vector<std::string>& given) {
    const std::vector<std::string> words = without_limits(given);
    if (has_option(words, "--plot"))
      return plot::run(bulk_functions(false), words);
    if (has_option(words, "--batch") || has_option(words, "--grid"))
      return batch::run(bulk_functions(has_option(words, "--exact")), words);
    if (has_option(words, "--help") || (words.size() == 1 && words.front() == "-h")) {
      std::fputs(help_text(executable_, name_).c_str(), stdout);
      return 0;
    }
    const std::vector<std::string> operands = without_options(words);
    if (!operands.empty())
      return call_export(operands);
    if (!words.empty())
      throw UsageError("these options need a function to call; see " + name_ + " --help");
    bool succeeded = true;
    for (const Step& step : executable_.steps)
      succeeded &= write(report_of(step), step.site);
    return succeeded ? 0 : 1;
  }

private:
  static std::vector<std::string> without_limits(const std::vector<std::string>& given) {
    std::vector<std::string> rest;
    for (bulk::Words words(given); !words.empty();) {
      const auto takes = [&](const LimitOption& limit) {
        const auto count = words.take_value(limit.flag);
        if (count)
          limits().*limit.value = bulk::read_count(*count, limit.flag, 1, UINT64_MAX);
        return count.has_value();
      };
      if (words.take_flag("--bignum"))
        limits().bignum = true;
      else if (std::none_of(std::begin(limit_options), std::end(limit_options), takes))
        rest.push_back(words.take());
    }
    return rest;
  }

  std::vector<std::string> without_options(const std::vector<std::string>& given) {
    std::vector<std::string> operands;
    bool options_ended = false;
    for (bulk::Words words(given); !words.empty();) {
      if (!options_ended && words.take_flag("--approx")) {
        approximate_ = true;
      } else if (const auto format = options_ended ? std::nullopt : words.take_value("--format")) {
        format_ = bulk::read_choice<Format>(*format, "--format",
                                            {{"text", Format::Text}, {"latex", Format::Latex}});
      } else if (std::string word = words.take(); options_ended || !word.starts_with("--")) {
        operands.push_back(std::move(word));
      } else if (word == "--") {
        options_ended = true;
      } else {
        throw UsageError("there is no option " + bulk::quoted(word) + "; see " + name_ + " --help");
      }
    }
    return operands;
  }

  LineReport report_of(const Step& step) const {
    if (step.kind == StepKind::Folded) {
      LineReport report{.output = step.output, .failure = step.failure, .failure_place = step.failure_site};
      for (const std::string_view warning :
           *step.warning != '\0' ? bulk::split(step.warning, '\n') : std::vector<std::string_view>())
        report.warnings.emplace_back(warning);
      return report;
    }
    LineReport report = run_line(
        step.site, [&] { return step.compute(); },
        step.kind == StepKind::Print ? Showing::Value : Showing::ErrorsOnly, format_, limits().work);
    if (report.passed_limit && step.target != nullptr)
      step.target->assign(report.value, step.site);
    return step.kind == StepKind::Quiet ? LineReport() : report;
  }

  bool write(const LineReport& report, Place place) const {
    return write_report(report, place, [&](Place where) -> Excerpt {
      if (where == 0)
        return {name_};
      const Site& site = executable_.sites[where - 1];
      const SourceLine& line = executable_.source_lines[site.line];
      return {line.file, line.number, line.text, site.begin, site.end};
    });
  }

  void define_exports() const {
    for (const Step& step : executable_.steps)
      if (step.for_exports)
        report_of(step);
  }

  std::vector<bulk::ExportedFunction> bulk_functions(bool exact) const {
    if (exact)
      define_exports();
    std::vector<bulk::ExportedFunction> functions;
    for (const Export& entry : executable_.exports)
      functions.push_back(
          {entry.name, entry.native, exact ? std::optional(entry.global->or_error()) : std::nullopt});
    return functions;
  }

  static std::vector<Value> read_arguments(List<std::string> texts) {
    std::vector<Value> arguments;
    for (const std::string& text : texts) {
      try {
        arguments.push_back(read_value(text));
      } catch (const ReadError& error) {
        const std::string source = "argument " + std::to_string(arguments.size() + 1);
        std::fputs(render_diagnostic(Severity::Error, {source, 1, text, error.offset(), error.offset()},
                                     error.what(), "", wants_colour())
                       .c_str(),
                   stderr);
        throw UsageError("an argument is a number or a formula, such as 1/3, 'a + 1' or '[1 2 3]'");
      }
    }
    return arguments;
  }

  int call_export(List<std::string> words) const {
    const std::vector<bulk::ExportedFunction> functions = bulk_functions(false);
    const Export& entry = executable_.exports[static_cast<std::size_t>(
        &bulk::find_function(functions, words.front()) - functions.data())];
    const bool native = approximate_ && entry.native != nullptr;
    if (!native)
      define_exports();
    const Value value = entry.global->or_error();
    const auto function =
        value.is_sequence() && words.size() > 1
            ? lambda(entry.name, {"index"}, [&](Values index) { return element(value, index); })
            : (value.is_function() ? std::optional(value) : std::nullopt);
    if (approximate_ && !native && function)
      throw UsageError(std::string(entry.name) +
                       " has no numeric form for --approx: " + entry.why_not_native);
    const auto count = static_cast<std::size_t>(native ? entry.native->parameter_count : 0);
    const Arity arity = function && !native ? function->as<Callable>().arity() : Arity{count, count};
    if (!arity.accepts(words.size() - 1) && (native || !value.is_error()))
      throw UsageError(std::string(entry.name) + " " + arity.complaint(words.size() - 1) + ": " +
                       entry.signature);

    const auto compute = [&] {
      const std::vector<Value> arguments = read_arguments(words.drop(1));
      if (native)
        return call_approximately(*entry.native, arguments);
      if (function)
        return call(*function, arguments);
      return approximate_ ? builtin("approx")(value) : value;
    };
    return write(run_line(0, compute, Showing::Value, format_, limits().work), 0) ? 0 : 1;
  }

  const Executable& executable_;
  std::string name_;
  Format format_;
  bool approximate_ = false;
};

} // namespace

int run_executable(const Executable& executable, int argc, char** argv) {
  const std::string_view path = argc > 0 ? argv[0] : "program";
  const std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
  const auto run = [&] {
    return Runner(executable, std::string(path.substr(path.rfind('/') + 1))).run(words);
  };
  return finish_output(bulk::run_mode([&] { return run_on_deep_stack(run); }));
}

} // namespace flx
