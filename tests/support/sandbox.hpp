#pragma once

#include <string>
#include <vector>

namespace flx::test {

struct Outcome {
  int status = 0; ///< 128 plus the signal's number for a process that was killed.
  std::string out;
  std::string err;
};

/// A temporary folder to write files and run programs in, removed with the object.
class Sandbox {
public:
  Sandbox();
  ~Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;

  std::string path(const std::string& name) const;
  /// Returns the file's absolute path.
  std::string write(const std::string& name, const std::string& text) const;
  std::string read(const std::string& name) const;
  bool exists(const std::string& name) const;

  Outcome run(const std::vector<std::string>& command, const std::string& input = "") const;
  Outcome fluxc(std::vector<std::string> arguments, const std::string& input = "") const;

private:
  std::string folder_;
};

std::string read_file(const std::string& path);

} // namespace flx::test
