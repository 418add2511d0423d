#include "codegen/toolchain/process.hpp"

#include "runtime/io/io_error.hpp"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>

namespace flx::toolchain {
namespace {

bool is_program(const std::string& path) {
  struct stat facts {};
  return stat(path.c_str(), &facts) == 0 && S_ISREG(facts.st_mode) && access(path.c_str(), X_OK) == 0;
}

/// A file with no name, so that nothing is left behind and neither process can block the other.
class MemoryFile {
public:
  explicit MemoryFile(std::string_view contents = {}) : descriptor_(memfd_create("fluxc", MFD_CLOEXEC)) {
    for (off_t done = 0; descriptor_ >= 0 && !contents.empty();) {
      const ssize_t count = pwrite(descriptor_, contents.data(), contents.size(), done);
      if (count < 0)
        throw IoError("hold the generated source", errno);
      done += count;
      contents.remove_prefix(static_cast<std::size_t>(count));
    }
    if (descriptor_ < 0)
      throw IoError("make a file in memory", errno);
  }
  ~MemoryFile() { close(descriptor_); }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  int descriptor() const { return descriptor_; }

  std::string contents() const {
    std::string text;
    std::array<char, 4096> block{};
    for (ssize_t count = 0;
         (count = pread(descriptor_, block.data(), block.size(), static_cast<off_t>(text.size()))) > 0;)
      text.append(block.data(), static_cast<std::size_t>(count));
    return text;
  }

private:
  int descriptor_;
};

} // namespace

std::optional<std::string> find_program(const std::string& name) {
  if (name.find('/') != std::string::npos)
    return is_program(name) ? std::optional(name) : std::nullopt;
  const char* variable = std::getenv("PATH");
  for (std::string_view folders = variable != nullptr ? variable : "/usr/local/bin:/usr/bin:/bin";
       !folders.empty();) {
    const std::string_view folder = folders.substr(0, folders.find(':'));
    folders.remove_prefix(std::min(folder.size() + 1, folders.size()));
    if (std::string path = std::string(folder) + "/" + name; !folder.empty() && is_program(path))
      return path;
  }
  return std::nullopt;
}

Finished run_process(const std::vector<std::string>& command, const std::string& input) {
  constexpr int not_started = 127;
  const MemoryFile in(input);
  const MemoryFile out;
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (const std::string& word : command)
    arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);

  const pid_t child = fork();
  if (child < 0)
    throw IoError("start " + command.front(), errno);
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    dup2(in.descriptor(), STDIN_FILENO);
    dup2(out.descriptor(), STDOUT_FILENO);
    dup2(out.descriptor(), STDERR_FILENO);
    execv(arguments[0], arguments.data());
    _exit(not_started);
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0)
    if (errno != EINTR)
      throw IoError("wait for " + command.front(), errno);
  return {WIFEXITED(status) && WEXITSTATUS(status) == 0, out.contents()};
}

} // namespace flx::toolchain
