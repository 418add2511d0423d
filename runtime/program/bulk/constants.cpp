#include "runtime/program/bulk/constants.hpp"

#include "runtime/expr/enclose.hpp"
#include "runtime/print/value.hpp"
#include "runtime/program/bulk/words.hpp"
#include "runtime/read/read.hpp"

#include <cmath>
#include <cstdlib>

namespace flx::bulk {

Value read_exact(std::string_view text) {
  const std::string word = ascii_lowercase(text);
  return word == "true" || word == "false" ? Value(truth(word == "true")) : read_value(text);
}

Value read_exact_constant(std::string_view text, const std::string& what) {
  try {
    Value value = read_exact(text);
    if (value.is_error())
      throw UsageError(what + ": " + quoted(text) + " has no value. " + to_string(value));
    return value;
  } catch (const ReadError& error) {
    throw UsageError(what + ": cannot read " + quoted(text) + ": " + error.what());
  }
}

double read_constant(std::string_view text, const std::string& what) {
  constexpr int digits = 30;
  const std::string terminated(text);
  char* end = nullptr;
  if (const double plain = std::strtod(terminated.c_str(), &end);
      !text.empty() && *end == 0 && !std::isnan(plain))
    return plain;
  if (const Value value = read_exact_constant(text, what);
      value.is_scalar() && !value.formula().has_symbols()) {
    const std::optional<Expr> rounded =
        value.formula().is_number() ? value.formula() : round_to_digits(value.formula(), digits);
    if (rounded && rounded->is_number())
      return rounded->number().to_double();
  }
  throw UsageError(what + ": " + quoted(text) + " is not a real number");
}

double read_setting(const std::string& name, std::string_view text, Element element) {
  const std::string what = "--set " + name;
  if (element == Element::Boolean)
    return read_choice<double>(text, what, {{"true", 1}, {"false", 0}, {"1", 1}, {"0", 0}});
  const double value = read_constant(text, what);
  if (element == Element::Integer && value != std::floor(value))
    throw UsageError(what + ": " + quoted(text) + " is not a whole number");
  if (element == Element::Integer && std::fabs(value) >= 0x1p53)
    throw UsageError(what + ": " + quoted(text) + " is too large for a double to hold exactly");
  return value;
}

} // namespace flx::bulk
