#include "runtime/program/batch/calls.hpp"

#include "runtime/program/batch/read/names.hpp"
#include "runtime/program/bulk/constants.hpp"
#include "runtime/program/bulk/scalars.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/objects.hpp"

#include <algorithm>
#include <charconv>

namespace flx::batch {
namespace {

using namespace bulk;

constexpr std::size_t max_calls = 64;

bool are_alike(const Port& left, const Port& right) {
  return std::string_view(left.name) == right.name && left.element == right.element &&
         left.rows == right.rows && left.columns == right.columns && left.is_matrix == right.is_matrix;
}

std::vector<std::string> chosen_names(std::span<const ExportedFunction> exported, const Options& options) {
  if (options.functions.size() > max_calls)
    throw UsageError("--batch runs at most " + counted(max_calls, "function") + " in one pass");
  if (!options.functions.empty())
    return options.functions;
  std::vector<std::string> names;
  for (const ExportedFunction& function : exported)
    names.push_back(function.name);
  if (names.size() != 1)
    throw UsageError(names.empty() ? "the program exports no function"
                                   : "name the function to call; there are " + listed(names));
  return names;
}

} // namespace

Calls::Calls(std::span<const ExportedFunction> exported, const Options& options) {
  for (const std::string& name : chosen_names(exported, options)) {
    if (std::any_of(calls.begin(), calls.end(),
                    [&](const Call& call) { return call.function->name == name; }))
      throw UsageError(quoted(name) + " is named twice");
    add_call(find_function(exported, name), options.is_exact);
  }
  apply_settings(options);
  for (const Assignment& mapping : options.mappings)
    apply_mapping(mapping);
}

std::vector<Port> Calls::exact_parameters(const Value& function) {
  std::vector<Port> ports;
  for (const Parameter& parameter : function.as<Callable>().parameters()) {
    parameter_names_.push_back(std::make_shared<const std::string>(parameter.name));
    Port& port = ports.emplace_back(Port{parameter_names_.back()->c_str(), Element::Real, 1, 1, false});
    if (const Value shape = guarded([&] { return stand_in(parameter, Naming::Plain); }); shape.is_matrix())
      port = {port.name, Element::Real, static_cast<int>(shape.as<Matrix>().rows),
              static_cast<int>(shape.as<Matrix>().columns), true};
  }
  return ports;
}

void Calls::add_call(const ExportedFunction& function, bool is_exact) {
  Call call{.function = &function, .first_output = outputs.size()};
  if (is_exact) {
    const std::optional<Value> callable = as_function(*function.exact);
    if (!callable)
      throw UsageError(quoted(function.name) + " is not a function");
    call.exact = *callable;
  }
  std::vector<Port> parameters;
  if (is_exact && function.native == nullptr) {
    parameters = exact_parameters(call.exact);
    outputs.push_back({function.name});
  } else {
    const NativeFunction& native = native_form(function);
    parameters.assign(native.parameters, native.parameters + native.parameter_count);
    for (std::string& name : result_names(function, !is_exact))
      outputs.push_back({std::move(name)});
    std::size_t output = call.first_output;
    for (const Port& port : std::span(native.results, is_exact ? 0 : native.result_count))
      for (int scalar = 0; scalar < port.scalars(); ++scalar)
        outputs[output++].element = port.element;
  }
  call.output_count = outputs.size() - call.first_output;
  for (const Port& port : parameters) {
    call.arguments.push_back(argument_for(port));
    arguments[call.arguments.back()].users |= CallSet{1} << calls.size();
  }
  calls.push_back(std::move(call));
}

std::size_t Calls::argument_for(const Port& port) {
  for (std::size_t index = 0; index < arguments.size(); ++index)
    if (are_alike(arguments[index].port, port))
      return index;
  arguments.push_back({port, slots.size()});
  for (std::string& name : scalar_names(port.name, port))
    slots.push_back({std::move(name), port.element});
  return arguments.size() - 1;
}

void Calls::apply_settings(const Options& options) {
  Settings settings(options.settings);
  for (const Argument& argument : arguments) {
    std::size_t slot = argument.first_slot;
    for (std::optional<std::string>& value : settings.take_for(argument.port))
      slots[slot++].setting = std::move(value);
  }
  settings.check_all_taken();
  for (Slot& slot : slots) {
    if (slot.setting && options.is_exact)
      slot.exact_value = read_exact_constant(*slot.setting, "--set " + slot.name);
    else if (slot.setting)
      slot.value = read_setting(slot.name, *slot.setting, slot.element);
  }
}

void Calls::apply_mapping(const Assignment& mapping) {
  bool is_used = false;
  std::vector<std::string> names;
  for (Slot& slot : slots) {
    names.push_back(slot.name);
    if (slot.name != mapping.name)
      continue;
    if (slot.setting)
      throw UsageError(quoted(slot.name) + " has both --set and --map");
    slot.mapping = mapping.value;
    is_used = true;
  }
  for (Argument& argument : arguments) {
    if (argument.is_compound() && argument.port.name == mapping.name) {
      argument.mapping = mapping.value;
      is_used = true;
    }
  }
  if (!is_used)
    throw UsageError("--map takes PARAMETER=COLUMN, but " + quoted(mapping.name) +
                     " is not a parameter; there are " + listed(names));
}

std::vector<std::optional<std::size_t>> Calls::positions() const {
  std::vector<std::optional<std::size_t>> positions(slots.size());
  for (const Argument& argument : arguments)
    for (std::size_t slot = argument.first_slot; slot < argument.first_slot + argument.port.scalars(); ++slot)
      if (const auto& mapping = slots[slot].mapping ? slots[slot].mapping : argument.mapping)
        positions[slot] = column_by_number(*mapping);
  const std::vector<std::optional<std::size_t>> mapped = positions;
  std::size_t column = 0;
  for (auto slot = slots.begin(); slot != slots.end(); ++slot) {
    std::optional<std::size_t>& position = positions[slot - slots.begin()];
    if (position || slot->setting)
      continue;
    while (std::find(mapped.begin(), mapped.end(), column) != mapped.end())
      ++column;
    const auto namesake =
        std::find_if(slots.begin(), slot, [&](const Slot& other) { return other.name == slot->name; });
    position = namesake == slot ? column++ : positions[namesake - slots.begin()];
  }
  return positions;
}

Wanted Calls::wanted() const {
  Wanted wanted;
  for (const Slot& slot : slots)
    wanted.names.push_back(folded_name(slot.mapping.value_or(slot.name)));
  for (const Argument& argument : arguments)
    if (argument.is_compound())
      wanted.names.push_back(folded_name(argument.mapping.value_or(argument.port.name)));
  // A number in --map is a position: a row of data that happens to hold it is no header.
  std::erase_if(wanted.names, [](const std::string& name) { return column_by_number(name).has_value(); });
  for (const std::optional<std::size_t>& position : positions())
    if (position)
      wanted.positions.push_back(*position);
  return wanted;
}

std::optional<std::size_t> column_by_number(std::string_view text) {
  std::size_t number = 0;
  if (std::from_chars(text.begin(), text.end(), number).ptr != text.end() || number == 0)
    return std::nullopt;
  return number - 1;
}

} // namespace flx::batch
