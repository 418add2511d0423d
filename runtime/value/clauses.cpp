#include "runtime/value/clauses.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions/repeated.hpp"
#include "runtime/print/value.hpp"
#include "runtime/value/branches.hpp"
#include "runtime/value/call_memory.hpp"
#include "runtime/value/callable.hpp"
#include "runtime/value/collections/collection.hpp"
#include "runtime/value/collections/product.hpp"
#include "runtime/value/domain_record.hpp"
#include "runtime/value/matrix.hpp"
#include "runtime/value/unevaluated.hpp"

#include <deque>
#include <memory>

namespace flx {
namespace {

struct StoredClause {
  std::vector<std::string> parameters;
  Body domains;
  Body condition;
  Body result;
};

/// Recursion under conditions that symbols leave open would not end. It is given up, and the outermost
/// call stays as it is written.
struct EndlessRecursion {
  const Callable* function;
};

class ClauseFunction final : public Callable {
public:
  /// Each version of a function shares its clauses with the later ones.
  ClauseFunction(const char* name, std::shared_ptr<std::deque<StoredClause>> clauses)
      : Callable(name), clauses_(std::move(clauses)), count_(clauses_->size()) {}

  std::shared_ptr<std::deque<StoredClause>> clauses_to_extend() const {
    return clauses_->size() == count_
               ? clauses_
               : std::make_shared<std::deque<StoredClause>>(clauses_->begin(), clauses_->begin() + count_);
  }

  Arity arity() const override { return {clause(0).parameters.size(), clause(0).parameters.size()}; }

  std::vector<Parameter> parameters() const override {
    std::vector<Parameter> parameters(arity().least);
    for (std::size_t position = 0; position < parameters.size(); ++position) {
      Parameter& parameter = parameters[position];
      bool restricted = true;
      for (std::size_t index = 0; index < count_; ++index) {
        if (parameter.name.empty())
          parameter.name = clause(index).parameters[position];
        const Value domain = domain_in(domains_of(clause(index)), position);
        if (domain.is_set())
          parameter.domain =
              parameter.domain && !parameter.domain->is(domain) && !member_shape(domain)->is_matrix()
                  ? set_union(*parameter.domain, domain)
                  : domain;
        restricted &= domain.is_set() || clause(index).parameters[position].empty();
      }
      if (!restricted && parameter.domain && !member_shape(*parameter.domain)->is_matrix())
        parameter.domain.reset();
      if (parameter.name.empty())
        parameter.name = parameters.size() == 1 ? "x" : "x" + std::to_string(position);
    }
    return parameters;
  }

  Value invoke(Values arguments) const override {
    return remembered_call(*this, arguments, [&] { return invoke_guarding_recursion(arguments); });
  }

private:
  const StoredClause& clause(std::size_t index) const { return (*clauses_)[index]; }

  static Value domains_of(const StoredClause& clause) {
    return clause.domains ? checked(clause.domains({})) : no_domain();
  }
  static Value domain_in(const Value& domains, std::size_t position) {
    return domains.is_matrix() ? domains.as<Matrix>().cells[position] : domains;
  }

  Value invoke_guarding_recursion(Values arguments) const {
    constexpr std::size_t most_open_conditions = 48;
    if (outermost_depth_) {
      if (open_condition_depth() > *outermost_depth_ + most_open_conditions)
        throw EndlessRecursion{this};
      return try_clauses(0, arguments);
    }
    outermost_depth_ = open_condition_depth();
    try {
      Value result = try_clauses(0, arguments);
      outermost_depth_.reset();
      return result;
    } catch (const EndlessRecursion& endless) {
      outermost_depth_.reset();
      if (endless.function != this)
        throw;
    } catch (...) {
      outermost_depth_.reset();
      throw;
    }
    return as_written(arguments);
  }

  Value as_written(Values arguments) const {
    std::vector<Value> operands{Value(ValueKind::Function, this)};
    std::string pattern = "$0(";
    for (const Value& argument : arguments) {
      pattern += (operands.size() > 1 ? ", $" : "$") + std::to_string(operands.size());
      operands.push_back(argument);
    }
    return unevaluated(pattern + ")", operands, ValueKind::Scalar,
                       [](Values given) { return call(given[0], given.drop(1)); });
  }

  Value try_clauses(std::size_t first, Values given) const {
    std::optional<Value> refusal;
    std::vector<Value> arguments(given.size());
    for (std::size_t index = first; index < count_; ++index) {
      const StoredClause& current = clause(index);
      const Value domains = domains_of(current);
      const bool last = index + 1 == count_;
      Value applies = last ? admit_all(current, domains, given, arguments)
                           : admit_if_inside(current, domains, given, arguments);
      if (applies.is_error()) {
        refusal = refusal.value_or(applies);
        continue;
      }
      if (current.condition)
        applies = both(applies, [&] { return current.condition(arguments); });
      if (!applies.is(truth(false)))
        return choose(
            applies, [&] { return result_of(current, domains, arguments); },
            [&] { return try_clauses(index + 1, given); });
    }
    if (refusal && (count_ == 1 || given.size() == 1) && first == 0)
      return *refusal;
    return make_error(ErrorKind::Undefined, name() + " is not defined for " + listing(given) + ".");
  }

  static Value admit_all(const StoredClause& clause, const Value& domains, Values given,
                         std::vector<Value>& admitted) {
    return guarded([&] {
      for (std::size_t position = 0; position < given.size(); ++position)
        admitted[position] =
            admit(clause.parameters[position].c_str(), domain_in(domains, position), given[position]);
      return truth(true);
    });
  }

  /// Where a later clause may take over, an open domain is part of the clause's condition.
  static Value admit_if_inside(const StoredClause& clause, const Value& domains, Values given,
                               std::vector<Value>& admitted) {
    const DomainRecord record;
    const Value outcome = admit_all(clause, domains, given, admitted);
    return outcome.is_error() ? outcome : record.condition();
  }

  Value result_of(const StoredClause& clause, const Value& domains, Values arguments) const {
    const Value result = clause.result(arguments);
    const Value range = domain_in(domains, arguments.size());
    if (result.is_error() || range.is(no_domain()))
      return result;
    return guarded([&] { return admit(("the result of " + name()).c_str(), range, result); });
  }

  static std::string listing(Values arguments) {
    std::string text;
    for (const Value& argument : arguments)
      text += (text.empty() ? "" : ", ") + brief_text(argument);
    return arguments.size() == 1 ? text : "(" + text + ")";
  }

  std::shared_ptr<std::deque<StoredClause>> clauses_;
  std::size_t count_;
  mutable std::optional<std::size_t> outermost_depth_;
};

} // namespace

Value no_domain() {
  static const Value& marker = *new Value(make_text("", ""));
  return marker;
}

Value any_number() {
  static const Value& marker = *new Value(make_text("", ""));
  return marker;
}

Value admit(const char* parameter, const Value& domain, const Value& argument) {
  if (domain.is(any_number()))
    return argument;
  const bool is_pattern = *parameter == '\0';
  if (domain.is(no_domain())) {
    if (argument.is_scalar() && !argument.as<ExprNode>().symbol_mask && !is_pattern &&
        is_imaginary(argument.formula()))
      throw_undefined(brief_text(argument) + " is imaginary; declare `" + parameter + ": dC` to accept it.");
    return argument;
  }
  if (!domain.is_collection())
    throw TypeMismatch("The domain of " + std::string(parameter) + " must be a set, not " + describe(domain) +
                           ".",
                       {domain});
  Value value = plain(argument);
  const auto shape = member_shape(domain);
  if (shape && shape->is_matrix() && value.is_matrix()) {
    const Matrix& wanted = shape->as<Matrix>();
    if (wanted.columns == 1 && value.as<Matrix>().rows == 1 && value.as<Matrix>().columns == wanted.rows)
      value = transpose(value.as<Matrix>());
  }
  const Expr inside = domain.as<Collection>().contains(value);
  if (!inside.is(Constant::False)) {
    DomainRecord::require(inside);
    return value;
  }
  const std::string wanted = brief_text(domain) + ", the domain of " + parameter + ".";
  const bool misshapen =
      shape &&
      (shape->is_matrix() ? !value.is_matrix() || !value.as<Matrix>().has_shape_of(shape->as<Matrix>())
                          : value.is_matrix() && domain.as<Collection>().listed() == nullptr);
  if (misshapen)
    throw TypeMismatch("This is " + describe(value) + ", which is not in " + wanted, {value});
  throw_undefined(brief_text(value) + " is not in " + wanted);
}

Value with_clause(const char* name, const Value& earlier, const Clause& clause) {
  const auto* function =
      earlier.is_function() ? dynamic_cast<const ClauseFunction*>(&earlier.as<Callable>()) : nullptr;
  const bool extends =
      function != nullptr && function->name() == name && function->arity().accepts(clause.parameters.size());
  auto clauses = extends ? function->clauses_to_extend() : std::make_shared<std::deque<StoredClause>>();
  clauses->push_back({{clause.parameters.begin(), clause.parameters.end()},
                      clause.domains,
                      clause.condition,
                      clause.result});
  return {ValueKind::Function, new ClauseFunction(name, std::move(clauses))};
}

} // namespace flx
