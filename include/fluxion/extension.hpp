// Provides a Fluxion context from C++17. An extension is a shared library that links nothing of fluxc:
//
//     static void define(fluxion::Context& context) {
//       context.constant("golden", "(1 + sqrt(5))/2", "The golden ratio.");
//     }
//     FLUXION_EXTENSION(define)
//
// Values and trees may be used only on the thread, and during the call, in which fluxc runs the extension.
#ifndef FLUXION_EXTENSION_HPP
#define FLUXION_EXTENSION_HPP

#include "extension_abi.h"

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace fluxion {
inline namespace v1 {

using Kind = fluxion_kind;

namespace detail {

inline const fluxion_host* host = nullptr;

class Handle {
public:
  explicit Handle(fluxion_handle* owned) : handle_(owned) {}
  Handle(const Handle& other) : handle_(host->copy(other.handle_)) {}
  Handle(Handle&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Handle& operator=(Handle other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Handle() { host->release(handle_); }

  fluxion_handle* get() const { return handle_; }

private:
  fluxion_handle* handle_;
};

/// Carries an error literal, or a request to stop, out of the extension.
struct Unwinding {
  Handle error;
};

inline Handle checked(fluxion_handle* owned) {
  Handle handle(owned);
  if (host->kind(owned) == FLUXION_ERROR)
    throw Unwinding{std::move(handle)};
  return handle;
}

/// What values and syntax trees have in common.
template <class Self> class Tree {
public:
  explicit Tree(Handle handle) : handle_(std::move(handle)) {}
  fluxion_handle* handle() const { return handle_.get(); }

  /// A value as it prints, or a tree as it was written.
  std::string text() const { return shown(FLUXION_AS_TEXT); }
  /// The operator or function at the top, such as "+", "^", "=" or "sin"; empty for a leaf.
  std::string head() const { return shown(FLUXION_AS_HEAD); }
  /// The operands, arguments, cells or elements.
  std::vector<Self> parts() const {
    std::vector<Self> all;
    while (fluxion_handle* part = host->part(handle(), all.size()))
      all.emplace_back(checked(part));
    return all;
  }

protected:
  std::string shown(fluxion_form form) const { return host->read(checked(host->show(handle(), form)).get()); }

private:
  Handle handle_;
};

template <class Items> std::vector<fluxion_handle*> handles_of(const Items& items) {
  std::vector<fluxion_handle*> handles;
  handles.reserve(items.size());
  for (const auto& item : items)
    handles.push_back(item.handle());
  return handles;
}

} // namespace detail

/// An immutable value of the language; never an error literal, as those unwind like exceptions.
class Value : public detail::Tree<Value> {
public:
  using Tree::Tree;
  Value(long long integer) : Value(number(std::to_string(integer))) {}

  /// From "12", "-1.5e3" or "2/3".
  static Value number(const std::string& digits) { return make(FLUXION_NUMBER, digits, ""); }
  /// The unbound name.
  static Value symbol(const std::string& name) { return make(FLUXION_SYMBOL, name, ""); }
  /// Lines to print, in both formats. Without LaTeX they are set as prose.
  static Value lines(const std::string& text, const std::string& latex = "") {
    return make(FLUXION_TEXT, text, latex);
  }

  Kind kind() const { return detail::host->kind(handle()); }
  std::string latex() const { return shown(FLUXION_AS_LATEX); }
  /// NaN unless it is a real constant.
  double to_double() const { return detail::host->to_double(handle()); }
  /// False for a condition that is open, too.
  bool is_true() const { return kind() == FLUXION_BOOLEAN && head().empty() && text() == "True"; }

private:
  static Value make(Kind kind, const std::string& text, const std::string& latex) {
    return Value(detail::checked(detail::host->make(kind, text.c_str(), latex.c_str())));
  }
};

/// A formula as it is written, before anything in it is computed.
class Syntax : public detail::Tree<Syntax> {
public:
  using Tree::Tree;
  /// A leaf that stands for the value.
  Syntax(const Value& value) : Tree(detail::Handle(detail::host->copy(value.handle()))) {}
};

using Values = std::vector<Value>;
using Syntaxes = std::vector<Syntax>;

/// Computes a Fluxion formula in which `$0`, `$1`, ... are the values and `$*` is all of them. Its names
/// mean the built-ins and this context's members, whatever the program has defined.
inline Value evaluate(const std::string& code, const Values& values = {}) {
  const auto handles = detail::handles_of(values);
  return Value(detail::checked(detail::host->evaluate(code.c_str(), handles.data(), handles.size())));
}

/// The tree of such a formula, with trees in place of `$0`, `$1`, ... and `$*`: what a macro returns.
inline Syntax expand(const std::string& code, const Syntaxes& parts = {}) {
  const auto handles = detail::handles_of(parts);
  return Syntax(detail::checked(detail::host->expand(code.c_str(), handles.data(), handles.size())));
}

/// A function of real numbers that can stand in formulas, be differentiated and be compiled.
struct RealFunction {
  /// One C++ expression in `$0`, `$1`, ... over <cmath>, for executables and headers.
  std::string cpp;
  /// The same function, for `approx` and comparisons. It must be right to a few units in the last place.
  double (*numeric)(const double* arguments) = nullptr;
  /// A Fluxion formula in `$0`, `$1`, ... for each parameter, or none at all.
  std::vector<std::string> derivatives;
  /// The exact value, where one is known. May be empty.
  std::function<std::optional<Value>(const Values&)> exact;
};

/// Takes an extension's members. `parameters` is a list such as "x, y", where "[y]" may be left out and
/// "..." is any number more. A member with no `help` is private. An exception from a function becomes
/// `Undefined`, and one from a macro a compile error, with its message.
class Context {
public:
  explicit Context(fluxion_context* context) : context_(context) {}

  void constant(const std::string& name, const std::string& code, const std::string& help) {
    define({FLUXION_CONSTANT, name.c_str(), "", help.c_str(), code.c_str(), {}, {}, {}, {}, {}});
  }

  /// Runs in the compiler: in an exported function it is given the parameters as symbols.
  void function(const std::string& name, const std::string& parameters, const std::string& help,
                std::function<Value(const Values&)> body) {
    define(with_body<Value>(FLUXION_VALUE_FUNCTION, name, parameters, help, std::move(body)));
  }

  void real_function(const std::string& name, const std::string& parameters, const std::string& help,
                     const RealFunction& function) {
    std::vector<const char*> derivatives;
    derivatives.reserve(function.derivatives.size());
    for (const std::string& derivative : function.derivatives)
      derivatives.push_back(derivative.c_str());
    fluxion_member member = with_body<Value>(FLUXION_REAL_FUNCTION, name, parameters, help, function.exact);
    member.code = function.cpp.c_str();
    member.numeric = function.numeric;
    member.derivatives = derivatives.data();
    member.derivative_count = derivatives.size();
    define(member);
  }

  /// Each call is replaced by the tree that `body` makes of its arguments' trees.
  void macro(const std::string& name, const std::string& parameters, const std::string& help,
             std::function<Syntax(const Syntaxes&)> body) {
    define(with_body<Syntax>(FLUXION_MACRO, name, parameters, help, std::move(body)));
  }

private:
  void define(const fluxion_member& member) { detail::host->define(context_, &member); }

  template <class Item, class Body>
  static fluxion_member with_body(fluxion_role role, const std::string& name, const std::string& parameters,
                                  const std::string& help, Body body) {
    fluxion_member member{role, name.c_str(), parameters.c_str(), help.c_str(), "", {}, {}, {}, {}, {}};
    if (body) {
      member.callback = run<Item, Body>;
      member.data = new Body(std::move(body)); // A context is never unloaded.
    }
    return member;
  }

  template <class Item, class Body>
  static fluxion_handle* run(void* body, fluxion_handle* const* handles, size_t count) noexcept {
    const fluxion_host& host = *detail::host;
    try {
      std::vector<Item> arguments;
      arguments.reserve(count);
      for (size_t index = 0; index < count; ++index)
        arguments.emplace_back(detail::Handle(host.copy(handles[index])));
      const std::optional<Item> result = (*static_cast<Body*>(body))(arguments);
      return result ? host.copy(result->handle()) : nullptr;
    } catch (const detail::Unwinding& unwinding) {
      return host.copy(unwinding.error.get());
    } catch (const std::exception& failure) {
      return host.make(FLUXION_ERROR, failure.what(), "");
    } catch (...) {
      return host.make(FLUXION_ERROR, "The extension failed.", "");
    }
  }

  fluxion_context* context_;
};

/// What fluxc is given for a function that defines a context.
template <void (*Define)(Context&)> constexpr fluxion_extension extension() {
  return {FLUXION_EXTENSION_VERSION, [](const fluxion_host* host, fluxion_context* handle) noexcept {
            detail::host = host;
            try {
              Context context(handle);
              Define(context);
            } catch (const detail::Unwinding& unwinding) {
              host->refuse(handle, host->read(unwinding.error.get()));
            } catch (const std::exception& failure) {
              host->refuse(handle, failure.what());
            } catch (...) {
              host->refuse(handle, "it threw an exception");
            }
          }};
}

} // namespace v1
} // namespace fluxion

/// Written once in a shared library, outside any namespace.
#define FLUXION_EXTENSION(define)                                                                            \
  extern "C" __attribute__((visibility("default"))) const fluxion_extension fluxion_extension_entry =        \
      fluxion::extension<define>();

#endif
