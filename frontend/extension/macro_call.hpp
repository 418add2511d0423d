#pragma once

#include "frontend/extension/host.hpp"
#include "frontend/tree/reading.hpp"

namespace flx::frontend {

/// What a macro may do with the syntax of the file that calls it.
class MacroCall {
public:
  using Syntax = fluxion::Syntax;

  /// `home` is the module that the macro is a member of.
  MacroCall(const Reading& reading, fluxion::FileSyntax& file, const NativeMember& macro, const Module& home,
            Span span)
      : reading_(reading), file_(file), macro_(macro), home_(home), span_(span) {}

  std::string text_of(const Syntax& tree) const;
  std::string head_of(const Syntax& tree) const;
  /// A chain such as `a + b - c` has two: `a + b` and `c`.
  std::vector<const Syntax*> parts_of(const Syntax& tree);
  /// The handle's tree, or a leaf for its value.
  const Syntax* tree_of(const fluxion_handle& handle);
  /// Throws ExtensionError.
  const Syntax* expand(const std::string& code, const std::vector<const Syntax*>& parts);

private:
  const Syntax* graft(const Syntax& pattern, const std::vector<const Syntax*>& parts);
  std::string meaning_of(const std::string& name);
  const Syntax* run_of(const Syntax& chain, std::size_t first, std::size_t last);

  const Reading& reading_;
  fluxion::FileSyntax& file_;
  const NativeMember& macro_;
  const Module& home_;
  Span span_;
};

/// Replaces each call of a macro with its expansion, outer calls first.
void expand_macros(const Reading& reading, fluxion::FileSyntax& file);

/// Whether a module's name is one that an expansion added. No program can write these.
inline bool is_macro_name(std::string_view name) { return name.find("::") != std::string_view::npos; }

} // namespace flx::frontend
