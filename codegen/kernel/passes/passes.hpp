#pragma once

// Each pass takes the outputs of a body and gives cheaper or more accurate ones. None expands or cancels
// what an author wrote, and none reorders a written sum that could cancel, Horner's form apart.

#include "codegen/kernel/ir/traverse.hpp"

namespace flx::kernel {

/// All passes, on the roots and on the routines that they call. Nothing can be differentiated after it.
Nodes optimize(const Nodes& roots);

/// Reads a value from the call that computes its derivatives too.
Nodes merge_calls(const Nodes& roots);
/// Fits each loop, integral and root to its call: constants move in, unused state goes, and work that does
/// not change moves out. `optimize_body` is applied to what is left.
Nodes specialize_routines(const Nodes& roots, Nodes (*optimize_body)(const Nodes&));
/// Reduces the `n` of `cos(pi*n/3)` by its period.
Nodes take_off_whole_turns(const Nodes& roots);
/// Makes remainders, floors, comparisons and differences of whole numbers exact or NaN.
Nodes keep_whole_numbers_exact(const Nodes& roots);
/// expm1, log1p, erfc, and squared moduli.
Nodes recognize_idioms(const Nodes& roots);
/// Tests for a NaN that would spread to the result anyway.
Nodes drop_needless_checks(const Nodes& roots);
Nodes use_horner_forms(const Nodes& roots);
Nodes expand_powers(const Nodes& roots);
Nodes share_reciprocals(const Nodes& roots);
Nodes pull_out_factors(const Nodes& roots);

enum class Reach : bool { UnsharedOperands, AllOperands };
Nodes share_products(const Nodes& roots, Reach reach);
Nodes share_sums(const Nodes& roots);
/// Shortens the longest chain of dependent operations, with no more operations.
Nodes put_late_operands_last(const Nodes& roots);
Nodes pair_sines_and_cosines(const Nodes& roots);

} // namespace flx::kernel
