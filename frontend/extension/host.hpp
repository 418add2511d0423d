#pragma once

// The compiler's side of <fluxion/extension_abi.h>.

#include "frontend/extension/native_context.hpp"
#include "frontend/fluxion/syntax.hpp"

/// A tree, or else a value.
struct fluxion_handle {
  flx::Value value;
  const flx::frontend::fluxion::Syntax* syntax = nullptr;
  std::optional<std::vector<fluxion_handle>> parts; ///< Found when the first is asked for.
};

namespace flx::frontend {

class MacroCall;

// A limit or an interrupt cannot unwind through an extension: these throw it when the extension returns.

void run_definition(NativeContext& context, const fluxion_extension& extension);
/// Nothing if the extension gave null. `macro` is the call being expanded, if the member is a macro.
std::optional<fluxion_handle> run_callback(const NativeMember& member, std::vector<fluxion_handle>& arguments,
                                           MacroCall* macro = nullptr);

/// Says why an extension's formula is not one.
std::string unreadable(const std::string& code, Diagnostics& diagnostics, const SourceMap& sources);

} // namespace flx::frontend
