#include "runtime/value/resolved.hpp"

#include "runtime/value/clauses.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/substitute.hpp"

#include <algorithm>

namespace flx {

Value resolved(const Value& result, Values symbols, Values arguments) {
  return guarded([&] {
    std::vector<Expr> from;
    std::vector<Expr> to;
    for (std::size_t index = 0; index < symbols.size(); ++index) {
      const std::vector<Expr> names = scalars_of(symbols[index]);
      const std::vector<Expr> values = scalars_of(plain(arguments[index]));
      if (names.size() != values.size())
        throw_undefined("This was worked out for " + describe(symbols[index]) + ", not for " +
                        describe(arguments[index]) + "; declare the parameter's domain.");
      from.insert(from.end(), names.begin(), names.end());
      to.insert(to.end(), values.begin(), values.end());
    }
    return substitute(result, from, to);
  });
}

Value local_function(List<const char*> parameters, Values domains, const Body& result) {
  std::vector<Value> row(domains.begin(), domains.end());
  row.push_back(no_domain());
  const Value declared = matrix_literal(static_cast<int>(row.size()), row);
  return with_clause("the function", 0, {parameters, [declared](Values) { return declared; }, {}, result});
}

} // namespace flx
