#include "runtime/read/read.hpp"

#include "runtime/read/ampersands.hpp"
#include "runtime/read/expression_parser.hpp"
#include "runtime/support/limits.hpp"
#include "runtime/value/builtin.hpp"
#include "runtime/value/literals.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/subject.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <memory>

namespace flx {
namespace {

using namespace grammar;

[[noreturn]] void fail(Span span, const std::string& reason) { throw ReadError(span.begin, reason); }

class FirstError final : public ErrorSink {
public:
  void error(Span span, std::string message, std::string /*fix*/) override { fail(span, message); }
  void note(Span /*span*/, std::string /*message*/) override {}
};

const Builtin* builtin_named(const Syntax& name) {
  return name.is(SyntaxKind::Name) ? builtin_of(find_builtin(name.text).value_or(0)) : nullptr;
}

bool gives_boolean(const Syntax& callee) {
  if (callee.is(SyntaxKind::Group) ||
      (callee.is(SyntaxKind::Unary) && callee.unary == UnaryOperator::Backslash))
    return gives_boolean(callee[0]);
  const Builtin* function = builtin_named(callee);
  return function != nullptr && function->gives_boolean;
}

/// Gives a tree the value that the compiler would, in a program that defines nothing. A copy keeps the tree
/// alive, for what is computed later.
class Interpreter {
public:
  Interpreter(std::shared_ptr<SyntaxNodes> nodes, BinaryOperator power)
      : nodes_(std::move(nodes)), power_(power) {}

  Value value_of(const Syntax& formula) const {
    spend();
    switch (formula.kind) {
    case SyntaxKind::Number:
    case SyntaxKind::Imaginary:
      return number_of(formula);
    case SyntaxKind::Name:
      return named(formula.text, formula.span);
    case SyntaxKind::Group:
      return value_of(formula[0]);
    case SyntaxKind::Unary:
      return formula.unary == UnaryOperator::Backslash ? backslashed(formula[0])
                                                       : operate(formula.unary, value_of(formula[0]));
    case SyntaxKind::Prime:
      return builtin("diff")(subject({}, [*this, &formula](Values) { return value_of(formula[0]); }));
    case SyntaxKind::Root:
      return builtin("sqrt")(value_of(formula[0]));
    case SyntaxKind::Power:
      return power_of(formula);
    case SyntaxKind::Product:
    case SyntaxKind::Sum:
      return operate(formula.operators, values_of(formula.children));
    case SyntaxKind::Comparison:
      return compared(formula);
    case SyntaxKind::Ampersands:
    case SyntaxKind::And:
      return connected(both, conjuncts_of(formula));
    case SyntaxKind::Or:
      return connected(either, formula.children);
    case SyntaxKind::Call:
      return called(formula);
    case SyntaxKind::Index:
      return indexed(formula);
    case SyntaxKind::Matrix:
      return matrix_literal(formula.columns, values_of(formula.children));
    case SyntaxKind::Braces:
      return braces(values_of(formula.children));
    case SyntaxKind::Arrow:
      return rule_of(formula);
    case SyntaxKind::Tuple:
      fail(formula.span, "a vector is written `[a b]`");
    default:
      fail(formula.span, "only a program can hold a recurrence, a set builder or a module's member");
    }
  }

private:
  std::vector<Value> values_of(List<const Syntax*> formulas) const {
    std::vector<Value> values;
    values.reserve(formulas.size());
    for (const Syntax* formula : formulas)
      values.push_back(value_of(*formula));
    return values;
  }

  static Value number_of(const Syntax& literal) {
    const auto value = Rational::parse(literal.text);
    if (!value)
      fail(literal.span, "this is not a number");
    return literal.is(SyntaxKind::Imaginary) ? *value * imaginary_unit() : Expr(*value);
  }

  /// `dN_3` is an element, and `x_3` one name.
  Value named(std::string_view name, Span span) const {
    if (const auto local = locals_.find(name); local != locals_.end())
      return local->second;
    if (const auto known = find_builtin(name))
      return *known;
    const std::size_t mark = name.find('_');
    if (mark == name.npos)
      return symbol(name);
    const Value container = named(name.substr(0, mark), span);
    return container.is_set() || locals_.contains(name.substr(0, mark))
               ? element_at(container, name.substr(mark + 1), span)
               : Value(symbol(name));
  }

  Value rule_of(const Syntax& arrow) const {
    const std::string& variable = arrow[0].text;
    if (arrow.side != 0 || variable.find('_') != variable.npos)
      fail(arrow.span, "only a program can hold a limit or a recurrence");
    if (variable == "i" || variable == "True" || variable == "False")
      fail(arrow[0].span, "`" + variable + "` cannot name a variable");
    return rule(variable.c_str(), [*this, &arrow](Values index) {
      Interpreter inner = *this;
      inner.locals_.insert_or_assign(arrow[0].text, index[0]);
      // A term may be asked for long after the text was read.
      try {
        return inner.value_of(arrow[1]);
      } catch (const ReadError& error) {
        return make_error(ErrorKind::Undefined, std::string(error.what()) + ".");
      }
    });
  }

  /// Each `_` in the text parts two indices.
  Value element_at(Value container, std::string_view indices, Span span) const {
    for (std::size_t start = 0; start <= indices.size();) {
      const std::string_view index = indices.substr(start, indices.find('_', start) - start);
      const std::size_t digits = std::min(index.find_first_not_of("0123456789"), index.size());
      if (index.empty() || (digits > 0 && digits < index.size()))
        fail(span, "`" + std::string(indices) + "` is not an index");
      container =
          element(container, {digits > 0 ? Value(Expr(*Rational::parse(index))) : named(index, span)});
      start += index.size() + 1;
    }
    return container;
  }

  Value indexed(const Syntax& index) const {
    const Value container = value_of(index[0]);
    if (index[1].is(SyntaxKind::Name))
      return element_at(container, index[1].text, index.span);
    if (!index[1].is(SyntaxKind::Tuple))
      return element(container, {value_of(index[1])});
    if (index[1].children.size() > 2)
      fail(index[1].span, "there are at most two indices: the row and the column");
    return element(container, values_of(index[1].children));
  }

  Value power_of(const Syntax& formula) const {
    const Value base = value_of(formula[0]);
    const SyntaxList& sizes = formula[1].children;
    const bool varies = std::any_of(locals_.begin(), locals_.end(),
                                    [&](const auto& local) { return mentions(formula, local.first); });
    return operate(varies ? BinaryOperator::Power : power_, base,
                   formula[1].is(SyntaxKind::Tuple)
                       ? matrix_literal(static_cast<int>(sizes.size()), values_of(sizes))
                       : value_of(formula[1]));
  }

  Value compared(const Syntax& chain) const {
    const std::vector<Value> sides = values_of(chain.children);
    const auto link = [&](std::size_t at) { return operate(chain.operators[at], sides[at], sides[at + 1]); };
    Value holds = link(0);
    for (std::size_t at = 1; at < chain.operators.size(); ++at)
      holds = both(holds, [&] { return link(at); });
    return holds;
  }

  SyntaxList conjuncts_of(const Syntax& formula) const {
    FirstError errors;
    const auto is_boolean_name = [](const Syntax& use) {
      return use.is(SyntaxKind::Call) && gives_boolean(use[0]);
    };
    return conjuncts(formula, is_boolean_name, *nodes_, errors);
  }

  Value connected(Value (*connect)(const Value&, Deferred), List<const Syntax*> operands) const {
    if (operands.size() == 1)
      return value_of(*operands.front());
    const std::size_t half = operands.size() / 2;
    return connect(connected(connect, operands.take(half)),
                   [&] { return connected(connect, operands.drop(half)); });
  }

  /// `\sin(x)` calls the inverse, while `\gcd(a, b)` acts on the value.
  Value backslashed(const Syntax& operand) const {
    const Builtin* function = operand.is(SyntaxKind::Call) ? builtin_named(operand[0]) : nullptr;
    if (function == nullptr || operand.children.size() != 2 || function->gives_boolean ||
        function->arity.most != 1)
      return operate(UnaryOperator::Backslash, value_of(operand));
    return operate(UnaryOperator::Backslash, function_value(*function))(value_of(operand[1]));
  }

  Value called(const Syntax& formula) const {
    const Syntax& callee = formula[0];
    const std::size_t count = formula.children.size() - 1;
    if (callee.is_name("if") && count == 3)
      return choose(
          value_of(formula[1]), [&] { return value_of(formula[2]); }, [&] { return value_of(formula[3]); });
    const Builtin* function = builtin_named(callee);
    if (callee.is(SyntaxKind::Name) && (function == nullptr || function->syntax > CallSyntax::Rules))
      fail(callee.span, "`" + callee.text + "` is not a function that can be called here");
    if (function != nullptr && !function->arity.accepts(count))
      fail(callee.span, "`" + callee.text + "` " + function->arity.complaint(count));
    for (const Syntax* argument : List<const Syntax*>(formula.children).drop(1))
      if (argument->is(SyntaxKind::Arrow) && !mentions((*argument)[1], (*argument)[0].text) &&
          (function == nullptr || function->syntax == CallSyntax::Plain))
        fail(argument->span, "only a program can hold a limit");
    const Value value = value_of(callee);
    if (!value.is_function() && !value.is_error())
      fail({callee.span.end}, "what stands before this is not a function; a product is written with `*`");
    return call(value, values_of(List<const Syntax*>(formula.children).drop(1)));
  }

  std::shared_ptr<SyntaxNodes> nodes_;
  BinaryOperator power_; ///< What `^` means between constants.
  std::map<std::string, Value, std::less<>> locals_;
};

/// The text is one formula, however many lines it has.
std::vector<Token> tokens_of(std::string_view text, ErrorSink& errors) {
  std::vector<Token> tokens;
  for (TokenLine& line : tokenize(text, 0, errors, Origin::Data)) {
    line.tokens.pop_back();
    std::move(line.tokens.begin(), line.tokens.end(), std::back_inserter(tokens));
  }
  const auto end = static_cast<std::uint32_t>(text.size());
  tokens.push_back({TokenKind::End, {end, end}, true});
  return tokens;
}

Value interpret(std::string_view text, BinaryOperator power) {
  FirstError errors;
  const std::vector<Token> tokens = tokens_of(text, errors);
  const auto nodes = std::make_shared<SyntaxNodes>();
  ExpressionParser parser(tokens, *nodes, errors);
  const Syntax* formula = parser.expression();
  if (!parser.at(TokenKind::End))
    parser.fail_expecting("an operator or the end");
  return Interpreter(nodes, power).value_of(*formula);
}

} // namespace

Value read_value(std::string_view text) { return interpret(text, BinaryOperator::PowerBranches); }

Expr read_formula(std::string_view text) {
  const Value value = guarded([&] { return plain(interpret(text, BinaryOperator::Power)); });
  if (value.is_error())
    throw MathError(value.as<Error>().kind, value.as<Error>().reason);
  if (!value.has_formula())
    throw_undefined("This is " + describe(value) + ", not a formula.");
  return value.formula();
}

} // namespace flx
