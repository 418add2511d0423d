#pragma once

#include "runtime/print/formula.hpp"
#include "runtime/value/collections/region.hpp"
#include "runtime/value/value.hpp"

namespace flx {

enum class Domain : unsigned char {
  Naturals,
  Integers,
  PositiveIntegers,
  NegativeIntegers,
  Rationals,
  PositiveRationals,
  NegativeRationals,
  Reals,
  Complexes,
};

Region region_of(Domain domain);
Value standard_domain(Domain domain);
inline Value real_numbers() { return standard_domain(Domain::Reals); }

/// A region with few elements becomes a listed set, in rising order.
Value number_set(const Region& region);
/// For a set that `number_set` made, or a listed one of real numbers whose order can be proved.
std::optional<Region> as_region(const Value& set);

/// A number, `countable` or `uncountable`.
std::optional<Value> size_of(const Region& region);
std::string to_string(const Region& region, Format format);

} // namespace flx
