#pragma once

#include "runtime/io/output_file.hpp"
#include "runtime/program/batch/read/source.hpp"
#include "runtime/program/batch/worker.hpp"
#include "runtime/program/batch/write/reporter.hpp"

namespace flx::batch {

/// Sizes that keep all threads' buffers together within a fixed amount of memory.
struct PipelineSizes {
  explicit PipelineSizes(const Plan& plan);

  unsigned threads;
  std::size_t chunk;
  std::size_t long_chunk; ///< A chunk that one long row makes larger than this is processed alone.
  std::size_t part;       ///< Output beyond this is written before the chunk is done.
};

/// Every thread takes a chunk, processes it and leaves the output in a ring. Whoever completes the oldest
/// part writes all that are ready, so the order is kept and no thread only waits.
void run_pipeline(Source& source, FunctionRef<std::unique_ptr<Worker>()> make_worker,
                  const PipelineSizes& sizes, OutputFile& output, Reporter& reporter);

} // namespace flx::batch
