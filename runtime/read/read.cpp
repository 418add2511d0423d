#include "runtime/read/read.hpp"

#include "runtime/support/limits.hpp"
#include "runtime/value/builtin.hpp"
#include "runtime/value/objects.hpp"
#include "runtime/value/operators.hpp"

#include <array>
#include <cctype>
#include <utility>

namespace flx {
namespace {

using Op = BinaryOperator;

struct Spelling {
  std::string_view text;
  Op operation;
};

constexpr Spelling comparisons[] = {{"<=", Op::LessEqual}, {">=", Op::GreaterEqual}, {"\\=", Op::NotEqual},
                                    {"<", Op::Less},       {">", Op::Greater},       {"=", Op::Equal},
                                    {"in ", Op::In}};
constexpr Spelling additions[] = {{"+", Op::Add}, {"-", Op::Subtract}, {"−", Op::Subtract}};
constexpr Spelling multiplications[] = {
    {"*", Op::Multiply}, {"/", Op::Divide}, {"×", Op::Cross}, {"·", Op::Multiply}, {"÷", Op::Divide}};
constexpr std::array<std::array<std::string_view, 2>, 3> pasted_names{
    {{"π", "pi"}, {"τ", "tau"}, {"∞", "infinity"}}};

/// What `|` and white space mean between operands.
enum class Enclosure : unsigned char { Brackets, Bars, Matrix };

class Reader {
public:
  explicit Reader(std::string_view text) : text_(text) {}

  Value whole() {
    Value value = inside(Enclosure::Brackets);
    skip_space();
    if (at_ < text_.size())
      fail("expected an operator or the end");
    return value;
  }

private:
  [[noreturn]] void fail(const std::string& reason) const { throw ReadError(at_, reason); }
  char peek(std::size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }
  static bool is_space(char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; }
  static bool is_digit(char c) { return c >= '0' && c <= '9'; }
  bool after_space() const { return at_ > 0 && is_space(text_[at_ - 1]); }

  void skip_space() {
    while (is_space(peek()))
      ++at_;
  }

  bool take(std::string_view word) {
    skip_space();
    const bool found = text_.substr(at_).starts_with(word);
    at_ += found ? word.size() : 0;
    return found;
  }

  void expect(std::string_view word) {
    if (!take(word))
      fail("expected `" + std::string(word) + "`");
  }

  bool at_letter() const {
    for (const List<Spelling> signs : {List<Spelling>(additions), List<Spelling>(multiplications)})
      for (const Spelling& sign : signs)
        if (text_.substr(at_).starts_with(sign.text))
          return false;
    return std::isalpha(static_cast<unsigned char>(peek())) != 0 ||
           static_cast<unsigned char>(peek()) >= 0x80;
  }

  std::optional<Op> take_operator(List<Spelling> spellings) {
    skip_space();
    for (const auto& [text, operation] : spellings) {
      const bool starts_cell = enclosure_ == Enclosure::Matrix && operation <= Op::Subtract &&
                               after_space() && !is_space(peek(text.size()));
      if (!starts_cell && take(text))
        return operation;
    }
    return std::nullopt;
  }

  Value inside(Enclosure enclosure) {
    const Enclosure outer = std::exchange(enclosure_, enclosure);
    Value value = conjunction();
    while (enclosure == Enclosure::Brackets && take("|")) {
      const Value next = conjunction();
      value = either(value, [&] { return next; });
    }
    enclosure_ = outer;
    return value;
  }

  Value conjunction() {
    Value value = comparison();
    while (take("&"))
      value = operate(Op::Meet, value, comparison());
    return value;
  }

  Value comparison() {
    Value left = total();
    std::optional<Value> holds;
    while (const auto operation = take_operator(comparisons)) {
      const Value right = total();
      const Value link = operate(*operation, left, right);
      holds = holds ? both(*holds, [&] { return link; }) : link;
      left = right;
    }
    return holds.value_or(left);
  }

  Value total() {
    std::vector<Op> operators;
    std::vector<Value> terms{term()};
    while (const auto operation = take_operator(additions)) {
      operators.push_back(*operation);
      terms.push_back(term());
    }
    return operate(operators, terms);
  }

  Value term() {
    std::vector<Op> operators;
    std::vector<Value> factors{signed_power()};
    for (;;) {
      auto operation = take_operator(multiplications);
      const bool adjoins =
          number_end_ == end_of_last_word() && !(enclosure_ == Enclosure::Matrix && after_space());
      if (!operation && adjoins && (peek() == '(' || (at_letter() && !text_.substr(at_).starts_with("in "))))
        operation = Op::Multiply;
      if (!operation)
        return operate(operators, factors);
      operators.push_back(*operation);
      factors.push_back(signed_power());
    }
  }

  std::size_t end_of_last_word() const {
    std::size_t end = at_;
    while (end > 0 && is_space(text_[end - 1]))
      --end;
    return end;
  }

  Value signed_power() {
    if (++depth_ > limits().nesting)
      fail("this is nested more than " + std::to_string(limits().nesting) +
           " deep; --max-nesting raises the limit");
    spend();
    Value value;
    if (take("-") || take("−")) {
      value = -signed_power();
    } else if (take("+")) {
      value = operate(UnaryOperator::Plus, signed_power());
    } else {
      value = take("\\") ? operate(UnaryOperator::Backslash, atom()) : atom();
      while (take("!"))
        value = operate(UnaryOperator::Factorial, value);
      if (take("^"))
        value = operate(Op::Power, value, signed_power());
    }
    --depth_;
    return value;
  }

  Value atom() {
    if (take("(")) {
      Value value = inside(Enclosure::Brackets);
      expect(")");
      return value;
    }
    if (take("|")) {
      const Value value = inside(Enclosure::Bars);
      expect("|");
      return operate(UnaryOperator::Bars, value);
    }
    if (take("{"))
      return braces(items("}"));
    if (take("["))
      return matrix();
    if (is_digit(peek()) || (peek() == '.' && is_digit(peek(1))))
      return number();
    if (!at_letter())
      fail("expected a number, a name or a bracket");
    return name();
  }

  std::vector<Value> items(std::string_view closing) {
    std::vector<Value> values;
    if (take(closing))
      return values;
    do
      values.push_back(inside(Enclosure::Brackets));
    while (take(","));
    expect(closing);
    return values;
  }

  Value matrix() {
    std::vector<Value> cells;
    std::size_t columns = 0;
    for (std::size_t row_start = 0;;) {
      cells.push_back(inside(Enclosure::Matrix));
      const bool closes = take("]");
      if (!closes && !take("|")) {
        take(",");
        continue;
      }
      columns = columns == 0 ? cells.size() : columns;
      if (cells.size() - std::exchange(row_start, cells.size()) != columns)
        fail("the rows of a matrix must have the same length");
      if (closes)
        return matrix_literal(static_cast<int>(columns), cells);
    }
  }

  Value number() {
    const std::size_t start = at_;
    while (is_digit(peek()) || peek() == '.')
      ++at_;
    if ((peek() == 'e' || peek() == 'E') &&
        (is_digit(peek(1)) || ((peek(1) == '-' || peek(1) == '+') && is_digit(peek(2)))))
      for (at_ += 2; is_digit(peek());)
        ++at_;
    const auto value = Rational::parse(text_.substr(start, at_ - start));
    if (!value)
      throw ReadError(start, "this is not a number");
    if (peek() == 'i') {
      ++at_;
      if (!at_letter() && !is_digit(peek()) && peek() != '_')
        return *value * imaginary_unit();
      --at_;
    }
    number_end_ = at_;
    return Expr(*value);
  }

  Value name() {
    const std::size_t start = at_;
    while (at_letter() || is_digit(peek()) || peek() == '_')
      ++at_;
    std::string_view word = text_.substr(start, at_ - start);
    for (const auto& [pasted, meaning] : pasted_names)
      word = word == pasted ? meaning : word;
    const auto builtin = find_builtin(word);
    if (peek() != '(')
      return builtin ? *builtin : symbol(word);
    ++at_;
    const std::vector<Value> arguments = items(")");
    if (word == "if" && arguments.size() == 3)
      return choose(
          arguments[0], [&] { return arguments[1]; }, [&] { return arguments[2]; });
    if (!builtin || builtin_of(*builtin) == nullptr || builtin_of(*builtin)->syntax != CallSyntax::Plain)
      throw ReadError(start, "`" + std::string(word) + "` is not a function that can be called here");
    return call(*builtin, arguments);
  }

  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t number_end_ = 0;
  std::uint64_t depth_ = 0;
  Enclosure enclosure_ = Enclosure::Brackets;
};

} // namespace

Value read_value(std::string_view text) { return Reader(text).whole(); }

Expr read_formula(std::string_view text) {
  const Value value = guarded([&] { return plain(read_value(text)); });
  if (value.is_error())
    throw MathError(value.as<Error>().kind, value.as<Error>().reason);
  if (!value.has_formula())
    throw_undefined("This is " + describe(value) + ", not a formula.");
  return value.formula();
}

} // namespace flx
