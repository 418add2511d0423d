#pragma once

// A context that C++ provides through <fluxion/extension.hpp>.

#include "frontend/evaluate/evaluator.hpp"
#include "include/fluxion/extension_abi.h"
#include "runtime/support/math_error.hpp"
#include "runtime/value/builtin.hpp"

namespace flx::frontend {

class NativeContext;

struct NativeMember : Builtin {
  NativeContext* context = nullptr;
  fluxion_role role = FLUXION_CONSTANT;
  std::string short_name;
  std::string full_name;
  std::string signature; ///< `Context::name(x, y)`
  std::string comment;   ///< Empty if it is private.
  std::string code;
  std::vector<std::string> derivatives;
  fluxion_callback callback = nullptr;
  void* data = nullptr;
  Value value;
};

/// An extension that cannot be loaded, or Fluxion from one that cannot be read.
class ExtensionError : public MathError {
public:
  explicit ExtensionError(const std::string& reason) : MathError(ErrorKind::Undefined, reason) {}
};

/// Formulas point into a context, so it is never unloaded.
class NativeContext {
public:
  /// `primitives` are built-ins that only this context's formulas can name. Throws ExtensionError.
  static NativeContext& make(const std::string& name, const fluxion_extension& extension,
                             List<Builtin> primitives = {});
  /// The context of a shared library, loaded once.
  static NativeContext& open(const std::string& name, const std::string& path);

  /// Gives a module the members.
  void declare_in(Program& program, Module& module) const;
  /// A primitive or a built-in.
  std::optional<Value> find_outer(std::string_view name) const;
  /// Of a formula in `$0`, `$1`, ...; may throw what `guarded` catches.
  Value evaluate(const std::string& code, Values values);

  void define(const fluxion_member& declared);

private:
  NativeContext(std::string name, List<Builtin> primitives);
  void define_real_function(NativeMember& member, const fluxion_member& declared);
  void define_derivatives(NativeMember& member);
  const Statement& compiled(const std::string& code, std::size_t count);

  std::string name_;
  List<Builtin> primitives_;
  std::deque<NativeMember> members_;
  Program formulas_; ///< Those that `evaluate` was given.
  Evaluator evaluator_{formulas_};
  std::map<std::string, const Statement*> compiled_;
};

/// Declares a name that has a fixed value and no definition in any file.
GlobalName& declare_native(Program& program, Module& module, std::string_view name, const Value& value);
inline bool is_native(const GlobalName& global) {
  return global.builtin && global.span.begin == 0 && global.definitions.empty();
}
/// Null for any other name.
const NativeMember* native_member(const GlobalName& global);

/// The name that stands for `$index`.
std::string placeholder(std::size_t index);
/// The code with those names in it. Throws ExtensionError for an index of `count` or more.
std::string with_placeholders(std::string_view code, std::size_t count);

} // namespace flx::frontend
