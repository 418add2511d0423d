#pragma once

#include "runtime/program/plot/options.hpp"

#include <array>

namespace flx::plot {

/// A scalar of a function's parameters that --set leaves free.
struct Variable {
  std::string name;
  std::string parameter;
  std::size_t input;
  Element element;
};

/// A real or complex number among a function's results.
struct Quantity {
  std::string name;
  std::size_t output; ///< An imaginary part is the next.
  bool is_complex;
};

/// A function that is to be drawn.
struct Subject {
  std::string name;
  const NativeFunction* native;
  std::vector<double> inputs; ///< Those that --set gives; the others are 0.
  std::vector<Variable> variables;
  std::vector<Quantity> values;

  bool has_complex_variable() const {
    return variables.size() == 2 && variables[0].element == Element::Complex &&
           variables[0].parameter == variables[1].parameter;
  }
};

/// A name is a function's, or that of one number in its result, such as `f_2`.
std::vector<Subject> choose_subjects(std::span<const bulk::ExportedFunction> functions,
                                     const Options& options);

/// "f(x, y), k = 2", unless --title gives another.
std::string title_of(std::span<const Subject> subjects, const Options& options);

using Place = std::array<double, 2>;

/// One real output of a subject, a point at a time. Each thread needs its own.
class Probe {
public:
  Probe(const Subject& subject, std::size_t output);

  /// Takes as many coordinates as the subject has variables.
  double operator()(Place place);

private:
  const Subject& subject_;
  std::size_t output_;
  std::vector<double> inputs_;
  std::vector<double> outputs_;
};

/// The nearest value that the variable may take.
inline double within_domain(const Variable& variable, double value) {
  return variable.element == Element::Integer ? std::round(value) : value;
}

} // namespace flx::plot
