#include "runtime/expr/coefficient.hpp"
#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/node_table.hpp"
#include "runtime/expr/radicals.hpp"
#include "runtime/expr/shape.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/math_error.hpp"

#include <algorithm>
#include <tuple>

namespace flx {
namespace {

bool is_radical(const Expr& factor) {
  return factor.is_power() && factor.base().is_integer() && factor.base().number().sign() > 0 &&
         factor.exponent().is_number();
}

/// `r`, when the sum `a` is `r` times the sum `b`.
std::optional<Rational> ratio_of_sums(const Expr& a, const Expr& b) {
  if (a.operands().size() != b.operands().size() || a.node()->symbol_mask != b.node()->symbol_mask)
    return std::nullopt;
  const Rational ratio = a.operand(0).coefficient() / b.operand(0).coefficient();
  for (std::size_t index = 0; index < a.operands().size(); ++index)
    if (a.operand(index).coefficient() != ratio * b.operand(index).coefficient())
      return std::nullopt;
  for (std::size_t index = 0; index < a.operands().size(); ++index)
    if (a.operand(index).without_coefficient() != b.operand(index).without_coefficient())
      return std::nullopt;
  return ratio;
}

bool has_imaginary_term(const Expr& formula) {
  for (const Expr& term : formula.terms())
    for (const Expr& factor : term.factors())
      if (factor.is(Constant::ImaginaryUnit))
        return true;
  return false;
}

class ProductBuilder {
public:
  void multiply(const Expr& formula) {
    for (const Expr& factor : formula.factors()) {
      if (factor.is_number())
        coefficient_ *= factor.number();
      else if (is_radical(factor))
        radicals_.push_back(factor);
      else if (const auto number = as_gaussian(factor))
        gaussian_ = gaussian_ ? *gaussian_ * *number : *number;
      else
        factors_.push_back(factor);
      infinite_ |= factor.is_infinite();
    }
  }

  Expr finish() {
    if (coefficient_.is_zero()) {
      if (infinite_)
        throw_indeterminate("0*infinity");
      return coefficient_;
    }
    spend(factors_.size());
    do
      align_proportional_sums();
    while (merge_like_bases() || cancel_absolute_values());
    add_radicals();
    add_gaussian();
    if (infinite_)
      keep_direction();
    sort_factors();
    return assemble();
  }

private:
  void sort_factors() {
    std::sort(factors_.begin(), factors_.end(), [](const Expr& a, const Expr& b) {
      return a.base() == b.base() ? precedes_by_hash(a, b) : precedes_by_hash(a.base(), b.base());
    });
  }

  /// Gives `(2*x + 2)/(x + 1)` one base, so that it cancels.
  void align_proportional_sums() {
    constexpr std::size_t most_sums = 32;
    std::vector<Expr*> sums;
    for (Expr& factor : factors_)
      if (factor.base().is_sum() && !factor.is_infinite())
        sums.push_back(&factor);
    if (sums.size() < 2 || sums.size() > most_sums)
      return;
    // Only a whole power can give up a factor, so the others are the ones to keep.
    const auto rank = [](const Expr* f) {
      return std::tuple(f->exponent().is_integer(), looks_negative(f->base()), f->base().hash());
    };
    for (std::size_t first = 0; first < sums.size(); ++first)
      for (std::size_t second = first + 1; second < sums.size(); ++second) {
        Expr* kept = sums[first];
        Expr* changed = sums[second];
        if (kept->base() == changed->base() || !ratio_of_sums(kept->base(), changed->base()))
          continue;
        if (rank(changed) < rank(kept))
          std::swap(kept, changed);
        if (const auto exponent = changed->exponent().to_int()) {
          coefficient_ *= ratio_of_sums(changed->base(), kept->base())->pow(*exponent);
          *changed = pow(kept->base(), *exponent);
        }
      }
  }

  /// Whether a merged power became something that may merge again.
  bool merge_like_bases() {
    sort_factors();
    std::vector<Expr> pending;
    std::size_t kept = 0;
    for (std::size_t first = 0, last = 0; first < factors_.size(); first = last) {
      const Expr base = factors_[first].base();
      while (last < factors_.size() && factors_[last].base() == base)
        ++last;
      Expr merged = factors_[first];
      if (last - first > 1) {
        std::vector<Expr> exponents;
        for (std::size_t index = first; index < last; ++index)
          exponents.push_back(factors_[index].exponent());
        const Expr exponent = sum(exponents);
        merged = exponent.is_zero() ? Expr(1) : pow(base, exponent);
        if (merged.base() != base || merged.is_product() || !merged.has_symbols()) {
          pending.push_back(merged);
          continue;
        }
      }
      factors_[kept++] = merged;
    }
    factors_.resize(kept);
    for (const Expr& factor : pending)
      multiply(factor);
    return !pending.empty();
  }

  /// `x^2/|x|` is `|x|`.
  bool cancel_absolute_values() {
    for (Expr& magnitude : factors_) {
      if (!magnitude.base().is(fn::abs) || !magnitude.exponent().is_number())
        continue;
      const Expr inner = magnitude.base().operand(0);
      const auto plain =
          std::find_if(factors_.begin(), factors_.end(), [&](const Expr& f) { return f.base() == inner; });
      if (plain == factors_.end() || !plain->exponent().is_integer() || !is_real(inner))
        continue;
      const Rational outside = plain->exponent().number();
      const Rational moved = (outside.abs() / 2).floor() * 2 * outside.sign();
      if (moved.sign() * magnitude.exponent().number().sign() >= 0)
        continue;
      const Expr rest = pow(inner, outside - moved);
      const Expr joined = pow(magnitude.base(), magnitude.exponent() + moved);
      magnitude = *plain = 1;
      std::erase(factors_, Expr(1));
      multiply(rest);
      multiply(joined);
      return true;
    }
    return false;
  }

  void add_radicals() {
    if (radicals_.size() > 1) {
      std::vector<PrimePower> powers;
      powers.reserve(radicals_.size());
      for (const Expr& radical : radicals_)
        powers.push_back({radical.base().number(), radical.exponent().number()});
      RadicalProduct joined = multiply_radicals(powers);
      coefficient_ *= joined.coefficient;
      radicals_ = std::move(joined.radicals);
    }
    factors_.insert(factors_.end(), radicals_.begin(), radicals_.end());
  }

  void add_gaussian() {
    if (!gaussian_)
      return;
    if (gaussian_->im.is_zero()) {
      coefficient_ *= gaussian_->re;
    } else if (gaussian_->re.is_zero()) {
      coefficient_ *= gaussian_->im;
      factors_.push_back(imaginary_unit());
    } else {
      factors_.push_back((*gaussian_ * Gaussian{coefficient_, 0}).formula());
      coefficient_ = 1;
    }
  }

  /// Beside infinity only a factor's sign matters.
  void keep_direction() {
    coefficient_ = coefficient_.sign();
    std::erase_if(factors_, [&](const Expr& factor) {
      if (factor.is_infinite())
        return false;
      if (is_negative(factor))
        coefficient_ = -coefficient_;
      return is_positive(factor) || is_negative(factor);
    });
  }

  Expr assemble() {
    if (factors_.empty())
      return coefficient_;
    if (coefficient_.is_one())
      return factors_.size() == 1 ? factors_.front() : make_node(ExprKind::Product, factors_);
    const bool spreads = factors_.size() == 1 && factors_.front().is_sum() &&
                         (coefficient_ == -1 || has_imaginary_term(factors_.front()));
    factors_.insert(factors_.begin(), as_coefficient_of_term(coefficient_));
    const Expr result = make_node(ExprKind::Product, factors_);
    return spreads ? sum({result}) : result;
  }

  Rational coefficient_ = 1;
  std::optional<Gaussian> gaussian_;
  std::vector<Expr> radicals_;
  std::vector<Expr> factors_;
  bool infinite_ = false;
};

} // namespace

Expr product(Operands factors) {
  ProductBuilder builder;
  for (const Expr& factor : factors)
    builder.multiply(factor);
  return builder.finish();
}

Expr operator*(const Expr& a, const Expr& b) {
  if (a.is_number() && b.is_number())
    return a.number() * b.number();
  return product({a, b});
}

Expr operator/(const Expr& a, const Expr& b) {
  if (b.is_number() && (a.is_number() || b.is_zero()))
    return (a.is_number() ? a.number() : 1) / b.number();
  if (a.is_infinite() && b.is_infinite())
    throw_indeterminate("infinity/infinity");
  return a * pow(b, -1);
}

} // namespace flx
