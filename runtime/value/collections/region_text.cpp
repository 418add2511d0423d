#include "runtime/expr/traverse.hpp"
#include "runtime/value/collections/builder_text.hpp"
#include "runtime/value/collections/number_set.hpp"

#include <array>

namespace flx {
namespace {

struct DomainName {
  const char* text;
  const char* latex;
};

constexpr std::array<DomainName, 9> domain_names{{{"dN", "\\mathbb{N}"},
                                                  {"dZ", "\\mathbb{Z}"},
                                                  {"dZp", "\\mathbb{Z}^{+}"},
                                                  {"dZn", "\\mathbb{Z}^{-}"},
                                                  {"dQ", "\\mathbb{Q}"},
                                                  {"dQp", "\\mathbb{Q}^{+}"},
                                                  {"dQn", "\\mathbb{Q}^{-}"},
                                                  {"dR", "\\mathbb{R}"},
                                                  {"dC", "\\mathbb{C}"}}};

bool same_members(const Region& a, const Region& b) {
  const auto is_empty = [](const std::optional<Region>& region) {
    return region && size_of(*region).value_or(1).is(0);
  };
  return is_empty(combine(SetOperation::Difference, a, b)) &&
         is_empty(combine(SetOperation::Difference, b, a));
}

class RegionPrinter {
public:
  RegionPrinter(const Region& region, Format format)
      : region_(region), format_(format), shown_(region.cuts.size()) {
    std::vector<Expr> points;
    points.reserve(region.cuts.size());
    for (const Region::Cut& cut : region.cuts)
      points.push_back(cut.point);
    variable_ = unused_name("x", free_symbols(make_node(ExprKind::Sum, points)));
  }

  std::string text() {
    for (std::size_t index = 0; index < domain_names.size(); ++index)
      if (same_members(region_, region_of(static_cast<Domain>(index))))
        return name(static_cast<Domain>(index));
    if (region_.imaginaries) {
      const Region missing = *combine(SetOperation::Difference, region_of(Domain::Reals), region_);
      const std::string inner = to_string(missing, format_);
      return name(Domain::Complexes) + minus() +
             (inner.find("} ") == std::string::npos && (inner.front() == '{' || inner.size() <= 3)
                  ? inner
                  : "(" + inner + ")");
    }
    std::string text;
    const auto add = [&](const std::string& part) {
      text += part.empty() || text.empty() ? part : plus() + part;
    };
    for (unsigned kinds = numbers::reals; kinds > 0; --kinds)
      add(part_of(kinds, !text.empty()));
    add(points([&](std::size_t cut) { return region_.cuts[cut].included && !shown_[cut]; }));
    return text.empty() ? braced("") : text;
  }

private:
  bool latex() const { return format_ == Format::Latex; }
  std::string plus() const { return latex() ? " \\cup " : " + "; }
  std::string minus() const { return latex() ? " \\setminus " : " - "; }
  std::string braced(const std::string& text) const {
    return latex() ? "\\left\\{" + text + "\\right\\}" : "{" + text + "}";
  }

  std::string name(Domain domain) const {
    const DomainName& entry = domain_names[static_cast<std::size_t>(domain)];
    return latex() ? entry.latex : entry.text;
  }

  std::string base_of(unsigned kinds) const {
    const std::string outer = name((kinds & numbers::irrationals) != 0
                                       ? Domain::Reals
                                       : (kinds == numbers::integers ? Domain::Integers : Domain::Rationals));
    if (kinds == numbers::integers || kinds == numbers::rationals || kinds == numbers::reals)
      return outer;
    const std::string rest =
        outer + minus() + name((kinds & numbers::fractions) != 0 ? Domain::Integers : Domain::Rationals);
    return (kinds & numbers::integers) != 0 ? rest + plus() + name(Domain::Integers) : rest;
  }

  template <class Test> std::string points(const Test& wanted) const {
    std::string text;
    for (std::size_t cut = 0; cut < region_.cuts.size(); ++cut)
      if (wanted(cut))
        text += (text.empty() ? "" : ", ") + to_string(region_.cuts[cut].point, format_);
    return text.empty() ? text : braced(text);
  }

  /// `<` or `<=` beside a cut.
  std::string order_at(std::size_t cut, unsigned kinds, bool flipped) {
    const bool closed = region_.cuts[cut].included &&
                        Region::everywhere(kinds).contains(region_.cuts[cut].point).is(Constant::True);
    shown_[cut] = shown_[cut] || closed;
    if (closed && latex())
      return flipped ? " \\geq " : " \\leq ";
    return std::string(flipped ? " >" : " <") + (closed ? "= " : " ");
  }

  std::string part_of(unsigned kinds, bool follows_another) {
    const std::vector<Region::Gap> gaps = region_.gaps();
    std::string condition;
    std::size_t count = 0;
    for (std::size_t index = 0; index < gaps.size(); ++index) {
      if (gaps[index].kinds != kinds)
        continue;
      condition += count++ == 0 ? "" : (latex() ? " \\lor " : " | ");
      const std::string lower = to_string(gaps[index].lower, format_);
      const bool last = index + 1 == gaps.size();
      if (index > 0)
        condition += last ? variable_ + order_at(index - 1, kinds, true) + lower
                          : lower + order_at(index - 1, kinds, false);
      if (!last)
        condition += variable_ + order_at(index, kinds, false) + to_string(gaps[index].upper, format_);
    }
    if (count < gaps.size())
      return count == 0
                 ? ""
                 : builder_text(membership_text(variable_, base_of(kinds), format_), condition, format_);
    const std::string holes = points([&](std::size_t cut) { return !region_.cuts[cut].included; });
    const std::string whole = base_of(kinds) + (holes.empty() ? "" : minus() + holes);
    return follows_another ? "(" + whole + ")" : whole;
  }

  const Region& region_;
  Format format_;
  std::vector<bool> shown_;
  std::string variable_;
};

} // namespace

std::string to_string(const Region& region, Format format) { return RegionPrinter(region, format).text(); }

} // namespace flx
