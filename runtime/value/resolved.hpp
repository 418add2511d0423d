#pragma once

// What is left at run time of calls that compile-time algebra worked out.

#include "runtime/value/operators.hpp"

namespace flx {

/// The result, with the arguments in place of the symbols that stood for them. It does not hold, and is
/// Undefined, if an argument is a formula in one of the call's `variables`. The last few, the `bounds`, may
/// be.
Value resolved(const Value& result, Values symbols, Values arguments, List<const char*> variables = {},
               std::size_t bounds = 0);

/// A sum or a product: term by term if its bounds are near numbers, and otherwise by its closed form.
Value repeated(const Value& from, const Value& to, Deferred term_by_term, Deferred closed_form);

/// The rule of a sum's or a product's terms. A formula that was passed in may hold its variable, unless a
/// matrix or a collection in the row `data` does: the trace of `[k 1 | 1 k]` is `2*k`.
Value term_rule(const char* variable, const Value& data, const Body& term);

/// A function that has no name at the top of a program. A domain is `no_domain()` where there is none.
Value local_function(List<const char*> parameters, Values domains, const Body& result);

} // namespace flx
