#pragma once

#include "runtime/program/batch/part.hpp"
#include "runtime/program/batch/plan.hpp"
#include "runtime/program/batch/write/table_writer.hpp"

#include <memory>

namespace flx::batch {

/// Turns chunks into output. Each thread has its own.
class Worker {
public:
  virtual ~Worker() = default;

  /// Calls `drain` every so often, which may empty the part's text or stop the part.
  virtual void process(std::string_view chunk, Part& part, FunctionRef<void()> drain) = 0;
};

/// Computes in double precision, a block of rows at a time.
std::unique_ptr<Worker> make_native_worker(const Plan& plan, const TableWriter& writer);

/// Computes with the symbolic runtime, which only one thread may use.
std::unique_ptr<Worker> make_exact_worker(const Plan& plan, const TableWriter& writer);

} // namespace flx::batch
