#pragma once

namespace flx {

/// An immutable object that lives while something refers to it. Counts are not atomic: the symbolic
/// runtime belongs to one thread at a time.
class Counted {
public:
  Counted() = default;
  Counted(const Counted&) = delete;
  Counted& operator=(const Counted&) = delete;
  virtual ~Counted() = default;

  void retain() const { ++references_; }
  void release() const {
    if (--references_ == 0)
      destroy();
  }

private:
  void destroy() const;

  mutable unsigned long references_ = 0;
};

template <class Object> class Ref {
public:
  Ref() = default;
  Ref(const Object* object) : object_(object) {
    if (object_ != nullptr)
      object_->retain();
  }
  Ref(const Ref& other) : Ref(other.object_) {}
  Ref(Ref&& other) noexcept : object_(other.object_) { other.object_ = nullptr; }
  Ref& operator=(Ref other) noexcept {
    const Object* old = object_;
    object_ = other.object_;
    other.object_ = old;
    return *this;
  }
  ~Ref() {
    if (object_ != nullptr)
      object_->release();
  }

  const Object* get() const { return object_; }
  const Object* operator->() const { return object_; }
  const Object& operator*() const { return *object_; }
  explicit operator bool() const { return object_ != nullptr; }

private:
  const Object* object_ = nullptr;
};

} // namespace flx
