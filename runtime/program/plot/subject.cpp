#include "runtime/program/plot/subject.hpp"

#include "runtime/program/bulk/constants.hpp"
#include "runtime/program/bulk/scalars.hpp"

namespace flx::plot {
namespace {

using namespace bulk;

constexpr std::string_view default_function = "plot";

std::vector<Quantity> values_of(const ExportedFunction& function) {
  const std::vector<std::string> names = result_names(function, false);
  std::vector<Quantity> values;
  std::size_t output = 0;
  for (const Port& port : std::span(function.native->results, function.native->result_count)) {
    const bool is_complex = port.element == Element::Complex;
    for (int cell = 0; cell < port.rows * port.columns; ++cell, output += is_complex ? 2 : 1)
      values.push_back({names[values.size()], output, is_complex});
  }
  return values;
}

Subject find_subject(std::span<const ExportedFunction> functions, const std::string& name) {
  const bool is_function =
      std::any_of(functions.begin(), functions.end(),
                  [&](const ExportedFunction& function) { return function.name == name; });
  for (const ExportedFunction& function : functions) {
    if (is_function || function.native == nullptr)
      continue;
    for (const Quantity& value : values_of(function)) {
      if (value.name == name)
        return {.name = name, .native = function.native, .values = {value}};
      if (value.is_complex && (name == value.name + "_re" || name == value.name + "_im"))
        return {.name = name,
                .native = function.native,
                .values = {{name, value.output + name.ends_with("_im"), false}}};
    }
  }
  const ExportedFunction& function = find_function(functions, name);
  return {.name = name, .native = &native_form(function), .values = values_of(function)};
}

void bind_parameters(Subject& subject, Settings& settings) {
  for (const Port& port : std::span(subject.native->parameters, subject.native->parameter_count)) {
    const std::vector<std::string> names = scalar_names(port.name, port);
    const std::vector<std::optional<std::string>> values = settings.take_for(port);
    for (std::size_t index = 0; index < names.size(); ++index) {
      if (!values[index] && port.element == Element::Boolean)
        throw UsageError(quoted(names[index]) + " is a boolean; give --set " + names[index] +
                         "=True or False");
      if (!values[index])
        subject.variables.push_back({names[index], port.name, subject.inputs.size(), port.element});
      subject.inputs.push_back(values[index] ? read_setting(names[index], *values[index], port.element) : 0);
    }
  }
}

std::vector<std::string> chosen_names(std::span<const ExportedFunction> functions, const Options& options) {
  if (!options.functions.empty())
    return options.functions;
  std::vector<std::string> names;
  for (const ExportedFunction& function : functions) {
    if (function.name == default_function)
      return {function.name};
    names.push_back(function.name);
  }
  if (names.size() != 1)
    throw UsageError(names.empty() ? "the program exports no function"
                                   : "name the function to draw, or export one named `plot`; there are " +
                                         listed(names));
  return names;
}

} // namespace

std::vector<Subject> choose_subjects(std::span<const ExportedFunction> functions, const Options& options) {
  Settings settings(options.settings);
  std::vector<Subject> subjects;
  for (const std::string& name : chosen_names(functions, options))
    bind_parameters(subjects.emplace_back(find_subject(functions, name)), settings);
  settings.check_all_taken();
  for (const Subject& subject : subjects) {
    std::vector<std::string> names;
    names.reserve(subject.variables.size());
    for (const Variable& variable : subject.variables)
      names.push_back(variable.name);
    if (names.size() > 2)
      throw UsageError("a plot has one or two real parameters or one complex, but " + quoted(subject.name) +
                       " has " + listed(names) + "; fix the others, as in --set " +
                       subject.variables.back().parameter + "=VALUE");
  }
  return subjects;
}

std::string title_of(std::span<const Subject> subjects, const Options& options) {
  std::string title;
  if (subjects.size() == 1 && !subjects[0].variables.empty()) {
    const std::vector<Variable>& variables = subjects[0].variables;
    const std::string second = variables.size() == 2 ? ", " + variables[1].name : "";
    title = subjects[0].name + "(" +
            (subjects[0].has_complex_variable() ? variables[0].parameter : variables[0].name + second) + ")";
  }
  for (const Assignment& setting : options.settings)
    title += (title.empty() ? "" : ",  ") + setting.name + " = " + setting.value;
  return options.title.value_or(title);
}

Probe::Probe(const Subject& subject, std::size_t output)
    : subject_(subject), output_(output), inputs_(subject.inputs),
      outputs_(Kernel(*subject.native, Simd::None).output_count()) {}

double Probe::operator()(Place place) {
  for (std::size_t index = 0; index < subject_.variables.size(); ++index)
    inputs_[subject_.variables[index].input] = within_domain(subject_.variables[index], place[index]);
  subject_.native->point(inputs_.data(), outputs_.data());
  return outputs_[output_];
}

} // namespace flx::plot
