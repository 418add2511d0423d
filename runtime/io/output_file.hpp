#pragma once

#include <string>
#include <string_view>

namespace flx {

/// A file that is written beside its target and takes the target's place in `commit`. Until then the target
/// is untouched, and an exception or a fatal signal leaves nothing behind. A replaced file keeps its
/// permissions, and a symbolic link stays one. "-" (standard output), devices and pipes are written in
/// place. Every failure is an IoError.
class OutputFile {
public:
  enum class Kind { Data, Executable };

  explicit OutputFile(std::string path, Kind kind = Kind::Data);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);
  /// Where the unfinished file is, for another program (a linker, say) to write or replace.
  const std::string& unfinished_path();
  void commit();

  bool is_terminal() const;

private:
  void create_beside_target();
  void claim_name();
  void close_descriptor();
  void discard();
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;     ///< `path_` with links followed; empty when writing in place.
  std::string unfinished_; ///< Empty while the file has no name.
  unsigned permissions_ = 0;
  int descriptor_ = -1;
};

/// Replaces the file's contents at once or not at all.
void write_file(const std::string& path, std::string_view bytes);

} // namespace flx
