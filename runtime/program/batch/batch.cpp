#include "runtime/program/batch/batch.hpp"

#include "runtime/program/batch/pipeline.hpp"
#include "runtime/program/batch/read/grid.hpp"
#include "runtime/program/batch/read/sample.hpp"
#include "runtime/program/batch/read/text_source.hpp"

#include <sys/stat.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace flx::batch {
namespace {

/// A header, a row of units and a row of data.
constexpr std::uint64_t least_sample_lines = 3;

bool is_existing_file(const std::string& path) {
  struct stat status {};
  return path != "-" && stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
}

/// By default glibc keeps large freed blocks, one set a thread, and long rows would add up.
void return_large_blocks_when_freed() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 256 << 10);
#endif
}

int process(Source& source, const Plan& plan) {
  const Options& options = plan.options;
  const TableWriter writer(plan);
  OutputFile output(options.output);
  Reporter reporter(source, options,
                    options.shows_progress && isatty(STDERR_FILENO) != 0 && !output.is_terminal());
  if (options.shard.index == 0)
    output.write(writer.header());
  const auto make_worker = [&] {
    return (options.is_exact ? make_exact_worker : make_native_worker)(plan, writer);
  };
  run_pipeline(source, make_worker, PipelineSizes(plan), output, reporter);
  reporter.finish();
  if (is_existing_file(options.output) && (reporter.is_stopped() || reporter.have_all_rows_failed()))
    bulk::print_message("note: " + options.output + " is left as it was");
  else if (!reporter.is_stopped())
    output.commit();
  return reporter.has_bad_rows() ? 1 : 0;
}

/// When a pipe pauses, what it gave so far is tried, so that a program can send a row and wait for its
/// answer.
Plan plan_from_sample(Sample& sample, const Calls& calls, const Options& options) {
  const Wanted wanted = calls.wanted();
  while (true) {
    sample.extend();
    try {
      Plan plan(calls, detect_layout(sample.text(), wanted, options), sample.text(), options);
      if (plan.sampled_rows > 0 || sample.is_complete())
        return plan;
    } catch (const std::runtime_error&) {
      if (sample.is_complete())
        throw;
    }
  }
}

int process_table(const Calls& calls, const Options& options) {
  Input input(options.input, options.encoding);
  if (options.shard.count > 1 && (options.input == "-" || !input.is_file()))
    throw bulk::UsageError("--shard needs a file that it can open by name, not a pipe");
  Sample sample(input, options.header_line.value_or(0) + options.skipped_rows + least_sample_lines);
  const Plan plan = plan_from_sample(sample, calls, options);
  if (!plan.layout.note.empty() && options.shard.index == 0)
    bulk::print_message("note: " + options.input_name() + ": " + plan.layout.note);
  sample.put_back(plan.layout.data_offset);
  TextSource source(input, plan.layout, options);
  return process(source, plan);
}

int process_grid(const Calls& calls, const Options& options) {
  GridSource source(options);
  return process(source, Plan(calls, source.layout(), Buffer().view(), options));
}

} // namespace

int run(std::span<const bulk::ExportedFunction> functions, std::span<const std::string> words) {
  return bulk::run_mode([&] {
    const Options options = read_options(words);
    if (options.wants_help) {
      write_file("-", options_help);
      return 0;
    }
    return_large_blocks_when_freed();
    const Calls calls(functions, options);
    return options.grid.empty() ? process_table(calls, options) : process_grid(calls, options);
  });
}

} // namespace flx::batch
