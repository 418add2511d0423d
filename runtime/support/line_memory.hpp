#pragma once

// What is remembered lasts for one line of a program. Anything kept longer would let a line change a later
// one: by an answer that is out of date, or by making the later one fit a budget that it otherwise would not.

#include <cstdint>
#include <utility>

namespace flx {

/// A cache that has been written to and must be emptied in time.
class Forgettable {
public:
  Forgettable() = default;
  Forgettable(const Forgettable&) = delete;
  Forgettable& operator=(const Forgettable&) = delete;
  virtual ~Forgettable() { unlink(); }

protected:
  void note_written();

private:
  friend class Attempt;
  friend void forget_line();

  virtual void forget() = 0;
  void unlink();
  static void forget_since(std::uint64_t moment);

  // A list, with the last written first.
  Forgettable* older_ = nullptr;
  Forgettable* newer_ = nullptr;
  std::uint64_t written_ = 0;
};

/// Holds a `State`, which is as new on each line.
template <class State> class LineMemory final : public Forgettable {
public:
  const State& read() const { return state_; }
  State& write() {
    note_written();
    return state_;
  }

private:
  // What the old state holds may own this object, so it goes last.
  void forget() override { [[maybe_unused]] const State old = std::exchange(state_, State()); }

  State state_{};
};

/// Empties every LineMemory.
void forget_line();

/// Nothing is remembered from before its life, or after it.
struct LineScope {
  LineScope() { forget_line(); }
  ~LineScope() { forget_line(); }
  LineScope(const LineScope&) = delete;
  LineScope& operator=(const LineScope&) = delete;
};

/// Unless it is kept, every LineMemory that was written to during its life is emptied.
class Attempt {
public:
  Attempt();
  ~Attempt();
  Attempt(const Attempt&) = delete;
  Attempt& operator=(const Attempt&) = delete;

  void keep() { kept_ = true; }

private:
  std::uint64_t start_;
  bool kept_ = false;
};

/// Counts from the start of the line. Fresh symbols are hashed by it, and so put in order.
std::uint64_t next_ordinal();

/// For making what outlives the line: it takes none of the line's ordinals, and gets the same ones each time.
class OutsideLine {
public:
  OutsideLine();
  ~OutsideLine();
  OutsideLine(const OutsideLine&) = delete;
  OutsideLine& operator=(const OutsideLine&) = delete;

private:
  std::uint64_t enclosing_;
};

template <class Make> auto outside_line(const Make& make) {
  const OutsideLine outside;
  return make();
}

} // namespace flx
