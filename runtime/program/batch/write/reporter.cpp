#include "runtime/program/batch/write/reporter.hpp"

#include <cstdio>

namespace flx::batch {
namespace {

using namespace std::chrono_literals;

constexpr auto drawing_interval = 100ms;
constexpr int bar_width = 24;
constexpr const char* erase_to_line_end = "\x1B[K";

std::string with_thousands(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t at = digits.size(); at > 3;)
    digits.insert(at -= 3, ",");
  return digits;
}

std::string rough_duration(double seconds) {
  const auto whole = static_cast<std::uint64_t>(seconds) + 1;
  return whole < 120    ? std::to_string(whole) + " s"
         : whole < 7200 ? std::to_string(whole / 60) + " min"
                        : std::to_string(whole / 3600) + " h";
}

} // namespace

Reporter::Reporter(const Source& source, const Options& options, bool shows_progress)
    : source_(source), options_(options), shows_progress_(shows_progress) {}

void Reporter::add(const Part& part, std::optional<double> progress) {
  for (const Note& note : part.notes) {
    const unsigned kind = 1U << static_cast<unsigned>(note.kind);
    if ((notes_shown_ & kind) == 0)
      print("note: ", note.line, "", note.message);
    notes_shown_ |= kind;
  }
  for (const Problem& problem : part.problems) {
    if (problems_shown_ < max_problems_shown || problem.is_fatal) {
      print("error: ", problem.line, problem.column, problem.message);
      ++problems_shown_;
    }
  }
  lines_ += part.lines;
  rows_ += part.rows;
  bad_rows_ += part.bad_rows;
  rows_without_result_ += part.rows_without_result;
  empty_rows_ += part.empty_rows;
  rows_holding_rows_ += part.rows_holding_rows;
  is_stopped_ = part.is_stopped;
  if (shows_progress_ && Clock::now() >= next_drawing_)
    draw_progress(progress);
}

void Reporter::finish() {
  erase_progress();
  if (!is_stopped_)
    print_counts();
}

void Reporter::print_counts() const {
  const std::string note = "note: " + options_.input_name() + ": ";
  if (empty_rows_ > 0 && !options_.keeps_empty_rows)
    bulk::print_message(note + "skipped " + bulk::counted(empty_rows_, "empty row") +
                        "; --keep-empty gives each an output row");
  if (rows_holding_rows_ > 1)
    bulk::print_message(note + "in " + bulk::counted(rows_holding_rows_, "row") +
                        ", a quote takes in lines that may be rows");
  if (bad_rows_ == 0)
    return;
  std::string summary = std::to_string(bad_rows_) + " of " + bulk::counted(rows_, "row") + " failed";
  if (bad_rows_ > problems_shown_)
    summary += " (" + std::to_string(bad_rows_ - problems_shown_) + " more than are shown)";
  bulk::print_message(summary);
}

void Reporter::print(const char* kind, std::uint64_t line_in_part, const std::string& column,
                     const std::string& message) {
  erase_progress();
  if (!first_line_)
    first_line_ = source_.first_line();
  bulk::print_message(kind + options_.input_name() + (options_.grid.empty() ? ": line " : ": row ") +
                      std::to_string(*first_line_ + lines_ + line_in_part) + (column.empty() ? "" : ", ") +
                      column + ": " + message);
}

void Reporter::draw_progress(std::optional<double> progress) {
  const Clock::time_point now = Clock::now();
  std::string text = with_thousands(rows_) + " rows";
  if (progress) {
    const int filled = static_cast<int>(*progress * bar_width);
    text = "[" + std::string(filled, '#') + std::string(bar_width - filled, '-') + "] " +
           std::to_string(static_cast<int>(*progress * 100)) + "%  " + text;
    const std::chrono::duration<double> elapsed = now - start_;
    if (elapsed > 1s && *progress > 0)
      text += "  " + rough_duration(elapsed.count() * (1 - *progress) / *progress) + " left";
  }
  std::fputs(("\r" + text + erase_to_line_end).c_str(), stderr);
  is_progress_drawn_ = true;
  next_drawing_ = now + drawing_interval;
}

void Reporter::erase_progress() {
  if (is_progress_drawn_)
    std::fprintf(stderr, "\r%s", erase_to_line_end);
  is_progress_drawn_ = false;
}

} // namespace flx::batch
