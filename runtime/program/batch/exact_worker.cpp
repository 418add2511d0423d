#include "runtime/print/value.hpp"
#include "runtime/program/batch/read/rows.hpp"
#include "runtime/program/batch/worker.hpp"
#include "runtime/program/bulk/constants.hpp"
#include "runtime/read/read.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/line_memory.hpp"
#include "runtime/support/memory.hpp"
#include "runtime/support/warnings.hpp"
#include "runtime/value/definitions.hpp"
#include "runtime/value/objects.hpp"

#include <algorithm>

namespace flx::batch {
namespace {

using namespace bulk;

/// Other programs write these where a value is missing. They would read as symbols.
bool marks_missing_value(std::string_view text) {
  constexpr std::string_view marks[] = {"nan", "-nan", "n/a", "na", "null", "none"};
  return std::find(std::begin(marks), std::end(marks), ascii_lowercase(text)) != std::end(marks);
}

/// Runs `work` with a budget of its own, and makes an error literal of a limit that it passes.
Value within_limits(FunctionRef<Value()> work) {
  try {
    const Budget budget(limits().work);
    return work();
  } catch (const LimitExceeded& error) {
    forget_line();
    return make_error(ErrorKind::Overflow, error.what());
  } catch (const std::bad_alloc&) {
    forget_line();
    recover_memory();
    return make_error(ErrorKind::Overflow, "this needs more memory than there is");
  }
}

class ExactWorker final : public Worker {
public:
  ExactWorker(const Plan& plan, const TableWriter& writer);
  void process(std::string_view chunk, Part& part, FunctionRef<void()> drain) override;

private:
  CallSet read_row(const RowReader& reader);
  std::optional<Problem> read_field(const RowReader& reader, const Field& field);
  bool take_whole(const Field& field, const Value& value);
  Value argument_value(std::size_t index) const;
  bool compute(const Call& call, std::uint64_t line);
  Value print_results(const Call& call, const Value& result);

  const Plan& plan_;
  const TableWriter& writer_;
  std::vector<Value> slots_;
  std::vector<std::optional<Value>> whole_arguments_;
  std::vector<std::optional<std::string>> results_;
  std::optional<Problem> problem_; ///< The row's first.
};

ExactWorker::ExactWorker(const Plan& plan, const TableWriter& writer)
    : plan_(plan), writer_(writer), whole_arguments_(plan.arguments.size()), results_(plan.outputs.size()) {
  for (const Slot& slot : plan.slots)
    slots_.push_back(slot.exact_value);
}

void ExactWorker::process(std::string_view chunk, Part& part, FunctionRef<void()> drain) {
  for (RowReader reader(plan_, chunk, part); !part.is_stopped && reader.next(); drain()) {
    problem_.reset();
    std::fill(results_.begin(), results_.end(), std::nullopt);
    const CallSet failed = read_row(reader);
    bool has_result = false;
    for (std::size_t index = 0; index < plan_.calls.size(); ++index)
      if ((failed >> index & 1) == 0 && compute(plan_.calls[index], reader.record().line))
        has_result = true;
    forget_calls();
    for (std::string& warning : take_warnings())
      if (!part.has_note(Note::Kind::Warning))
        part.notes.push_back({Note::Kind::Warning, reader.record().line, std::move(warning)});

    part.rows_without_result += !has_result && !reader.is_empty();
    if (problem_ && !part.add_bad_row(std::move(*problem_), plan_.options.is_strict))
      return;
    writer_.append_row_start(reader.record(), part.text, part);
    for (std::size_t output = 0; output < results_.size(); ++output)
      writer_.append_result(output, results_[output], part.text);
    writer_.end_row(part.text);
    ++part.rows;
  }
}

CallSet ExactWorker::read_row(const RowReader& reader) {
  if (!reader.is_well_formed()) {
    if (!reader.is_empty())
      problem_ = reader.form_problem();
    return ~CallSet{0};
  }
  CallSet failed = 0;
  for (const Field& field : plan_.fields) {
    if (std::optional<Problem> problem = read_field(reader, field)) {
      failed |= plan_.arguments[field.argument].users;
      if (!problem_ || problem->is_fatal)
        problem_ = std::move(problem);
    }
  }
  return failed;
}

std::optional<Problem> ExactWorker::read_field(const RowReader& reader, const Field& field) {
  const std::string written = repair_utf8(reader.cell(field.column).unescaped());
  const std::string_view text = trimmed(written);
  const PlainNumber number = to_plain_number(text, reader.style_of(field));
  if (marks_missing_value(text) ||
      (number.fault != NumberFault::None && number.fault != NumberFault::NotANumber))
    return reader.number_problem(field, text, number.fault);
  if (text.find(';') != text.npos)
    return reader.cell_problem(field,
                               quoted(text) + " holds a semicolon, which would make the rest a comment");
  try {
    const Value value =
        within_limits([&] { return read_exact(number.fault == NumberFault::None ? number.text : text); });
    if (value.is_error())
      return reader.cell_problem(field, quoted(text) + " has no value. " + to_string(value));
    if (!field.is_whole)
      slots_[field.slot] = value;
    else if (!take_whole(field, value))
      return reader.cell_problem(field, quoted(text) + " has no part for --set to replace");
    return std::nullopt;
  } catch (const ReadError& error) {
    return reader.cell_problem(field, quoted(text) + " is not a number or a formula: " + error.what());
  }
}

/// A list of the right length, nested or not, fills the parameter's shape, as it does in double precision.
bool ExactWorker::take_whole(const Field& field, const Value& value) {
  const Port& port = plan_.arguments[field.argument].port;
  const std::span<const Slot> slots = std::span(plan_.slots).subspan(field.slot, port.scalars());
  std::vector<Expr> scalars;
  if (port.element != Element::Complex && value.is_matrix() && value.as<Matrix>().is_vector())
    guarded([&] {
      scalars = scalars_of(value);
      return value;
    });
  if (scalars.size() != slots.size()) {
    whole_arguments_[field.argument] = value;
    return std::none_of(slots.begin(), slots.end(),
                        [](const Slot& slot) { return slot.setting.has_value(); });
  }
  whole_arguments_[field.argument].reset();
  for (std::size_t index = 0; index < slots.size(); ++index)
    if (!slots[index].setting)
      slots_[field.slot + index] = scalars[index];
  return true;
}

Value ExactWorker::argument_value(std::size_t index) const {
  if (whole_arguments_[index])
    return *whole_arguments_[index];
  const Argument& argument = plan_.arguments[index];
  const bool is_complex = argument.port.element == Element::Complex;
  std::vector<Value> cells;
  for (std::size_t slot = argument.first_slot; slot < argument.first_slot + argument.port.scalars();
       slot += is_complex ? 2 : 1)
    cells.push_back(is_complex ? slots_[slot] + slots_[slot + 1] * Value(imaginary_unit()) : slots_[slot]);
  return argument.port.is_matrix ? make_matrix(argument.port.rows, argument.port.columns, std::move(cells))
                                 : cells[0];
}

bool ExactWorker::compute(const Call& call, std::uint64_t line) {
  const Value result = within_limits([&] {
    std::vector<Value> arguments;
    arguments.reserve(call.arguments.size());
    for (const std::size_t index : call.arguments)
      arguments.push_back(argument_value(index));
    return guarded(
        [&] { return print_results(call, checked(within_integer_limit(flx::call(call.exact, arguments)))); });
  });
  if (!result.is_error())
    return true;
  std::fill_n(&results_[call.first_output], call.output_count, std::nullopt);
  if (!problem_)
    problem_ = {line, "column " + quoted(plan_.outputs[call.first_output].name), to_string(result)};
  return false;
}

Value ExactWorker::print_results(const Call& call, const Value& result) {
  if (call.output_count == 1) {
    results_[call.first_output] = to_string(result);
    return result;
  }
  const std::vector<Expr> scalars = scalars_of(result);
  if (scalars.size() != call.output_count)
    throw_undefined("the result has " + counted(scalars.size(), "cell") + ", but the output has " +
                    counted(call.output_count, "column") + " for it.");
  for (std::size_t index = 0; index < scalars.size(); ++index)
    results_[call.first_output + index] = to_string(Value(scalars[index]));
  return result;
}

} // namespace

std::unique_ptr<Worker> make_exact_worker(const Plan& plan, const TableWriter& writer) {
  return std::make_unique<ExactWorker>(plan, writer);
}

} // namespace flx::batch
