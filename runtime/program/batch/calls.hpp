#pragma once

#include "runtime/program/batch/options.hpp"
#include "runtime/program/batch/read/layout.hpp"

#include <memory>

namespace flx::batch {

/// One bit a function.
using CallSet = std::uint64_t;

/// One number of a row's arguments.
struct Slot {
  std::string name;
  Element element;
  std::optional<std::string> setting; ///< From --set.
  std::optional<std::string> mapping; ///< From --map.
  double value = 0;                   ///< Of the setting.
  Value exact_value;                  ///< In its place, if the run is exact.
};

/// A parameter, shared by the functions that declare it alike.
struct Argument {
  Port port;
  std::size_t first_slot = 0;
  CallSet users = 0;
  std::optional<std::string> mapping; ///< A column that holds the whole vector or complex number.

  bool is_compound() const { return port.is_matrix || port.element == Element::Complex; }
};

struct Call {
  const bulk::ExportedFunction* function;
  std::vector<std::size_t> arguments;
  std::size_t first_output = 0;
  std::size_t output_count = 0;
  Value exact; ///< What --exact calls.
};

struct Output {
  std::string name;
  Element element = Element::Real;
};

/// What is computed for each row, whatever the table looks like.
struct Calls {
  Calls(std::span<const bulk::ExportedFunction> exported, const Options& options);

  Wanted wanted() const;
  /// The column that each slot reads when there is no header; none for those that --set gives.
  std::vector<std::optional<std::size_t>> positions() const;

  std::vector<Call> calls;
  std::vector<Argument> arguments;
  std::vector<Slot> slots;
  std::vector<Output> outputs;

private:
  void add_call(const bulk::ExportedFunction& function, bool is_exact);
  std::vector<Port> exact_parameters(const Value& function);
  std::size_t argument_for(const Port& port);
  void apply_settings(const Options& options);
  void apply_mapping(const bulk::Assignment& mapping);

  /// What the ports of functions without a numeric form point to.
  std::vector<std::shared_ptr<const std::string>> parameter_names_;
};

/// The index that a column's number, counted from 1, stands for.
std::optional<std::size_t> column_by_number(std::string_view text);

} // namespace flx::batch
