#pragma once

// Compiles generated headers as a host project does, and reads the numbers that programs print.

#include "tests/support/sandbox.hpp"

#include <string>
#include <vector>

namespace flx::test {

/// Makes `<stem>.hpp` from the program's text, and requires that nothing is left out of it.
void emit_header(const Sandbox& sandbox, const std::string& stem, const std::string& program);

/// Builds C++17 with every warning as an error, runs it and returns what it printed.
std::string build_and_run(const Sandbox& sandbox, const std::string& compiler, const std::string& source,
                          const std::vector<std::string>& options = {});

/// C++ for `show(value)`, which prints a line of numbers, and for `c(re, im)` and `v(cells...)`.
extern const char* const show_source;

/// The numbers of each line. True and False are 1 and 0, and an error literal is one NaN.
std::vector<std::vector<double>> numbers_by_line(const std::string& text);

/// An expected NaN stands for any result with a NaN in it. The tolerance is relative to the largest number.
void check_close(const std::vector<double>& found, const std::vector<double>& expected, double tolerance);

} // namespace flx::test
