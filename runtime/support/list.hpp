#pragma once

#include <initializer_list>

namespace flx {

/// A borrowed run of items. Unlike std::span it can be written as a braced list in a call, and it costs
/// generated code no standard header.
template <class Item> class List {
public:
  using Size = decltype(sizeof 0);

  constexpr List() = default;
  constexpr List(const Item* first, const Item* last)
      : first_(first), size_(static_cast<Size>(last - first)) {}
  constexpr List(const std::initializer_list<Item>& items) : List(items.begin(), items.end()) {}
  template <Size Count> constexpr List(const Item (&items)[Count]) : first_(items), size_(Count) {}
  template <class Container,
            class = decltype(static_cast<const Item*>(static_cast<Container*>(nullptr)->data()))>
  constexpr List(const Container& items) : first_(items.data()), size_(items.size()) {}

  constexpr const Item* begin() const { return first_; }
  constexpr const Item* end() const { return first_ + size_; }
  constexpr Size size() const { return size_; }
  constexpr bool empty() const { return size_ == 0; }
  constexpr const Item& operator[](Size index) const { return first_[index]; }
  constexpr const Item& front() const { return first_[0]; }
  constexpr const Item& back() const { return first_[size_ - 1]; }
  constexpr List drop(Size count) const { return {first_ + count, end()}; }
  constexpr List take(Size count) const { return {first_, first_ + count}; }

private:
  const Item* first_ = nullptr;
  Size size_ = 0;
};

} // namespace flx
