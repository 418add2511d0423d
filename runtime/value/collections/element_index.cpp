#include "runtime/value/collections/element_index.hpp"

#include "runtime/expr/enclose.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/support/hash.hpp"
#include "runtime/support/memory.hpp"
#include "runtime/support/steps.hpp"
#include "runtime/value/comparison.hpp"
#include "runtime/value/objects.hpp"

#include <algorithm>
#include <bit>

namespace flx {
namespace {

using Key = std::optional<std::uint64_t>;

Key nearest_double(const Interval& part) {
  const double lower = mpfr_get_d(part.lower(), MPFR_RNDN);
  if (!part.is_finite() || (part.contains_zero() && !part.is_zero()) ||
      lower != mpfr_get_d(part.upper(), MPFR_RNDN))
    return std::nullopt;
  return std::bit_cast<std::uint64_t>(lower + 0.0);
}

/// Equal constants have equal keys, however they are written.
Key numeric_key(const Expr& formula) {
  if (formula.is_number())
    return std::bit_cast<std::uint64_t>(formula.number().to_double() + 0.0);
  if (formula.has_symbols())
    return std::nullopt;
  const Precision precision(192);
  const Box box = enclose(formula);
  const Key re = nearest_double(box.re);
  const Key im = nearest_double(box.im);
  return re && im ? Key(*im == 0 ? *re : mix_hash(*re, *im)) : std::nullopt;
}

Key structural_key(const Expr& formula) { return formula.hash(); }

Key key_of(const Value& value, Key (*of_scalar)(const Expr&)) {
  if (value.has_formula())
    return of_scalar(value.formula());
  if (!value.is_matrix())
    return std::nullopt;
  std::uint64_t hash = value.as<Matrix>().rows;
  for (const Value& cell : value.as<Matrix>().cells) {
    const Key key = key_of(cell, of_scalar);
    if (!key)
      return key;
    hash = mix_hash(hash, *key);
  }
  return hash;
}

bool has_symbols(const Value& value) {
  if (value.is_matrix())
    return std::any_of(value.as<Matrix>().cells.begin(), value.as<Matrix>().cells.end(), has_symbols);
  return value.has_formula() && value.formula().has_symbols();
}

} // namespace

bool ElementIndex::insert(const Value& value) {
  const auto same = [&](const Value& other) { return equal(value, other).is(Constant::True); };
  const Key structure = has_symbols(value) ? key_of(value, structural_key) : std::nullopt;
  const Key key = structure ? structure : key_of(value, numeric_key);
  auto& table = structure ? formulas_ : constants_;
  if (key) {
    const auto [first, last] = table.equal_range(*key);
    if (std::any_of(first, last, [&](const auto& entry) { return same(entry.second); }))
      return false;
  }
  const std::vector<Value>& rivals = key ? others_ : all_;
  if (!structure && std::any_of(rivals.begin(), rivals.end(), same))
    return false;
  surcharge(16);
  pay_for_lookup();
  if (key)
    table.emplace(*key, value);
  else
    others_.push_back(value);
  all_.push_back(value);
  return true;
}

Expr ElementIndex::contains(const Value& value) const {
  const Key key = formulas_.empty() ? key_of(value, numeric_key) : std::nullopt;
  std::vector<Expr> ways;
  for (const Value& other : key ? others_ : all_)
    ways.push_back(equal(value, other));
  if (key)
    for (auto [entry, last] = constants_.equal_range(*key); entry != last; ++entry)
      ways.push_back(equal(value, entry->second));
  return any_of(ways);
}

} // namespace flx
