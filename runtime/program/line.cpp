#include "runtime/program/line.hpp"

#include "runtime/print/value.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/line_memory.hpp"
#include "runtime/support/memory.hpp"
#include "runtime/support/warnings.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/definitions.hpp"
#include "runtime/value/omissions.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>

namespace flx {
namespace {

void write(std::FILE* stream, const std::string& text) { std::fwrite(text.data(), 1, text.size(), stream); }

} // namespace

LineReport run_line(Place place, Deferred compute, Showing showing, Format format, std::uint64_t steps) {
  LineReport report;
  Value result;
  try {
    const LineScope scope;
    const Budget budget(steps);
    result = guarded([&] {
      if (showing == Showing::ErrorsOnly)
        return compute();
      const Value value = checked(within_integer_limit(generically([&] {
        const Value computed = compute();
        return computed.is_function() ? formula_of(computed) : computed;
      })));
      report.output = to_string(value, format);
      report.output += report.output.empty() ? "" : "\n";
      return value;
    });
  } catch (const LimitExceeded& limit) {
    report.passed_limit = true;
    result = make_error(ErrorKind::Overflow, limit.what());
  } catch (const std::bad_alloc&) {
    recover_memory();
    report.passed_limit = true;
    result = make_error(ErrorKind::Overflow, "this needs more memory than there is");
  }
  report.value = result;
  report.warnings = take_warnings();
  if (result.is_error()) {
    report.output = to_string(result, format) + "\n";
    report.failure = to_string(result);
    report.failure_place = at(place, result).as<Error>().place;
  }
  return report;
}

bool write_report(const LineReport& report, Place place, FunctionRef<Excerpt(Place)> locate) {
  write(stdout, report.output);
  if (report.failure.empty() && report.warnings.empty())
    return true;
  std::fflush(stdout);
  const bool colour = wants_colour();
  for (const std::string& warning : report.warnings)
    write(stderr, render_diagnostic(Severity::Warning, locate(place), warning, "", colour));
  if (report.failure.empty())
    return true;
  const Excerpt cause = locate(report.failure_place);
  const Excerpt line = locate(place);
  write(stderr, render_diagnostic(Severity::Error, cause, report.failure, "", colour));
  if (line.line != 0 && (cause.line != line.line || cause.file != line.file))
    write(stderr, render_diagnostic(Severity::Note, line, "while computing this", "", colour));
  return false;
}

int finish_output(int status) {
  if ((std::fflush(stdout) == 0 && std::ferror(stdout) == 0) || errno == EPIPE)
    return status;
  write(stderr, std::string("cannot write the output: ") + std::strerror(errno) + "\n");
  return 1;
}

} // namespace flx
