#include "runtime/value/call_memory.hpp"

#include "runtime/expr/ball.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/support/hash.hpp"
#include "runtime/support/line_memory.hpp"
#include "runtime/support/steps.hpp"
#include "runtime/value/definitions.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/open_variables.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

namespace flx {
namespace {

struct Entry {
  Value function;
  std::vector<Value> arguments;
  Value result;
  std::optional<Expr> domain;
  bool in_term = false;
  std::uint64_t surroundings = OpenVariables::fingerprint();
  std::vector<Expr> real_unknowns; ///< The domain is narrower inside an equation.
};

using Entries = std::unordered_map<std::uint64_t, Entry>;

/// Results that may hold balls are kept apart, to be forgotten with their attempt.
LineMemory<Entries>& entries(bool rounded) {
  static auto& tables = *new std::array<LineMemory<Entries>, 2>;
  return tables[rounded ? 1 : 0];
}

std::uint64_t hash_of(Values values, std::uint64_t hash) {
  surcharge(values.size() / 16);
  for (const Value& value : values) {
    // A large matrix that is handed on from call to call is not read each time.
    constexpr std::size_t most_cells = 1024;
    if (value.is_matrix() && value.as<Matrix>().cells.size() <= most_cells)
      hash = hash_of(value.as<Matrix>().cells, hash);
    else
      hash = mix_hash(hash, reinterpret_cast<std::uintptr_t>(&value.as<Counted>()));
  }
  return hash;
}

bool identical(Values a, Values b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const Value& x, const Value& y) {
    return x.is(y) || (x.is_matrix() && y.is_matrix() && x.as<Matrix>().has_shape_of(y.as<Matrix>()) &&
                       identical(x.as<Matrix>().cells, y.as<Matrix>().cells));
  });
}

} // namespace

void forget_calls() {
  for (const bool rounded : {false, true})
    if (!entries(rounded).read().empty())
      entries(rounded).write() = Entries();
}

Value remembered_call(const Callable& function, Values arguments, Deferred compute) {
  constexpr std::size_t most_entries = 100'000;
  Entry entry{Value(ValueKind::Function, &function)};
  entry.in_term = TermScope::is_open();
  entry.real_unknowns.assign(DomainRecord::real_unknowns().begin(), DomainRecord::real_unknowns().end());
  const std::uint64_t key =
      hash_of(arguments, hash_of({entry.function}, entry.surroundings + (entry.in_term ? 1 : 0)));
  for (const bool rounded : {false, true}) {
    const auto found = entries(rounded).read().find(key);
    if (found == entries(rounded).read().end())
      continue;
    const Entry& known = found->second;
    if (known.function.is(entry.function) && known.in_term == entry.in_term &&
        known.surroundings == entry.surroundings && known.real_unknowns == entry.real_unknowns &&
        identical(known.arguments, arguments) && (known.domain || !DomainRecord::is_open())) {
      if (known.domain)
        DomainRecord::require(*known.domain);
      return known.result;
    }
  }
  if (DomainRecord::is_open()) {
    const DomainRecord record;
    entry.result = compute();
    entry.domain = record.condition();
  } else {
    entry.result = compute();
  }
  if (entry.domain)
    DomainRecord::require(*entry.domain);
  surcharge(20);
  Entries& table = entries(Rounding::is_open()).write();
  // A table this full is out of the processor's caches.
  surcharge(table.size() / 2048);
  if (table.size() >= most_entries)
    table.clear();
  entry.arguments.assign(arguments.begin(), arguments.end());
  return table.insert_or_assign(key, std::move(entry)).first->second.result;
}

} // namespace flx
