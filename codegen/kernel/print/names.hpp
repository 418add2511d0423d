#pragma once

#include <map>
#include <set>
#include <string>

namespace flx::kernel {

/// A name as C++ allows it. What C++, its library's macros or generated code reserve gets a trailing `_`.
std::string identifier(const std::string& name);
/// The same for the global namespace, where the C library's functions are.
std::string global_identifier(const std::string& name);

/// Hands out names that differ from each other and from those of the enclosing scope.
class Names {
public:
  explicit Names(const Names* enclosing = nullptr) : enclosing_(enclosing) {}

  void reserve(const std::string& name) { taken_.insert(name); }
  /// The name itself if it is free, otherwise with a number.
  std::string unique(const std::string& wanted);
  /// Always with a number.
  std::string numbered(const std::string& stem);

private:
  bool is_taken(const std::string& name) const;

  const Names* enclosing_;
  std::set<std::string> taken_;
  std::map<std::string, int> last_number_;
};

} // namespace flx::kernel
