#include "runtime/program/batch/block_reader.hpp"
#include "runtime/program/batch/worker.hpp"
#include "runtime/program/bulk/shortest.hpp"

#include <bit>
#include <cmath>
#include <utility>

namespace flx::batch {
namespace {

using namespace bulk;

/// A block should stay in the first-level cache.
constexpr std::size_t block_values = 1024;
constexpr std::size_t max_block_rows = 256;

class NativeWorker final : public Worker {
public:
  NativeWorker(const Plan& plan, const TableWriter& writer);
  void process(std::string_view chunk, Part& part, FunctionRef<void()> drain) override;

private:
  struct BoundKernel {
    Kernel kernel;
    std::vector<double*> inputs;
  };

  NumberText* texts_of(std::size_t output) { return &texts_[output * (max_rows_ + 1)]; }
  void compute(std::size_t call);
  void format(std::size_t output, CallSet call);
  std::size_t report_bad_rows(Part& part);
  Problem undefined_problem(std::size_t row) const;
  template <bool has_row_start> void write_rows(std::size_t rows, Buffer& text);

  const Plan& plan_;
  const TableWriter& writer_;
  std::size_t max_rows_;
  Block block_;
  BlockReader block_reader_;
  std::vector<BoundKernel> kernels_;
  Columns outputs_;
  std::vector<NumberText> texts_;
};

NumberText to_text(std::string_view word) {
  NumberText text{};
  text.size = word.copy(text.bytes, sizeof text.bytes);
  return text;
}

NativeWorker::NativeWorker(const Plan& plan, const TableWriter& writer)
    : plan_(plan), writer_(writer),
      max_rows_(std::min(Kernel::padded(block_values / (plan.slots.size() + plan.outputs.size()) + 1),
                         max_block_rows)),
      block_(plan, max_rows_), block_reader_(plan, writer, block_), outputs_(plan.outputs.size(), max_rows_),
      texts_(plan.outputs.size() * (max_rows_ + 1)) {
  for (const Call& call : plan.calls) {
    BoundKernel& bound = kernels_.emplace_back(BoundKernel{{native_form(*call.function), plan.options.simd}});
    for (const std::size_t index : call.arguments)
      for (int scalar = 0; scalar < plan.arguments[index].port.scalars(); ++scalar)
        bound.inputs.push_back(block_.inputs[plan.arguments[index].first_slot + scalar]);
  }
}

void NativeWorker::process(std::string_view chunk, Part& part, FunctionRef<void()> drain) {
  RowReader reader(plan_, chunk, part);
  while (!part.is_stopped && block_reader_.read(reader, part)) {
    for (std::size_t call = 0; call < plan_.calls.size(); ++call)
      compute(call);
    const std::size_t rows = report_bad_rows(part);
    if (writer_.has_row_start())
      write_rows<true>(rows, part.text);
    else
      write_rows<false>(rows, part.text);
    part.rows += rows;
    drain();
  }
}

void NativeWorker::compute(std::size_t call) {
  const std::size_t first = plan_.calls[call].first_output;
  const std::size_t end = first + plan_.calls[call].output_count;
  const std::size_t rows = block_.rows;
  const CallSet bit = CallSet{1} << call;
  kernels_[call].kernel.run(kernels_[call].inputs.data(), outputs_.from(first), rows);
  CallSet* const failed = block_.failed.data();
  for (std::size_t output = first; output < end; ++output) {
    const double* const values = outputs_[output];
    for (std::size_t row = 0; row < rows; ++row)
      failed[row] |= std::isfinite(values[row]) ? 0 : bit;
  }
  for (std::size_t output = first; output < end; ++output)
    format(output, bit);
}

void NativeWorker::format(std::size_t output, CallSet call) {
  NumberText* const texts = texts_of(output);
  const std::size_t rows = block_.rows;
  if (plan_.outputs[output].element == Element::Boolean) {
    for (std::size_t row = 0; row < rows; ++row)
      texts[row] = to_text(writer_.boolean_text(outputs_[output][row] != 0));
  } else {
    write_shortest(outputs_[output], rows, texts, plan_.options.simd);
  }
  if (!block_.has_failures())
    return;
  for (std::size_t row = 0; row < rows; ++row)
    if ((block_.failed[row] & call) != 0)
      texts[row] = to_text(writer_.empty_text());
}

/// Returns how many rows are to be written.
std::size_t NativeWorker::report_bad_rows(Part& part) {
  const bool has_failures = block_.has_failures();
  for (std::size_t row = 0; has_failures && row < block_.rows; ++row) {
    if (block_.failed[row] == 0 || std::exchange(block_.is_empty[row], 0) != 0)
      continue;
    std::optional<Problem> problem = std::exchange(block_.problems[row], std::nullopt);
    if (!problem)
      problem = part.problems.size() < max_problems_shown ? undefined_problem(row) : Problem{};
    part.rows_without_result += std::countr_one(block_.failed[row]) >= static_cast<int>(plan_.calls.size());
    if (!part.add_bad_row(std::move(*problem), plan_.options.is_strict))
      return row;
  }
  return block_.rows;
}

Problem NativeWorker::undefined_problem(std::size_t row) const {
  constexpr std::size_t max_message_size = 160;
  const Call& call = plan_.calls[std::countr_zero(block_.failed[row])];
  std::size_t output = call.first_output;
  while (std::isfinite(outputs_[output][row]))
    ++output;
  std::string message =
      std::isnan(outputs_[output][row]) ? "the result is undefined" : "the result is undefined or too large";
  const char* joint = " for ";
  for (const std::size_t index : call.arguments) {
    const Argument& argument = plan_.arguments[index];
    for (std::size_t slot = argument.first_slot; slot < argument.first_slot + argument.port.scalars(); ++slot)
      message +=
          std::exchange(joint, ", ") + plan_.slots[slot].name + " = " + shortest(block_.inputs[slot][row]);
  }
  if (message.size() > max_message_size)
    message = message.substr(0, message.rfind(',', max_message_size)) + ", ...";
  return {block_.lines[row], "column " + quoted(plan_.outputs[output].name), message};
}

template <bool has_row_start> void NativeWorker::write_rows(std::size_t rows, Buffer& text) {
  const std::size_t outputs = plan_.outputs.size();
  const std::string_view starts = block_.row_starts.view();
  const NumberText* const texts = texts_.data();
  const std::size_t stride = max_rows_ + 1;
  const char separator = writer_.separator();
  char* out = text.room(starts.size() + rows * (writer_.keys_size() + outputs * sizeof(NumberText)));
  for (std::size_t row = 0, start = 0; row < rows; ++row) {
    if constexpr (has_row_start) {
      out += starts.copy(out, block_.row_start_ends[row] - start, start);
      start = block_.row_start_ends[row];
    }
    for (std::size_t output = 0; output < outputs; ++output) {
      if constexpr (has_row_start)
        out = writer_.write_key(output, out);
      const NumberText& number = texts[output * stride + row];
      std::memcpy(out, &number, sizeof number);
      out += number.size;
      *out++ = separator;
    }
    if constexpr (has_row_start)
      out = writer_.end_row(out);
    else
      out[-1] = '\n';
  }
  text.extend_to(out);
}

} // namespace

std::unique_ptr<Worker> make_native_worker(const Plan& plan, const TableWriter& writer) {
  return std::make_unique<NativeWorker>(plan, writer);
}

} // namespace flx::batch
