#include "runtime/support/line_memory.hpp"

namespace flx {
namespace {

Forgettable* newest = nullptr;
std::uint64_t now = 1;
std::uint64_t ordinal = 0;

} // namespace

void Forgettable::note_written() {
  if (written_ == now)
    return;
  unlink();
  written_ = now;
  older_ = std::exchange(newest, this);
  if (older_ != nullptr)
    older_->newer_ = this;
}

void Forgettable::unlink() {
  if (written_ == 0)
    return;
  (newer_ != nullptr ? newer_->older_ : newest) = older_;
  if (older_ != nullptr)
    older_->newer_ = newer_;
  older_ = newer_ = nullptr;
  written_ = 0;
}

void Forgettable::forget_since(std::uint64_t moment) {
  while (newest != nullptr && newest->written_ >= moment) {
    Forgettable* const memory = newest;
    memory->unlink();
    memory->forget();
  }
}

void forget_line() {
  Forgettable::forget_since(0);
  ordinal = 0;
}

Attempt::Attempt() : start_(++now) {}

Attempt::~Attempt() {
  if (!kept_)
    Forgettable::forget_since(start_);
}

std::uint64_t next_ordinal() { return ++ordinal; }

OutsideLine::OutsideLine() : enclosing_(std::exchange(ordinal, std::uint64_t{1} << 48U)) {}
OutsideLine::~OutsideLine() { ordinal = enclosing_; }

} // namespace flx
