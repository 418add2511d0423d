#pragma once

#include "frontend/source/diagnostics.hpp"
#include "frontend/tree/program.hpp"

namespace flx::frontend {

/// Reads files into a program, each in the notation of its extension, and follows `introduce`.
class Loader {
public:
  /// `introduce` looks beside the file, then in the folders of `search_path` in order.
  Loader(Program& program, Diagnostics& diagnostics, std::vector<std::string> search_path);

  /// Adds text to the main module, and checks what it defines and exports.
  void load_main(const std::string& path, std::string_view bytes, bool interactive = false);

private:
  void read(Module& module, const std::string& path, std::string_view bytes, bool interactive);
  const Module* introduce(const Module& importer, const std::string& name, Span span);
  std::vector<std::string> folders_for(const Module& importer) const;
  void report_missing(const Module& importer, const std::string& name, Span span);

  Program& program_;
  Diagnostics& diagnostics_;
  std::vector<std::string> search_path_;
  std::map<std::string, const Module*> loaded_; ///< By canonical path.
  std::vector<const Module*> being_read_;
};

} // namespace flx::frontend
