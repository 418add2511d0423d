#include "codegen/kernel/ir/build.hpp"
#include "codegen/kernel/passes/passes.hpp"

namespace flx::kernel {
namespace {

/// The regrouping passes are greedy, so each is kept only where it pays.
Nodes regroup(Nodes roots) {
  std::size_t cost = cost_of(roots);
  const auto keep_if_cheaper = [&](Nodes candidate) {
    const std::size_t candidate_cost = cost_of(candidate);
    if (candidate_cost < cost) {
      cost = candidate_cost;
      roots = std::move(candidate);
    }
  };
  const std::size_t size = reachable(roots).size();
  const int rounds = size > 20'000 ? 1 : 3;
  std::size_t before = 0;
  for (int round = 0; round < rounds && before != cost; ++round) {
    before = cost;
    keep_if_cheaper(pull_out_factors(roots));
    keep_if_cheaper(share_products(roots, Reach::UnsharedOperands));
    if (round == 0 && size < 3'000)
      keep_if_cheaper(share_products(roots, Reach::AllOperands));
    keep_if_cheaper(share_sums(roots));
  }
  return roots;
}

/// One test keeps all the others off the usual path.
Nodes branch_to_series(const Nodes& roots) {
  return rewrite(roots, [](Node node, const Nodes& x) {
    return node.is(Op::Mended) ? select(x[2], select(x[3], x[1], x[0]), x[0]) : Node();
  });
}

Nodes optimize_body(const Nodes& body) {
  Nodes roots = specialize_routines(merge_calls(branch_to_series(body)), optimize_body);
  for (const auto pass : {take_off_whole_turns, keep_whole_numbers_exact, recognize_idioms,
                          drop_needless_checks, use_horner_forms, expand_powers, share_reciprocals})
    roots = pass(roots);
  return pair_sines_and_cosines(put_late_operands_last(regroup(roots)));
}

/// What runs on series is too rare to be worth more than the passes that it needs.
Nodes prepare_body(const Nodes& body) {
  return expand_powers(
      keep_whole_numbers_exact(specialize_routines(merge_calls(branch_to_series(body)), prepare_body)));
}

} // namespace

Nodes optimize(const Nodes& roots) {
  Nodes optimized = optimize_body(roots);
  for (Routine* routine : called_routines(optimized))
    if (routine->is_function())
      routine->outputs =
          (routine->kind == Routine::Kind::Slopes ? prepare_body : optimize_body)(routine->outputs);
  return optimized;
}

} // namespace flx::kernel
