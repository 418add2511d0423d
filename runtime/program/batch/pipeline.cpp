#include "runtime/program/batch/pipeline.hpp"

#include "runtime/program/bulk/threads.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>

namespace flx::batch {
namespace {

/// Enough that the other threads can go on while the system has paused the one with the oldest part.
std::size_t ring_size(unsigned threads) { return std::max(32U, 2 * threads); }

class Pipeline {
public:
  Pipeline(Source& source, const PipelineSizes& sizes, OutputFile& output, Reporter& reporter)
      : source_(source), sizes_(sizes), output_(output), reporter_(reporter),
        ring_(ring_size(sizes.threads)) {}

  void work(FunctionRef<std::unique_ptr<Worker>()> make_worker) {
    try {
      std::unique_ptr<Worker> worker;
      for (Chunk chunk; process_next(chunk, worker, make_worker);) {
      }
    } catch (...) {
      const std::lock_guard lock(mutex_);
      is_stopped_ = true;
      changed_.notify_all();
      throw;
    }
  }

private:
  struct Place {
    Part part;
    std::optional<double> progress;
    bool is_done = false;
  };

  Place& place_of(std::uint64_t number) { return ring_[number % ring_.size()]; }

  /// Returns false if the run has stopped.
  bool wait_until_written(std::uint64_t count) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return is_stopped_ || written_ >= count; });
    return !is_stopped_;
  }

  /// The buffer that was written last is the likeliest to be in a cache.
  void reuse_buffer(Buffer& text) {
    const std::lock_guard lock(mutex_);
    if (spare_buffers_.empty())
      return;
    text = std::move(spare_buffers_.back());
    spare_buffers_.pop_back();
  }

  void recycle(Place& place) {
    place.part.text.truncate(0);
    if (place.part.text.capacity() <= 2 * sizes_.part)
      spare_buffers_.push_back(std::move(place.part.text));
    place = {};
  }

  bool process_next(Chunk& chunk, std::unique_ptr<Worker>& worker,
                    FunctionRef<std::unique_ptr<Worker>()> make_worker) {
    std::unique_lock reading(reading_mutex_);
    const std::uint64_t number = taken_;
    if (!wait_until_written(number < ring_.size() ? 0 : number - ring_.size() + 1) ||
        !source_.take(chunk, sizes_.chunk, is_stopped_))
      return false;
    ++taken_;
    Place& place = place_of(number);
    place.progress = source_.progress();
    reuse_buffer(place.part.text);
    const bool is_long = chunk.text.size() > sizes_.long_chunk;
    if (!is_long)
      reading.unlock();

    if (!worker)
      worker = make_worker();
    source_.complete(chunk);
    if (chunk.is_too_long)
      place.part.add_bad_row({0, "", too_long_message(), true}, true);
    else
      worker->process(chunk.text.view(), place.part, [&] { drain(number); });
    finish(place);
    if (!is_long)
      return true;
    chunk = {};
    worker.reset();
    return wait_until_written(number + 1);
  }

  void drain(std::uint64_t number) {
    Part& part = place_of(number).part;
    if (part.text.size() >= sizes_.part && wait_until_written(number)) {
      output_.write(part.text.view());
      part.text.truncate(0);
    }
    part.is_stopped = part.is_stopped || is_stopped_;
  }

  void finish(Place& place) {
    std::unique_lock lock(mutex_);
    place.is_done = true;
    if (&place != &place_of(written_))
      return;
    while (!is_stopped_ && place_of(written_).is_done) {
      Place& oldest = place_of(written_);
      lock.unlock();
      output_.write(oldest.part.text.view());
      reporter_.add(oldest.part, oldest.progress);
      lock.lock();
      recycle(oldest);
      ++written_;
      is_stopped_ = is_stopped_ || reporter_.is_stopped();
      changed_.notify_all();
    }
  }

  Source& source_;
  const PipelineSizes& sizes_;
  OutputFile& output_;
  Reporter& reporter_;

  std::mutex reading_mutex_; ///< Guards `source_` and `taken_`.
  std::uint64_t taken_ = 0;

  std::mutex mutex_; ///< Guards `written_`, `is_done` and `spare_buffers_`.
  std::condition_variable changed_;
  std::vector<Place> ring_;
  std::vector<Buffer> spare_buffers_;
  std::uint64_t written_ = 0;
  std::atomic<bool> is_stopped_ = false;
};

} // namespace

PipelineSizes::PipelineSizes(const Plan& plan) {
  constexpr std::size_t all_parts = 16 << 20;
  constexpr std::size_t all_workers = 24 << 20;
  constexpr std::size_t largest_part = 512 << 10;
  constexpr std::size_t smallest_chunk = 256;
  constexpr std::size_t usual_result_size = 20;
  // A worker holds a block of numbers, their text in two parts, and a row's cells.
  const std::size_t worker_size =
      bulk::Kernel::lane_group * (plan.slots.size() * 8 + plan.outputs.size() * 104) +
      plan.layout.most_cells * sizeof(Cell);
  const std::size_t most_threads = plan.options.is_exact ? 1 : all_workers / worker_size + 1;
  threads = std::min<std::size_t>(bulk::thread_count(plan.options.threads), most_threads);
  part = std::min(largest_part, all_parts / ring_size(threads));

  // Chunks are as large as lets their output fill half a part.
  const std::size_t row_size = plan.usual_row_size > 0 ? plan.usual_row_size : 16 * plan.layout.most_cells;
  const std::size_t output_size =
      plan.outputs.size() * usual_result_size + (plan.kept.empty() ? 0 : row_size);
  chunk = std::clamp(part / 2 * row_size / output_size, smallest_chunk, part / 2);
  if (plan.options.is_exact)
    chunk = smallest_chunk;
  long_chunk = part;
}

void run_pipeline(Source& source, FunctionRef<std::unique_ptr<Worker>()> make_worker,
                  const PipelineSizes& sizes, OutputFile& output, Reporter& reporter) {
  Pipeline pipeline(source, sizes, output, reporter);
  bulk::run_on_threads(sizes.threads, [&] { pipeline.work(make_worker); });
}

} // namespace flx::batch
