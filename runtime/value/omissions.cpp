#include "runtime/value/omissions.hpp"

#include "runtime/expr/operands.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/support/math_error.hpp"
#include "runtime/support/warnings.hpp"
#include "runtime/value/definitions.hpp"
#include "runtime/value/objects.hpp"

#include <algorithm>

namespace flx {
namespace {

bool depends_on_any(const Expr& formula, Operands symbols) {
  return std::any_of(symbols.begin(), symbols.end(),
                     [&](const Expr& one) { return depends_on(formula, one); });
}

} // namespace

Omissions::Omissions(bool allowed) : enclosing_(innermost) { innermost = allowed ? this : nullptr; }
Omissions::~Omissions() { innermost = enclosing_; }

bool Omissions::allow(const Expr& exception) {
  if (innermost == nullptr)
    return false;
  innermost->used_ = true;
  if (!contains(innermost->exceptions_, exception))
    innermost->exceptions_.push_back(exception);
  return true;
}

void Omissions::replace(Operands symbols, Operands values) {
  if (innermost == nullptr || innermost->exceptions_.empty())
    return;
  Omissions& own = *innermost;
  own.replaced_.insert(own.replaced_.end(), symbols.begin(), symbols.end());
  for (const Expr& exception : std::vector(own.exceptions_)) {
    try {
      const Expr moved = substitute(exception, symbols, values);
      if (has_free_symbols(moved))
        allow(moved);
      else
        own.mattered_ |= !moved.is(Constant::False);
    } catch (const MathError&) {
      own.mattered_ = true;
    }
  }
}

void Omissions::consume(Operands symbols) {
  if (innermost != nullptr)
    for (const Expr& exception : innermost->exceptions_)
      innermost->mattered_ |= depends_on_any(exception, symbols);
}

void Omissions::disregard(const Expr& symbol) {
  // A remembered call would bring its generic result back unnoticed.
  if (innermost != nullptr &&
      std::erase_if(innermost->exceptions_, [&](const Expr& one) { return depends_on(one, symbol); }) > 0)
    forget_calls();
}

/// A symbol that is not the program's own stands for something, and what became of it is not known.
bool Omissions::are_harmless() const {
  for (const Expr& exception : exceptions_)
    for (const Expr& parameter : free_symbols(exception))
      if (parameter.symbol().serial != 0 && !contains(replaced_, parameter))
        return false;
  return !mattered_;
}

Value generically(Deferred compute) {
  {
    const Omissions omissions(true);
    Value value = guarded(compute);
    if (!omissions.used_ || (omissions.are_harmless() && !value.is_error()))
      return value;
  }
  forget_calls();
  take_warnings();
  const Omissions none(false);
  return compute();
}

} // namespace flx
