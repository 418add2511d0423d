#pragma once

// Numbers as people and spreadsheets write them.

#include "runtime/program/batch/format.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace flx::batch {

struct NumberStyle {
  DecimalMark mark = DecimalMark::Point;
  /// Whether the other mark, before exactly three digits, can be trusted to separate thousands.
  bool trusts_grouping = true;
};

enum class NumberFault { None, Empty, NotANumber, OtherMark, Ambiguous };

/// The text's value in plain spelling (`-1234.5`, `5e-2`, `1/3`, `infinity`), for each decimal mark under
/// which it has one.
struct Readings {
  std::optional<std::string> with_point;
  std::optional<std::string> with_comma;
};

Readings readings_of(std::string_view text);
/// Under either decimal mark.
bool is_number(std::string_view text);

struct PlainNumber {
  NumberFault fault = NumberFault::None;
  std::string text;
};

PlainNumber to_plain_number(std::string_view text, NumberStyle style);

/// Reads digits with a mark and an exponent, correctly rounded. Declines all else, and overflow.
bool read_float(std::string_view text, DecimalMark mark, double& value);
/// Whether it is whole, and small enough to be the very number that was written.
bool is_exact_integer(double value);
/// Reads any plain spelling. Declines overflow and division by zero.
bool read_plain_number(std::string_view text, double& value);

/// Counts the cells that only one decimal mark explains.
struct MarkEvidence {
  std::size_t points = 0;
  std::size_t commas = 0;

  void add(std::string_view text);
  bool is_empty() const { return points + commas == 0; }
  NumberStyle style() const;
};

} // namespace flx::batch
