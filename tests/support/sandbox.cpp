#include "tests/support/sandbox.hpp"

#include "tests/support/paths.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace flx::test {
namespace {

constexpr int not_started = 127;
constexpr int killed_by_signal = 128;

void redirect(int descriptor, const std::string& path, int flags) {
  const int file = open(path.c_str(), flags, 0600);
  if (file < 0 || dup2(file, descriptor) < 0)
    _exit(not_started);
  close(file);
}

} // namespace

std::string read_file(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file)
    throw std::runtime_error("cannot read " + path);
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

Sandbox::Sandbox() : folder_(std::filesystem::temp_directory_path() / "fluxc-test-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr)
    throw std::runtime_error("cannot make " + folder_);
  std::filesystem::create_directory(folder_ + "/files");
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Sandbox::path(const std::string& name) const { return folder_ + "/files/" + name; }
std::string Sandbox::read(const std::string& name) const { return read_file(path(name)); }
bool Sandbox::exists(const std::string& name) const { return std::filesystem::exists(path(name)); }

std::string Sandbox::write(const std::string& name, const std::string& text) const {
  std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
  std::ofstream(path(name), std::ios::binary) << text;
  return path(name);
}

Outcome Sandbox::run(const std::vector<std::string>& command, const std::string& input) const {
  std::ofstream(folder_ + "/in", std::ios::binary) << input;
  std::vector<char*> argv;
  argv.reserve(command.size() + 1);
  for (const std::string& word : command)
    argv.push_back(const_cast<char*>(word.c_str()));
  argv.push_back(nullptr);

  const pid_t child = fork();
  if (child == 0) {
    redirect(STDIN_FILENO, folder_ + "/in", O_RDONLY);
    redirect(STDOUT_FILENO, folder_ + "/out", O_WRONLY | O_CREAT | O_TRUNC);
    redirect(STDERR_FILENO, folder_ + "/err", O_WRONLY | O_CREAT | O_TRUNC);
    if (chdir(path("").c_str()) == 0)
      execvp(argv[0], argv.data());
    _exit(not_started);
  }
  int status = 0;
  if (child < 0 || waitpid(child, &status, 0) < 0)
    throw std::runtime_error("cannot run " + command.front());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : killed_by_signal + WTERMSIG(status),
          read_file(folder_ + "/out"), read_file(folder_ + "/err")};
}

Outcome Sandbox::fluxc(std::vector<std::string> arguments, const std::string& input) const {
  arguments.insert(arguments.begin(), build_path("fluxc"));
  return run(arguments, input);
}

} // namespace flx::test
