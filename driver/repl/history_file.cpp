#include "driver/repl/history_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <histedit.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>

namespace flx::driver {
namespace {

constexpr std::string_view first_line = "_HiStOrY_V2_\n";

/// A regular file that no other session uses meanwhile.
class LockedFile {
public:
  LockedFile(const std::string& path, int flags) {
    struct stat facts {};
    if (stat(path.c_str(), &facts) == 0 && !S_ISREG(facts.st_mode))
      return;
    descriptor_ = open(path.c_str(), flags | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (is_open())
      flock(descriptor_, LOCK_EX);
  }
  ~LockedFile() {
    if (is_open())
      close(descriptor_);
  }
  LockedFile(const LockedFile&) = delete;
  LockedFile& operator=(const LockedFile&) = delete;

  bool is_open() const { return descriptor_ >= 0; }

  /// Stops early in a file that is no history.
  std::string contents() const {
    std::string text;
    std::array<char, 4096> block{};
    for (ssize_t count = 0; (text.empty() || text.starts_with(first_line)) &&
                            (count = read(descriptor_, block.data(), block.size())) > 0;)
      text.append(block.data(), static_cast<std::size_t>(count));
    return text;
  }

  bool replace_from(std::size_t offset, std::string_view text) const {
    return pwrite(descriptor_, text.data(), text.size(), static_cast<off_t>(offset)) == std::ssize(text) &&
           ftruncate(descriptor_, static_cast<off_t>(offset + text.size())) == 0;
  }

private:
  int descriptor_ = -1;
};

/// As strvis(3) writes it.
std::string entry_of(const std::string& input) {
  std::string entry;
  for (const char byte : input) {
    const auto code = static_cast<unsigned char>(byte);
    entry += code <= ' ' || byte == '\\' ? fmt::format("\\{:03o}", code) : std::string(1, byte);
  }
  return entry + "\n";
}

} // namespace

HistoryFile::HistoryFile() {
  if (const char* chosen = std::getenv("FLUXC_HISTORY"))
    path_ = chosen;
  else if (const char* home = std::getenv("HOME"))
    path_ = std::string(home) + "/.fluxc_history";
}

void HistoryFile::load_into(struct history* entries) const {
  HistEvent event;
  if (const LockedFile file(path_, O_RDONLY); file.is_open())
    history(entries, &event, H_LOAD, path_.c_str());
}

void HistoryFile::append(const std::string& input) const {
  const LockedFile file(path_, O_RDWR | O_CREAT);
  if (!file.is_open())
    return;
  const std::string old = file.contents();
  if (!old.empty() && !old.starts_with(first_line))
    return;
  const std::string added =
      std::string(old.empty() ? first_line : (old.ends_with('\n') ? "" : "\n")) + entry_of(input);
  std::size_t first_kept = first_line.size();
  for (auto entries = std::count(old.begin(), old.end(), '\n'); entries > history_length; --entries)
    first_kept = old.find('\n', first_kept) + 1;
  if (first_kept == first_line.size())
    file.replace_from(old.size(), added);
  else
    file.replace_from(first_line.size(), old.substr(first_kept) + added);
}

} // namespace flx::driver
