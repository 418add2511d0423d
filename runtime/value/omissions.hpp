#pragma once

// A printed line shows `sin(a)/a` where the whole truth is `if(a = 0, 1, sin(a)/a)`.

#include "runtime/expr/expr.hpp"
#include "runtime/value/operators.hpp"

#include <vector>

namespace flx {

/// Computes a value that is only to be shown. Closed forms may then omit the cases in which they have no
/// value anyway. If an omitted case might have mattered, because its parameter was given a value, summed over
/// or solved for, the value is computed again with all cases.
Value generically(Deferred compute);

/// The exceptional cases that the innermost `generically` has omitted, as conditions on parameters.
class Omissions {
public:
  /// Notes that a case is omitted, or says that it may not be.
  static bool allow(const Expr& exception);
  /// The symbols are replaced in the result, and the omitted cases go with them.
  static void replace(Operands symbols, Operands values);
  /// The result depends on the formula at all values of the symbols.
  static void consume(Operands symbols);
  /// Single values of the symbol make no difference, as in an integral or a limit.
  static void disregard(const Expr& symbol);

private:
  friend Value generically(Deferred compute);

  explicit Omissions(bool allowed);
  ~Omissions();
  bool are_harmless() const;

  static inline Omissions* innermost = nullptr;
  Omissions* enclosing_;
  std::vector<Expr> exceptions_;
  std::vector<Expr> replaced_;
  bool used_ = false;
  bool mattered_ = false;
};

} // namespace flx
