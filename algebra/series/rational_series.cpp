#include "algebra/series/rational_series.hpp"

#include "algebra/poly/flint.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/support/steps.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

namespace flx::series {
namespace {

/// `x^shift*(terms + O(x^length))`.
struct Laurent {
  Laurent() { fmpq_poly_init(terms); }
  Laurent(const Laurent& other) : Laurent() { *this = other; }
  Laurent& operator=(const Laurent& other) {
    if (this != &other) {
      fmpq_poly_set(terms, other.terms);
      shift = other.shift;
      length = other.length;
    }
    return *this;
  }
  ~Laurent() { fmpq_poly_clear(terms); }

  Rational at(slong index) const {
    FlintRational value;
    if (index >= 0)
      fmpq_poly_get_coeff_fmpq(value, terms, index);
    return to_rational(value);
  }

  /// Writes it with another shift, which is no greater than its lowest exponent.
  void rebase(slong new_shift) {
    if (new_shift <= shift)
      fmpq_poly_shift_left(terms, terms, shift - new_shift);
    else
      fmpq_poly_shift_right(terms, terms, new_shift - shift);
    length += shift - new_shift;
    shift = new_shift;
  }

  /// Leaves a first term that is not 0, or no terms.
  void strip_zeros() {
    slong zeros = 0;
    while (zeros < length && (zeros >= terms->length || fmpz_is_zero(terms->coeffs + zeros) != 0))
      ++zeros;
    rebase(shift + zeros);
  }

  fmpq_poly_t terms;
  slong shift = 0;
  slong length = 0;
};

using Kernel = void (*)(fmpq_poly_struct*, const fmpq_poly_struct*, slong);

Kernel kernel_of(const Expr& node) {
  static const std::pair<const Function*, Kernel> kernels[] = {
      {&fn::sin, fmpq_poly_sin_series},       {&fn::cos, fmpq_poly_cos_series},
      {&fn::tan, fmpq_poly_tan_series},       {&fn::sinh, fmpq_poly_sinh_series},
      {&fn::cosh, fmpq_poly_cosh_series},     {&fn::tanh, fmpq_poly_tanh_series},
      {&fn::arcsin, fmpq_poly_asin_series},   {&fn::arctan, fmpq_poly_atan_series},
      {&fn::arcsinh, fmpq_poly_asinh_series}, {&fn::arctanh, fmpq_poly_atanh_series},
      {&fn::ln, fmpq_poly_log_series}};
  for (const auto& [function, kernel] : kernels)
    if (node.is(*function))
      return kernel;
  return node.is_exp() ? fmpq_poly_exp_series : nullptr;
}

/// The formula is of another kind.
struct Unsuited {};
/// A divisor's known terms are all 0.
struct TooShort {};

class Evaluator {
public:
  Evaluator(const Expr& x, slong length) : x_(x), length_(length) {}

  const Laurent& of(const Expr& node) {
    if (const Expr* place = places_.find(node))
      return known_[*place->to_int()];
    Laurent value = of_node(node);
    value.strip_zeros();
    places_.set(node, static_cast<std::int64_t>(known_.size()));
    return known_.emplace_back(value);
  }

private:
  /// Coefficients have about `n*log(n)` bits, or as many as the operand's already have.
  void spend_on(const Laurent& operand, double products) const {
    const auto n = static_cast<double>(length_);
    const auto bits =
        static_cast<double>(std::abs(_fmpz_vec_max_bits(operand.terms->coeffs, operand.terms->length)) +
                            fmpz_bits(operand.terms->den));
    const double grown =
        products > 1 ? n * (std::log2(n + 1) + bits / static_cast<double>(1 + operand.terms->length)) : bits;
    surcharge(static_cast<std::uint64_t>(std::min(1e18, products * product_steps(n * grown) / 2)));
    spend(1 + static_cast<std::uint64_t>(std::min(1e18, products * n * (1 + grown / FLINT_BITS))));
  }

  Laurent of_node(const Expr& node) {
    Laurent result;
    if (node.is_number() || node == x_) {
      fmpq_poly_set_fmpq(result.terms, FlintRational(node.is_number() ? node.number() : 1));
      result.shift = node == x_ ? 1 : 0;
      result.length = length_;
    } else if (node.is_sum() || node.is_product()) {
      result = of(node.operand(0));
      for (const Expr& operand : node.operands().drop(1))
        node.is_sum() ? add(result, of(operand)) : multiply(result, of(operand));
    } else if (const Kernel kernel = kernel_of(node)) {
      result = apply_kernel(kernel, of(node.operands().back()), node.is(fn::ln) ? 1 : 0);
    } else if (node.is_power() && node.exponent().is_number()) {
      result = power(of(node.base()), node.exponent().number());
    } else if (node.is(fn::sec) || node.is(fn::csc) || node.is(fn::cot) || node.is(fn::sech) ||
               node.is(fn::csch) || node.is(fn::coth)) {
      result = of(node.function().definition(application(node)));
    } else {
      throw Unsuited{};
    }
    return result;
  }

  void add(Laurent& total, Laurent term) const {
    if (term.shift < total.shift)
      std::swap(total, term);
    if (term.shift >= total.shift + total.length)
      return;
    spend_on(term, 0.1);
    term.rebase(total.shift);
    total.length = std::min(total.length, term.length);
    fmpq_poly_add_series(total.terms, total.terms, term.terms, total.length);
  }

  void multiply(Laurent& total, const Laurent& factor) const {
    spend_on(total, 1);
    spend_on(factor, 1);
    total.shift += factor.shift;
    total.length = std::min(total.length, factor.length);
    fmpq_poly_mullow(total.terms, total.terms, factor.terms, total.length);
  }

  Laurent apply_kernel(Kernel kernel, Laurent argument, const Rational& constant) const {
    if (argument.shift <= 0 && argument.length == 0)
      throw TooShort{};
    if (argument.shift < 0 || argument.at(-argument.shift) != constant)
      throw Unsuited{};
    if (argument.shift >= length_) {
      argument = Laurent();
      argument.length = length_;
    }
    argument.rebase(0);
    spend_on(argument, 8);
    Laurent result;
    result.length = argument.length;
    kernel(result.terms, argument.terms, result.length);
    return result;
  }

  Laurent power(Laurent base, const Rational& exponent) const {
    constexpr std::int64_t highest_multiplied = 8;
    constexpr std::int64_t highest_shift = 1'000'000'000;
    if (base.length == 0)
      throw TooShort{};
    const Rational shift = exponent * base.shift;
    const Expr scale = flx::pow(Expr(base.at(0)), Expr(exponent));
    if ((!exponent.is_integer() && base.shift != 0) || shift.abs() > highest_shift || !scale.is_number())
      throw Unsuited{};
    spend_on(base, 8);
    Laurent result;
    result.shift = *shift.to_int();
    result.length = base.length;
    fmpq_poly_scalar_div_fmpq(base.terms, base.terms, FlintRational(base.at(0)));
    if (const auto whole = exponent.to_int(); whole && std::abs(*whole) <= highest_multiplied) {
      fmpq_poly_pow_trunc(result.terms, base.terms, std::abs(*whole), base.length);
      if (*whole < 0)
        fmpq_poly_inv_series(result.terms, result.terms, base.length);
    } else {
      spend(exponent.bits() * base.length * base.length / 8);
      fmpq_poly_log_series(base.terms, base.terms, base.length);
      fmpq_poly_scalar_mul_fmpq(base.terms, base.terms, FlintRational(exponent));
      fmpq_poly_exp_series(result.terms, base.terms, base.length);
    }
    fmpq_poly_scalar_mul_fmpq(result.terms, result.terms, FlintRational(scale.number()));
    return result;
  }

  const Expr& x_;
  slong length_;
  ExprMap places_;
  std::deque<Laurent> known_;
};

} // namespace

std::optional<std::vector<Expr>> rational_coefficients(const Expr& formula, const Expr& x,
                                                       std::int64_t degree) {
  check_cells(static_cast<double>(degree));
  for (const slong spare : {0, 8, 32, 128}) {
    try {
      Evaluator evaluator(x, degree + 1 + spare);
      const Laurent& series = evaluator.of(formula);
      if (series.shift < 0 && series.length > 0)
        break;
      if (series.shift + series.length <= degree)
        continue;
      std::vector<Expr> coefficients;
      for (slong power = 0; power <= degree; ++power)
        coefficients.emplace_back(series.at(power - series.shift));
      return coefficients;
    } catch (const TooShort&) {
      continue;
    } catch (const Unsuited&) {
      break;
    }
  }
  return std::nullopt;
}

} // namespace flx::series
