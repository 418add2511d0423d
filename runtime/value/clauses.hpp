#pragma once

#include "runtime/value/definitions.hpp"

namespace flx {

/// The function `name` with one more clause. It starts anew unless `earlier` is a function of that name
/// that was defined by clauses.
Value with_clause(const char* name, const Value& earlier, const Clause& clause);

/// In place of a domain: like none, except that it takes imaginary numbers too.
Value any_number();

/// An argument as its parameter's domain takes it: a row is stood up for a column. Throws if it is outside.
Value admit(const char* parameter, const Value& domain, const Value& argument);

} // namespace flx
