#include "runtime/value/resolved.hpp"

#include "runtime/expr/functions.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/value/clauses.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/open_variables.hpp"
#include "runtime/value/substitute.hpp"

#include <algorithm>

namespace flx {

Value resolved(const Value& result, Values symbols, Values arguments, List<const char*> variables,
               std::size_t bounds) {
  return guarded([&] {
    std::vector<Expr> from;
    std::vector<Expr> to;
    std::size_t inside = 0;
    for (std::size_t index = 0; index < symbols.size(); ++index) {
      const std::vector<Expr> names = scalars_of(symbols[index]);
      const std::vector<Expr> values = scalars_of(plain(arguments[index]));
      if (names.size() != values.size())
        throw_undefined("This was worked out for " + describe(symbols[index]) + ", not for " +
                        describe(arguments[index]) + "; declare the parameter's domain.");
      from.insert(from.end(), names.begin(), names.end());
      to.insert(to.end(), values.begin(), values.end());
      inside = index + bounds < symbols.size() ? to.size() : inside;
    }
    for (const char* variable : variables)
      if (!OpenVariables::is_taken(symbol(variable)) &&
          std::any_of(to.begin(), to.begin() + static_cast<std::ptrdiff_t>(inside),
                      [&](const Expr& value) { return depends_on(value, symbol(variable)); }))
        throw_undefined("This was worked out when the program was compiled, for arguments that are free of " +
                        std::string(variable) + ".");
    return substitute(result, from, to);
  });
}

Value repeated(const Value& from, const Value& to, Deferred term_by_term, Deferred closed_form) {
  const Value span = to - from;
  if (!span.is_scalar() || (span.formula().is_number() && span.formula().number() < few_terms))
    return term_by_term();
  if (span.formula().is_infinite())
    return closed_form();
  const bool whole = !fn::in_integers(plain(from).formula()).is(Constant::False) &&
                     !fn::in_integers(plain(to).formula()).is(Constant::False);
  // The closed form may divide by zero where the terms do not, as a geometric sum's does at 1.
  const Value closed = closed_form();
  return whole && !closed.is_error() ? closed : term_by_term();
}

Value term_rule(const char* variable, const Value& data, const Body& term) {
  return rule(variable, [name = symbol(variable), data, term](Values index) {
    const auto holds_name = [&](const Value& value) {
      if (!value.is_matrix() && !value.is_collection())
        return value.has_formula() && depends_on(value.formula(), name);
      const std::vector<Expr> names = free_symbols(value);
      return std::find(names.begin(), names.end(), name) != names.end();
    };
    Value value = term(index);
    if (OpenVariables::is_taken(name) || !holds_name(value) || !data.is_matrix())
      return value;
    for (const Value& part : data.as<Matrix>().cells)
      if (!part.has_formula() && holds_name(part))
        return value;
    return substitute(value, {name}, {scalar_for("An index", index[0])});
  });
}

Value local_function(List<const char*> parameters, Values domains, const Body& result) {
  std::vector<Value> row(domains.begin(), domains.end());
  row.push_back(no_domain());
  const Value declared = matrix_literal(static_cast<int>(row.size()), row);
  return with_clause("the function", 0, {parameters, [declared](Values) { return declared; }, {}, result});
}

} // namespace flx
