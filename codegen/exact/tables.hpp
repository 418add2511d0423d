#pragma once

#include "codegen/exact/cpp_text.hpp"
#include "frontend/tree/program.hpp"

namespace flx {
struct ForeignFunction;
}

namespace flx::exact {

/// What an executable's functions share, declared as it is first used.
class Tables {
public:
  explicit Tables(const frontend::Program& program) : program_(program) {}

  /// Each gives C++ that names the thing.
  std::string global(const frontend::GlobalName& name);
  std::string builtin(const std::string& name);
  std::string foreign(const ForeignFunction& function);
  const std::vector<const ForeignFunction*>& foreign_functions() const { return foreign_functions_; }
  /// The span's number, which is the place of an error literal there.
  std::size_t site(Span span);

  /// The built-ins and the globals.
  std::string declarations() const;
  /// The arrays `source_lines` and `sites`, if there are any sites.
  std::string source_tables() const;
  bool has_sites() const { return !site_numbers_.empty(); }

private:
  const frontend::Program& program_;
  Identifiers global_identifiers_;
  std::map<const frontend::GlobalName*, std::string> globals_;
  std::string global_lines_;
  Identifiers builtin_identifiers_;
  std::map<std::string, std::string> builtins_;
  std::vector<const ForeignFunction*> foreign_functions_;
  std::map<unsigned long, std::size_t> site_numbers_;
  std::map<const char*, std::size_t> line_numbers_;
  std::string site_rows_;
  std::string line_rows_;
};

} // namespace flx::exact
