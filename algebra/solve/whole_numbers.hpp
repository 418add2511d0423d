#pragma once

// From real solutions to those in the integers.

#include "algebra/solve/solutions.hpp"
#include "algebra/solve/system.hpp"

namespace flx {

/// Each constant interval narrowed to its first and last integer, and each rational family to its integers.
Solutions toward_integers(const Solutions& solutions);

/// Where one free unknown must be whole and make polynomials in it whole, one family for each remainder that
/// does.
std::vector<SystemSolution> with_whole_parameters(const std::vector<SystemSolution>& solutions);

} // namespace flx
