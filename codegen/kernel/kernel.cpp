#include "codegen/kernel/kernel.hpp"

#include "codegen/kernel/lower/exports.hpp"
#include "codegen/kernel/print/native.hpp"
#include "codegen/kernel/print/shared.hpp"
#include "frontend/tree/program.hpp"

namespace flx::kernel {
namespace {

struct Lowered {
  std::vector<Kernel> kernels;
  std::vector<const frontend::GlobalName*> names;
  std::vector<Omission> omissions;
};

enum class Exports : bool { All, Functions };

Lowered lower_exports(const frontend::Program& program, GlobalValues values, Exports wanted) {
  std::unordered_map<const frontend::Statement*, std::size_t> positions;
  for (const frontend::Statement& statement : program.statements)
    positions.emplace(&statement, positions.size());
  const auto runs_before = [&](const frontend::Statement& a, const frontend::Statement& b) {
    return positions.at(&a) < positions.at(&b);
  };
  Lowered lowered;
  for (const frontend::GlobalName* name : program.main().exports) {
    if (wanted == Exports::Functions && !values(*name).is_function())
      continue;
    try {
      lowered.kernels.push_back(lower_export(*name, {values, runs_before}));
      lowered.names.push_back(name);
    } catch (const NoNumericForm& failure) {
      lowered.omissions.push_back({name, failure.what()});
    }
  }
  return lowered;
}

/// Without its folder, so that the output does not depend on where it is made.
std::string file_name(const frontend::Program& program) {
  const std::string& path = program.main().path;
  return path.substr(path.rfind('/') + 1);
}

} // namespace

Header make_header(const frontend::Program& program, GlobalValues values, const std::string& name_space) {
  const Lowered lowered = lower_exports(program, values, Exports::All);
  return {print_header(lowered.kernels, name_space, file_name(program)).text, lowered.omissions};
}

SharedLibrary make_shared_library(const frontend::Program& program, GlobalValues values,
                                  const std::string& prefix) {
  const Lowered lowered = lower_exports(program, values, Exports::All);
  const std::string origin = file_name(program);
  const CInterface interface =
      print_c_interface(lowered.kernels, print_header(lowered.kernels, prefix, origin), origin);
  return {interface.source, interface.header, lowered.omissions};
}

NativeCode make_native_code(const frontend::Program& program, GlobalValues values) {
  const Lowered lowered = lower_exports(program, values, Exports::Functions);
  NativeCode code{print_native(lowered.kernels), {}, lowered.omissions};
  for (const frontend::GlobalName* name : lowered.names)
    code.functions.push_back({name, "native::function_" + std::to_string(code.functions.size())});
  return code;
}

} // namespace flx::kernel
