#include "frontend/extension/host.hpp"

#include "frontend/extension/macro_call.hpp"
#include "runtime/expr/function.hpp"
#include "runtime/print/latex_prose.hpp"
#include "runtime/print/layout.hpp"
#include "runtime/print/value.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/doubles.hpp"
#include "runtime/value/objects.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

namespace flx::frontend {
namespace {

/// One entry into an extension.
class Activation {
public:
  Activation(NativeContext& owner, MacroCall* call) : context(owner), macro(call) { current = this; }
  ~Activation() { current = enclosing_; }
  Activation(const Activation&) = delete;
  Activation& operator=(const Activation&) = delete;

  void rethrow() const {
    if (pending)
      std::rethrow_exception(pending);
  }

  static inline Activation* current = nullptr;
  NativeContext& context;
  MacroCall* macro;
  std::exception_ptr pending;

private:
  Activation* enclosing_ = current;
};

MacroCall& macro_call() {
  if (Activation::current->macro == nullptr)
    throw ExtensionError("Only a macro has syntax trees.");
  return *Activation::current->macro;
}

/// Runs what an extension asks for. After a limit or an interrupt it gets nothing but errors.
fluxion_handle* answer(FunctionRef<fluxion_handle()> compute) noexcept {
  Activation* activation = Activation::current;
  if (activation != nullptr && !activation->pending) {
    try {
      fluxion_handle result;
      result.value = guarded([&] { return (result = compute()).value; });
      return new fluxion_handle(std::move(result));
    } catch (...) {
      activation->pending = std::current_exception();
    }
  }
  // NOLINTNEXTLINE(bugprone-unhandled-exception-at-new): nothing can be thrown through a C interface.
  return new fluxion_handle{make_error(ErrorKind::Undefined, "The computation was stopped.")};
}

void refuse(fluxion_context* /*context*/, const char* reason) {
  if (!Activation::current->pending)
    Activation::current->pending = std::make_exception_ptr(ExtensionError(reason));
}

void define(fluxion_context* context, const fluxion_member* member) {
  const std::unique_ptr<fluxion_handle> outcome(answer([&] {
    Activation::current->context.define(*member);
    return fluxion_handle();
  }));
  if (outcome->value.is_error())
    refuse(context, outcome->value.as<Error>().reason.c_str());
}

Value make_value(fluxion_kind kind, const std::string& text, const std::string& latex) {
  if (kind == FLUXION_ERROR)
    return make_error(ErrorKind::Undefined, text);
  if (kind == FLUXION_TEXT)
    return make_text(text, latex.empty() ? latex_prose(text) : latex);
  if (kind == FLUXION_SYMBOL && !text.empty())
    return symbol(text);
  if (const auto number = kind == FLUXION_NUMBER ? Rational::parse(text) : std::nullopt)
    return Expr(*number);
  throw ExtensionError("The extension gave `" + text + "` for a number or a name.");
}

fluxion_handle* make(fluxion_kind kind, const char* text, const char* latex) {
  return answer([&] { return fluxion_handle{make_value(kind, text, latex)}; });
}

fluxion_handle* evaluate(const char* code, fluxion_handle* const* handles, std::size_t count) {
  return answer([&] {
    std::vector<Value> values;
    for (const fluxion_handle* handle : List<fluxion_handle*>(handles, handles + count))
      values.push_back(handle->syntax == nullptr ? handle->value
                                                 : throw ExtensionError("A tree has no value yet."));
    return fluxion_handle{Activation::current->context.evaluate(code, values)};
  });
}

fluxion_handle* expand(const char* code, fluxion_handle* const* handles, std::size_t count) {
  return answer([&] {
    std::vector<const fluxion::Syntax*> parts;
    for (const fluxion_handle* handle : List<fluxion_handle*>(handles, handles + count))
      parts.push_back(macro_call().tree_of(*handle));
    return fluxion_handle{0, macro_call().expand(code, parts)};
  });
}

fluxion_kind kind_of(const fluxion_handle* handle) {
  if (handle->syntax != nullptr)
    return FLUXION_SYNTAX;
  switch (handle->value.kind()) {
  case ValueKind::Scalar:
    if (handle->value.formula().is_number())
      return FLUXION_NUMBER;
    return handle->value.formula().is_symbol() ? FLUXION_SYMBOL : FLUXION_FORMULA;
  case ValueKind::Cardinal:
    return FLUXION_FORMULA;
  case ValueKind::Boolean:
    return FLUXION_BOOLEAN;
  case ValueKind::Matrix:
    return FLUXION_MATRIX;
  case ValueKind::Set:
    return FLUXION_SET;
  case ValueKind::Sequence:
    return FLUXION_SEQUENCE;
  case ValueKind::Function:
    return FLUXION_FUNCTION;
  case ValueKind::Text:
    return FLUXION_TEXT;
  case ValueKind::Error:
    break;
  }
  return FLUXION_ERROR;
}

std::string head_of(const Value& value) {
  if (value.is_matrix() || value.is_collection())
    return value.is_matrix() ? "[]" : (value.is_set() ? "{}" : "seq");
  const Expr formula = value.has_formula() ? value.formula() : 0;
  if (formula.is_call())
    return formula.function().name;
  if (formula.is_sum() || formula.is_product())
    return formula.is_sum() ? "+" : "*";
  return formula.is_power() ? "^" : "";
}

/// In the order in which they print.
std::vector<Expr> operands_of(const Expr& formula) {
  if (formula.is_sum())
    return shown_terms(formula, false);
  std::vector<Expr> operands(formula.operands().begin(), formula.operands().end());
  if (formula.is_product()) {
    const std::vector<Expr> above = shown_fraction(formula.without_coefficient()).above;
    const auto place = [&](const Expr& factor) {
      return factor.is_number() ? -1 : std::find(above.begin(), above.end(), factor) - above.begin();
    };
    std::stable_sort(operands.begin(), operands.end(),
                     [&](const Expr& a, const Expr& b) { return place(a) < place(b); });
  }
  return operands;
}

std::vector<fluxion_handle> parts_of(const fluxion_handle& handle) {
  std::vector<fluxion_handle> parts;
  const Value& value = handle.value;
  if (handle.syntax != nullptr) {
    for (const fluxion::Syntax* part : macro_call().parts_of(*handle.syntax))
      parts.push_back({0, part});
  } else if (value.has_formula()) {
    for (const Expr& operand : operands_of(value.formula()))
      parts.push_back({operand});
  } else if (value.is_matrix() || value.is_collection()) {
    const auto elements = value.is_matrix() ? value.as<Matrix>().cells : all_elements(value);
    if (!elements)
      throw_undefined("This needs a finite collection.");
    for (const Value& element : *elements)
      parts.push_back({element});
  }
  return parts;
}

fluxion_handle* part(fluxion_handle* handle, std::size_t index) {
  if (handle->parts && index >= handle->parts->size())
    return nullptr;
  std::unique_ptr<fluxion_handle> found(answer([&] {
    if (!handle->parts)
      handle->parts = parts_of(*handle);
    return index < handle->parts->size() ? (*handle->parts)[index] : fluxion_handle();
  }));
  return handle->parts && index >= handle->parts->size() ? nullptr : found.release();
}

std::string shown(const fluxion_handle& handle, fluxion_form form) {
  if (handle.syntax != nullptr)
    return form == FLUXION_AS_HEAD ? macro_call().head_of(*handle.syntax)
                                   : macro_call().text_of(*handle.syntax);
  if (form == FLUXION_AS_HEAD)
    return head_of(handle.value);
  return to_string(handle.value, form == FLUXION_AS_LATEX ? Format::Latex : Format::Text);
}

fluxion_handle* show(const fluxion_handle* handle, fluxion_form form) {
  return answer([&] { return fluxion_handle{make_text(shown(*handle, form), "")}; });
}

const char* read(const fluxion_handle* handle) {
  if (handle->value.is_error())
    return handle->value.as<Error>().reason.c_str();
  return handle->value.kind() == ValueKind::Text ? handle->value.as<Text>().text.c_str() : "";
}

double to_double(const fluxion_handle* handle) {
  double number = std::nan("");
  delete answer([&] {
    if (handle->syntax == nullptr && handle->value.is_scalar())
      number = nearest_double(handle->value.formula()).value_or(number);
    return fluxion_handle();
  });
  return number;
}

constexpr fluxion_host host{
    .version = FLUXION_EXTENSION_VERSION,
    .define = define,
    .refuse = refuse,
    .copy =
        [](const fluxion_handle* handle) {
          return new fluxion_handle{handle->value, handle->syntax};
        },
    .release = [](fluxion_handle* handle) { delete handle; },
    .make = make,
    .evaluate = evaluate,
    .expand = expand,
    .kind = kind_of,
    .show = show,
    .read = read,
    .part = part,
    .to_double = to_double,
};

} // namespace

void run_definition(NativeContext& context, const fluxion_extension& extension) {
  Activation activation(context, nullptr);
  extension.define(&host, reinterpret_cast<fluxion_context*>(&context));
  activation.rethrow();
}

std::optional<fluxion_handle> run_callback(const NativeMember& member, std::vector<fluxion_handle>& arguments,
                                           MacroCall* macro) {
  std::vector<fluxion_handle*> handles;
  handles.reserve(arguments.size());
  for (fluxion_handle& argument : arguments)
    handles.push_back(&argument);
  Activation activation(*member.context, macro);
  const std::unique_ptr<fluxion_handle> result(member.callback(member.data, handles.data(), handles.size()));
  activation.rethrow();
  return result ? std::optional(std::move(*result)) : std::nullopt;
}

std::string unreadable(const std::string& code, Diagnostics& diagnostics, const SourceMap& sources) {
  const std::string report = diagnostics.take_text(sources, false);
  const std::string_view label = "error: ";
  const std::size_t start = report.find(label);
  const std::string reason =
      start == std::string::npos ? "it is not one formula" : report.substr(start + label.size());
  return "The extension's formula `" + code + "` cannot be read: " + reason.substr(0, reason.find('\n')) +
         ".";
}

} // namespace flx::frontend
