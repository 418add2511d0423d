#include "runtime/io/output_file.hpp"

#include "runtime/io/io_error.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdio>
#include <utility>

namespace flx {
namespace {

constexpr int max_unfinished_files = 16;
constexpr int max_link_depth = 40;
constexpr int max_name_attempts = 1000;

std::atomic<const char*> unfinished_files[max_unfinished_files];

void remove_unfinished_files_and_die(int signal_number) {
  for (const auto& slot : unfinished_files)
    if (const char* path = slot.load())
      unlink(path);
  std::signal(signal_number, SIG_DFL);
  std::raise(signal_number);
}

/// Leaves alone the signals that are ignored (under nohup, say) or that the program handles itself.
void handle_fatal_signals() {
  for (const int signal_number :
       {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGABRT}) {
    struct sigaction action {};
    if (sigaction(signal_number, nullptr, &action) == 0 && action.sa_handler == SIG_DFL)
      std::signal(signal_number, remove_unfinished_files_and_die);
  }
}

void swap_unfinished_file(const char* old_path, const char* new_path) {
  for (auto& slot : unfinished_files) {
    const char* expected = old_path;
    if (slot.compare_exchange_strong(expected, new_path))
      return;
  }
}

/// With its final slash; empty for a bare name.
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

/// Unlike realpath, this follows a link to a file that does not exist yet.
std::string follow_links(std::string path) {
  char buffer[PATH_MAX];
  for (int depth = 0; depth < max_link_depth; ++depth) {
    const ssize_t size = readlink(path.c_str(), buffer, sizeof buffer);
    if (size <= 0)
      break;
    path = (buffer[0] == '/' ? "" : folder_of(path)).append(buffer, size);
  }
  return path;
}

unsigned default_permissions(OutputFile::Kind kind) {
  const mode_t mask = umask(0);
  umask(mask);
  return (kind == OutputFile::Kind::Executable ? 0777 : 0666) & ~mask;
}

std::string path_of_descriptor(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

/// A file without a name vanishes even when the process is killed outright. Gives -1 where the system has
/// none, or could not name it later.
int open_nameless_file([[maybe_unused]] const std::string& folder) {
#ifdef O_TMPFILE
  const int descriptor = open((folder + ".").c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600);
  if (descriptor < 0 || access(path_of_descriptor(descriptor).c_str(), F_OK) == 0)
    return descriptor;
  close(descriptor);
#endif
  return -1;
}

} // namespace

OutputFile::OutputFile(std::string path, Kind kind) : path_(std::move(path)) {
  // A file that passes the size limit is then an error like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  struct stat existing {};
  if (path_ == "-" || path_ == "/dev/stdout") {
    path_ = "standard output";
    descriptor_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  } else if (stat(path_.c_str(), &existing) != 0) {
    if (errno != ENOENT || path_.empty())
      fail();
    permissions_ = default_permissions(kind);
    create_beside_target();
  } else if (!S_ISREG(existing.st_mode)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (kind == Kind::Executable) {
    permissions_ = default_permissions(kind);
    create_beside_target();
  } else if (access(path_.c_str(), W_OK) == 0) {
    permissions_ = existing.st_mode & 0777;
    create_beside_target();
  }
  if (descriptor_ < 0)
    fail();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0)
    close(descriptor_);
  discard();
}

void OutputFile::create_beside_target() {
  target_ = follow_links(path_);
  descriptor_ = open_nameless_file(folder_of(target_));
  if (descriptor_ < 0)
    claim_name();
}

/// Names the open file, or creates a named one if none is open.
void OutputFile::claim_name() {
  handle_fatal_signals();
  const std::string stem = folder_of(target_) + ".unfinished-" + std::to_string(getpid()) + "-";
  for (int attempt = 0; attempt < max_name_attempts; ++attempt) {
    unfinished_ = stem + std::to_string(attempt);
    swap_unfinished_file(nullptr, unfinished_.c_str());
    if (descriptor_ >= 0) {
      if (linkat(AT_FDCWD, path_of_descriptor(descriptor_).c_str(), AT_FDCWD, unfinished_.c_str(),
                 AT_SYMLINK_FOLLOW) == 0)
        return;
    } else {
      descriptor_ = open(unfinished_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0600);
      if (descriptor_ >= 0)
        return;
    }
    swap_unfinished_file(unfinished_.c_str(), nullptr);
    unfinished_.clear();
    if (errno != EEXIST)
      break;
  }
  fail();
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0)
      bytes.remove_prefix(written);
    else if (errno != EINTR)
      fail();
  }
}

const std::string& OutputFile::unfinished_path() {
  if (target_.empty())
    return path_;
  if (unfinished_.empty())
    claim_name();
  return unfinished_;
}

void OutputFile::commit() {
  unfinished_path();
  // Network file systems report a full disk only on closing.
  close_descriptor();
  if (target_.empty())
    return;
  // Some file systems have no permissions, and the file is good without them.
  chmod(unfinished_.c_str(), permissions_);
  if (std::rename(unfinished_.c_str(), target_.c_str()) != 0)
    fail();
  swap_unfinished_file(unfinished_.c_str(), nullptr);
  unfinished_.clear();
}

bool OutputFile::is_terminal() const { return isatty(descriptor_) != 0; }

void OutputFile::close_descriptor() {
  if (close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR)
    fail();
}

void OutputFile::discard() {
  if (unfinished_.empty())
    return;
  unlink(unfinished_.c_str());
  swap_unfinished_file(unfinished_.c_str(), nullptr);
}

void OutputFile::fail() const {
  const int error_number = errno;
  throw IoError("write " + path_, error_number);
}

void write_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

} // namespace flx
