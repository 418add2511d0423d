#pragma once

#include "runtime/program/batch/options.hpp"
#include "runtime/program/batch/part.hpp"
#include "runtime/program/batch/read/source.hpp"

#include <chrono>

namespace flx::batch {

/// Tells the user, on standard error, of the progress and the problems of the parts, which come in order.
class Reporter {
public:
  Reporter(const Source& source, const Options& options, bool shows_progress);
  ~Reporter() { erase_progress(); }
  Reporter(const Reporter&) = delete;
  Reporter& operator=(const Reporter&) = delete;

  void add(const Part& part, std::optional<double> progress);
  void finish();

  bool is_stopped() const { return is_stopped_; }
  bool has_bad_rows() const { return bad_rows_ > 0; }
  bool have_all_rows_failed() const {
    return bad_rows_ > 0 && rows_without_result_ + (options_.keeps_empty_rows ? empty_rows_ : 0) == rows_;
  }

private:
  using Clock = std::chrono::steady_clock;

  void print(const char* kind, std::uint64_t line_in_part, const std::string& column,
             const std::string& message);
  void print_counts() const;
  void draw_progress(std::optional<double> progress);
  void erase_progress();

  const Source& source_;
  const Options& options_;
  std::optional<std::uint64_t> first_line_;
  std::uint64_t lines_ = 0;
  std::uint64_t rows_ = 0;
  std::uint64_t bad_rows_ = 0;
  std::uint64_t rows_without_result_ = 0;
  std::uint64_t empty_rows_ = 0;
  std::uint64_t rows_holding_rows_ = 0;
  std::uint64_t problems_shown_ = 0;
  unsigned notes_shown_ = 0; ///< One bit a kind.
  bool is_stopped_ = false;

  bool shows_progress_;
  bool is_progress_drawn_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_drawing_ = start_;
};

} // namespace flx::batch
