#include "runtime/expr/functions/linked.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/complex_plane.hpp"
#include "runtime/expr/functions/definite.hpp"
#include "runtime/expr/functions/foreign.hpp"
#include "runtime/expr/functions/ranked_root.hpp"
#include "runtime/expr/functions/root_of.hpp"
#include "runtime/expr/pointwise.hpp"

namespace flx {

const Function* find_linked(std::string_view name) {
  using namespace fn;
  static constexpr const Function* unnamed[] = {&fn::abs,
                                                &conjugate,
                                                &factorial,
                                                &equal,
                                                &not_equal,
                                                &less,
                                                &less_equal,
                                                &all,
                                                &any,
                                                &negation,
                                                &choose,
                                                &undefined,
                                                &in_integers,
                                                &in_rationals,
                                                &in_reals,
                                                &derivative,
                                                &slope_at,
                                                &substitution,
                                                &summation,
                                                &multiplication,
                                                &plus_constant,
                                                &terms_in_order,
                                                &definite_integral,
                                                &root_of,
                                                &ranked_root,
                                                &root_count};
  for (const List<const Function*> group : {named(), complex_plane(), List<const Function*>(unnamed)})
    for (const Function* function : group)
      if (name == function->name)
        return function;
  return find_foreign(name);
}

} // namespace flx
