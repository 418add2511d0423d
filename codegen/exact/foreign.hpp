#pragma once

#include "codegen/exact/tables.hpp"

namespace flx::exact {

/// Makes each extension's function that the tables have met again, from its C++ form and its derivatives.
/// It stands after the tables' declarations, and must be written before them.
std::string foreign_definitions(Tables& tables);

} // namespace flx::exact
