#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>

namespace flx::kernel {

/// The files of runtime/kernel, by their stems.
const std::map<std::string_view, std::string_view>& helper_files();

/// What generated code needs before it: files of runtime/kernel, and vector forms of <cmath> functions.
class Helpers {
public:
  void need(const std::string& file) { files_.insert(file); }
  void need_vector_function(const std::string& name, std::size_t arity);

  /// It changes with the helpers' text, so that headers of different releases can meet.
  static const std::string& name_space();

  enum class Library : bool { Standard, None };
  std::string text(Library library) const;

private:
  std::set<std::string> files_{"core"};
  std::map<std::string, std::size_t> vector_functions_;
};

} // namespace flx::kernel
