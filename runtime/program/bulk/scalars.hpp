#pragma once

// Parameters and results as the single numbers that they are made of.

#include "runtime/program/bulk/words.hpp"

namespace flx::bulk {

/// `x`; `p_0`, `p_1` for a vector; `M_0_1` for a matrix; `z_re` and `z_im` for a complex number.
std::vector<std::string> scalar_names(const std::string& name, const Port& port);
/// The names of all of a function's result scalars, which start with its own.
std::vector<std::string> result_names(const ExportedFunction& function, bool splits_complex = true);

/// The scalars of a value that is written in one piece, such as `[1 2 | 3 4]`, `[1, 2]` or `1+2i`. Gives
/// nothing if they are not as many as the port takes.
std::optional<std::vector<std::string>> split_scalars(std::string_view text, const Port& port);

/// What --set gives, by the name of a parameter or of one of its scalars.
class Settings {
public:
  explicit Settings(std::span<const Assignment> assignments);

  /// One entry a scalar, empty for those that are not set.
  std::vector<std::optional<std::string>> take_for(const Port& port);
  /// Throws UsageError for a setting that no `take_for` has used.
  void check_all_taken() const;

private:
  const Assignment* take(const std::string& name);

  std::span<const Assignment> assignments_;
  std::vector<bool> taken_;
  std::vector<std::string> parameter_names_;
};

} // namespace flx::bulk
