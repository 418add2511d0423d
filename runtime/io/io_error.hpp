#pragma once

#include <cstring>
#include <stdexcept>
#include <string>

namespace flx {

/// A failed system call, as "cannot write out.csv: No space left on device".
class IoError : public std::runtime_error {
public:
  IoError(const std::string& action, int error_number)
      : std::runtime_error("cannot " + action + ": " + std::strerror(error_number)),
        error_number_(error_number) {}

  int error_number() const { return error_number_; }

private:
  int error_number_;
};

} // namespace flx
