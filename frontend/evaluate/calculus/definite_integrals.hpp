#pragma once

namespace flx::frontend {

/// Adds `defInt`.
void install_definite_integral();

/// During its life, `defInt` looks for no closed form.
class HeldIntegrals {
public:
  HeldIntegrals() { ++depth; }
  ~HeldIntegrals() { --depth; }
  HeldIntegrals(const HeldIntegrals&) = delete;
  HeldIntegrals& operator=(const HeldIntegrals&) = delete;

  static bool are_wanted() { return depth > 0; }

private:
  static inline int depth = 0;
};

} // namespace flx::frontend
