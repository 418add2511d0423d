#pragma once

#include <string>

struct history;

namespace flx::driver {

constexpr int history_length = 1000;

/// The file of `FLUXC_HISTORY`, or `~/.fluxc_history`, in libedit's format. Several sessions may share it.
/// What is not a regular file, or holds something else, is left alone.
class HistoryFile {
public:
  HistoryFile();

  void load_into(struct history* entries) const;
  /// libedit's own saving would replace what other sessions added, and change the file's mode.
  void append(const std::string& input) const;

private:
  std::string path_;
};

} // namespace flx::driver
