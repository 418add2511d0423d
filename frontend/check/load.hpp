#pragma once

#include "frontend/source/diagnostics.hpp"
#include "frontend/tree/program.hpp"

namespace flx::frontend {

class NativeContext;

/// The installed library, in which `introduce` looks last.
struct Library {
  std::string folder;
  /// The part of one of its contexts that is linked into the compiler, or null.
  NativeContext* (*native_part)(const std::string& name) = nullptr;
};

/// Reads files into a program, each in the notation of its extension, and follows `introduce`.
class Loader {
public:
  /// `introduce` looks beside the file, then in the folders of `search_path` in order, then in the library.
  Loader(Program& program, Diagnostics& diagnostics, std::vector<std::string> search_path,
         Library library = {});

  /// Adds text to the main module, and checks what it defines and exports.
  void load_main(const std::string& path, std::string_view bytes, bool interactive = false);

  void add_folder(std::string folder) { search_path_.push_back(std::move(folder)); }
  /// The modules that the main file can introduce, in order.
  std::vector<std::string> available() const { return available_to(program_.main()); }
  /// Has the modules that were loaded after the first `count` read again when they are next introduced.
  void forget_modules(std::size_t count);

private:
  struct Found;

  std::optional<Found> find(const Module& importer, const std::string& name) const;
  const Module* load(const Found& found, const std::string& name, Span span);
  std::vector<std::string> available_to(const Module& importer) const;
  void read(Module& module, const std::string& path, std::string_view bytes, bool interactive);
  const Module* introduce(const Module& importer, const std::string& name, Span span);
  std::vector<std::string> folders_for(const Module& importer) const;
  void report_missing(const Module& importer, const std::string& name, Span span);

  Program& program_;
  Diagnostics& diagnostics_;
  std::vector<std::string> search_path_;
  Library library_;
  std::map<std::string, const Module*> loaded_; ///< By canonical path.
  std::vector<const Module*> being_read_;
};

} // namespace flx::frontend
