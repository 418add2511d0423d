#include "runtime/value/collections/number_set.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/search.hpp"
#include "runtime/value/objects.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace flx {
namespace {

/// The path to a node of the Calkin-Wilf tree is its position in binary.
Rational positive_rational(std::uint64_t index) {
  Rational top = 1;
  Rational bottom = 1;
  for (auto bit = static_cast<int>(std::bit_width(index + 1)) - 2; bit >= 0; --bit)
    (((index + 1) >> bit) % 2 == 1 ? top : bottom) = top + bottom;
  return top / bottom;
}

/// 0, then the negative and the positive ones in turn.
Rational alternating(std::uint64_t index, bool whole) {
  if (index == 0)
    return 0;
  const std::uint64_t position = (index - 1) / 2;
  return (whole ? Rational(static_cast<std::int64_t>(position)) + 1 : positive_rational(position)) *
         (index % 2 == 1 ? -1 : 1);
}

/// The integers from `first` to `last`, or one point.
struct Run {
  Expr first;
  Expr last;
};

/// In rising order, for a region with only integers between its cuts.
std::optional<std::vector<Run>> runs_of(const Region& region) {
  std::vector<Run> runs;
  const std::vector<Region::Gap> gaps = region.gaps();
  for (std::size_t index = 0; index < gaps.size(); ++index) {
    if (index > 0 && region.cuts[index - 1].included)
      runs.push_back({gaps[index].lower, gaps[index].lower});
    if (gaps[index].kinds == 0)
      continue;
    const Run run{fn::floor(gaps[index].lower) + 1, fn::ceil(gaps[index].upper) - 1};
    const auto is_known = [](const Expr& end) { return end.is_number() || end.is_infinite(); };
    if (gaps[index].kinds != numbers::integers || !is_known(run.first) || !is_known(run.last))
      return std::nullopt;
    if (fn::less_equal(run.first, run.last).is(Constant::True))
      runs.push_back(run);
  }
  return runs;
}

unsigned kinds_in(const Region& region) {
  unsigned kinds = region.kinds_before;
  for (const Region::Cut& cut : region.cuts)
    kinds |= cut.kinds_after;
  return kinds;
}

class NumberSet final : public Collection {
public:
  explicit NumberSet(Region region) : region_(std::move(region)), runs_(runs_of(region_)) {}

  const Region& region() const { return region_; }
  Expr contains(const Value& value) const override {
    return value.is_scalar() ? region_.contains(value.formula()) : truth(false);
  }
  std::optional<Value> size() const override { return size_of(region_); }
  std::string text(Format format) const override { return to_string(region_, format); }

  bool is_enumerable() const override {
    const auto is_fixed = [](const Region::Cut& cut) { return is_constant(cut.point); };
    return !region_.imaginaries && (kinds_in(region_) & numbers::irrationals) == 0 &&
           std::all_of(region_.cuts.begin(), region_.cuts.end(), is_fixed);
  }

  std::optional<Value> element(std::uint64_t index) const override {
    if (!is_enumerable())
      throw_undefined("This set is not enumerable, so it has no order.");
    if (runs_ && (runs_->empty() || !runs_->front().first.is_infinite() || !runs_->back().last.is_infinite()))
      return count_along_runs(static_cast<std::int64_t>(index));
    const bool whole = kinds_in(region_) == numbers::integers;
    if (region_.cuts.empty() && (whole || region_.kinds_before == numbers::rationals))
      return Expr(alternating(index, whole));
    if (region_.cuts.size() == 1 && region_.cuts[0].point.is_zero() && !region_.cuts[0].included &&
        region_.kinds_before + region_.cuts[0].kinds_after == numbers::rationals &&
        region_.kinds_before * region_.cuts[0].kinds_after == 0)
      return Expr(positive_rational(index) * (region_.kinds_before == 0 ? 1 : -1));
    return search(index, whole);
  }

  std::optional<Value> general_element(const Expr& index) const override {
    if (!runs_ || runs_->empty() || kinds_in(region_) != numbers::integers)
      return std::nullopt;
    if (region_.cuts.empty())
      return pow(-1, index) * fn::ceil(index / 2);
    const auto adjoin = [](const Run& a, const Run& b) { return a.last + 1 == b.first; };
    const bool unbroken = std::adjacent_find(runs_->begin(), runs_->end(), [&](const Run& a, const Run& b) {
                            return !adjoin(a, b);
                          }) == runs_->end();
    if (!unbroken || runs_->front().first.is_infinite() == runs_->back().last.is_infinite())
      return std::nullopt;
    return runs_->back().last.is_infinite() ? runs_->front().first + index : runs_->back().last - index;
  }

  std::vector<Value> parts() const override {
    std::vector<Value> points;
    points.reserve(region_.cuts.size());
    for (const Region::Cut& cut : region_.cuts)
      points.emplace_back(cut.point);
    return points;
  }

  Value substituted(Operands from, Operands to) const override {
    const auto moves = [&](const Region::Cut& cut) { return substitute(cut.point, from, to) != cut.point; };
    if (std::none_of(region_.cuts.begin(), region_.cuts.end(), moves))
      return {ValueKind::Set, this};
    // The cuts were in order for every value of their symbols, so they still are.
    Region region = region_;
    for (Region::Cut& cut : region.cuts) {
      cut.point = substitute(cut.point, from, to);
      if (is_imaginary(cut.point))
        throw_undefined("Imaginary numbers have no order.");
    }
    return number_set(region);
  }

  Range range() const override {
    if (region_.imaginaries)
      return {.complex = true};
    const auto is_whole = [](const Region::Cut& cut) {
      return !cut.included || is_integer_valued(cut.point);
    };
    Range range{.integer = kinds_in(region_) == numbers::integers &&
                           std::all_of(region_.cuts.begin(), region_.cuts.end(), is_whole)};
    const auto bound = [&](const Region::Cut& cut, int inward) -> std::optional<Bound> {
      if (!cut.point.is_number())
        return has_only(cut.point * inward, may_be::positive) ? std::optional(Bound{0, false}) : std::nullopt;
      const bool steps_in = range.integer && !cut.included && cut.point.is_integer();
      return Bound{cut.point.number() + (steps_in ? inward : 0), cut.included || steps_in};
    };
    if (!region_.cuts.empty() && region_.kinds_before == 0)
      range.lower = bound(region_.cuts.front(), 1);
    if (!region_.cuts.empty() && region_.cuts.back().kinds_after == 0)
      range.upper = bound(region_.cuts.back(), -1);
    return range;
  }

private:
  /// Upward from the least element, or downward from the greatest if there is no least.
  std::optional<Value> count_along_runs(Rational left) const {
    const bool downward = !runs_->empty() && runs_->front().first.is_infinite();
    for (std::size_t position = 0; position < runs_->size(); ++position) {
      const Run& run = (*runs_)[downward ? runs_->size() - 1 - position : position];
      const Expr span = run.last - run.first;
      if (span.is_infinite() || left <= span.number())
        return downward ? run.last - left : run.first + left;
      left -= span.number() + 1;
    }
    return std::nullopt;
  }

  /// In the order of dZ or dQ, after any cuts that are not such numbers.
  Value search(std::uint64_t index, bool whole) const {
    auto& [found, seen, position] = search_.write();
    if (position == 0 && found.empty())
      for (const Region::Cut& cut : region_.cuts)
        if (cut.included && !(whole ? cut.point.is_integer() : cut.point.is_number()))
          found.push_back(cut.point);
    for (; found.size() <= index; ++position) {
      spend();
      if (const Expr candidate = alternating(position, whole); region_.contains(candidate).is(Constant::True))
        found.push_back(candidate);
    }
    return found[index];
  }

  Region region_;
  std::optional<std::vector<Run>> runs_;
  mutable LineMemory<Search> search_;
};

std::optional<Region> region_of_points(Values points) {
  if (points.size() > 1) {
    const auto left = region_of_points(points.take(points.size() / 2));
    const auto right = left ? region_of_points(points.drop(points.size() / 2)) : std::nullopt;
    return right ? combine(SetOperation::Union, *left, *right) : std::nullopt;
  }
  if (points.empty())
    return Region{};
  const bool real =
      points[0].is_scalar() && is_real(points[0].formula()) && !points[0].formula().is_infinite();
  return real ? std::optional(Region::point(points[0].formula())) : std::nullopt;
}

} // namespace

Region region_of(Domain domain) {
  switch (domain) {
  case Domain::Naturals:
  case Domain::PositiveIntegers:
    return {0, {{0, domain == Domain::Naturals, numbers::integers}}};
  case Domain::Integers:
    return Region::everywhere(numbers::integers);
  case Domain::NegativeIntegers:
    return {numbers::integers, {{0, false, 0}}};
  case Domain::Rationals:
    return Region::everywhere(numbers::rationals);
  case Domain::PositiveRationals:
    return {0, {{0, false, numbers::rationals}}};
  case Domain::NegativeRationals:
    return {numbers::rationals, {{0, false, 0}}};
  default:
    return {numbers::reals, {}, domain == Domain::Complexes};
  }
}

Value standard_domain(Domain domain) {
  static auto& sets = *new std::array<std::optional<Value>, static_cast<std::size_t>(Domain::Complexes) + 1>;
  std::optional<Value>& set = sets[static_cast<std::size_t>(domain)];
  if (!set)
    set = number_set(region_of(domain));
  return *set;
}

Value number_set(const Region& region) {
  constexpr int most_listed = 10'000;
  Value set(ValueKind::Set, new NumberSet(region));
  if (kinds_in(region) == 0 && !region.imaginaries) {
    std::vector<Value> points;
    for (const Region::Cut& cut : region.cuts)
      if (cut.included)
        points.emplace_back(cut.point);
    return listed_collection(ValueKind::Set, points);
  }
  const auto size = size_of(region);
  if (size && size->is_scalar() && size->formula().number() <= most_listed)
    if (const auto elements = all_elements(set))
      return listed_collection(ValueKind::Set, *elements);
  return set;
}

std::optional<Region> as_region(const Value& set) {
  const auto& collection = set.as<Collection>();
  if (collection.listed() != nullptr)
    return region_of_points(*collection.listed());
  const auto* numbers = dynamic_cast<const NumberSet*>(&collection);
  return numbers != nullptr ? std::optional(numbers->region()) : std::nullopt;
}

std::optional<Value> size_of(const Region& region) {
  const unsigned kinds = kinds_in(region);
  if (region.imaginaries || (kinds & numbers::irrationals) != 0)
    return uncountable();
  if ((kinds & numbers::fractions) != 0 || region.kinds_before != 0 ||
      (!region.cuts.empty() && region.cuts.back().kinds_after != 0))
    return countable();
  const auto runs = runs_of(region);
  if (!runs)
    return std::nullopt;
  Expr count = 0;
  for (const Run& run : *runs)
    count += run.last - run.first + 1;
  return count;
}

} // namespace flx
