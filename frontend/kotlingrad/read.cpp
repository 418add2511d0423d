#include "frontend/kotlingrad/read.hpp"

#include "frontend/kotlingrad/parser.hpp"
#include "frontend/kotlingrad/tree.hpp"
#include "frontend/notation/declarations.hpp"
#include "runtime/expr/expr.hpp"
#include "runtime/support/limits.hpp"

#include <fmt/format.h>

namespace flx::frontend::kotlingrad {
namespace {

using namespace notation;

class Reader {
public:
  explicit Reader(const Reading& reading)
      : reading_(reading), program_(reading.program),
        cursor_(scan(reading.file, {}), "(", ")", reading.diagnostics) {}

  void read_file() {
    const auto read_line = [&] {
      constexpr std::uint64_t steps_a_term = 10;
      const Budget budget(limits().work / steps_a_term);
      cursor_.peek().is("val") ? declaration() : printed_line();
    };
    cursor_.for_each_line(read_line, [&](const Token& first, const Token& second) {
      if (first.is("val"))
        parser_.vals.emplace(second.text, std::nullopt);
    });
  }

private:
  void add(Statement statement, const Tensor& value, const Arguments& arguments) {
    statement.node = core_tree(program_, statement, value, arguments, names_);
    program_.add_statement(std::move(statement));
  }

  void printed_line() {
    const Token& first = cursor_.peek();
    const Tensor value = parser_.expression();
    if (cursor_.peek().is("="))
      cursor_.fail(first.span, "a declaration starts with `val`", "val " + first.text);
    const Span span = cursor_.span_from(first);
    Arguments symbols;
    for (const std::string& name : value.variables())
      symbols[name] = &program_.constant(span, symbol(name));
    add(new_statement(reading_, StatementKind::Print, span), value, symbols);
  }

  /// Reads `Fun<DoubleReal>`, `VFun<DoubleReal, 3>` or `MFun<DoubleReal, 2, 3>`, as a shape's description.
  std::string declared_shape() {
    const Token& kind = cursor_.peek();
    if (!cursor_.accept("Fun") && !cursor_.accept("VFun") && !cursor_.accept("MFun"))
      cursor_.fail_expecting("`Fun`, `VFun` or `MFun`");
    cursor_.expect("<", "and the type of the numbers");
    cursor_.expect_name("a type such as `DoubleReal`");
    const auto size = [&] {
      cursor_.expect(",", "and a size");
      if (cursor_.peek().kind != TokenKind::Number)
        cursor_.fail_expecting("a size");
      return cursor_.take().text;
    };
    std::string shape = kind.is("Fun") ? "a scalar" : (kind.is("VFun") ? "a Vec" : "a Mat") + size();
    shape += kind.is("MFun") ? "x" + size() : "";
    cursor_.expect(">", "to end the type");
    return shape;
  }

  const Token& take_new_name() {
    const Token& name = cursor_.expect_name("a name after `val`");
    if (Parser::is_reserved(name.text))
      cursor_.fail(name.span, fmt::format("`{}` is reserved, and cannot be declared", name.text));
    if (parser_.vals.contains(name.text))
      cursor_.fail(name.span, fmt::format("`{}` is declared twice; a `val` never changes", name.text));
    return name;
  }

  bool at_new_variable() const {
    const TokenKind after = cursor_.peek(3).kind;
    return cursor_.peek().is("Var") && cursor_.peek(1).is("(") && cursor_.peek(2).is(")") &&
           (after == TokenKind::Newline || after == TokenKind::End);
  }

  void declaration() {
    const Token& keyword = cursor_.take();
    const Token& name = take_new_name();
    const std::string shape = cursor_.accept(":") ? declared_shape() : "";
    cursor_.expect("=", "after the name; the free variables of a `val` are its parameters");
    cursor_.continue_if_indented();
    const bool is_variable = at_new_variable();
    Tensor value = parser_.expression();
    value = is_variable ? parser_.variable(name) : value;
    const Span span = cursor_.span_from(keyword);
    if (!shape.empty() && shape != value.description())
      cursor_.fail(span, fmt::format("the shapes do not fit: this is {}, but is declared as {}",
                                     value.description(), shape));
    if (value.is_scalar())
      names_.emplace(value.cells.front(), name.text);
    if (!is_variable)
      define(name, keyword.comment, span, value);
    parser_.vals.emplace(name.text, value);
  }

  void define(const Token& name, const std::string& comment, Span span, const Tensor& value) {
    GlobalName& global = define_global(reading_, name.text, name);
    global.comment = comment;
    Statement statement = new_statement(reading_, StatementKind::Assign, span);
    statement.targets = {&global};
    const Variables variables = value.variables();
    const std::vector<std::string> parameters(variables.begin(), variables.end());
    Arguments arguments;
    if (!parameters.empty())
      for (const Node* parameter :
           declare_function(program_, statement, global, parameters, nullptr, nullptr))
        arguments[parameter->locals.front()->name] = parameter;
    add(std::move(statement), value, arguments);
    export_global(reading_, global);
  }

  const Reading& reading_;
  Program& program_;
  Cursor cursor_;
  Parser parser_{cursor_};
  TermNames names_;
};

} // namespace

void read(const Reading& reading) { Reader(reading).read_file(); }

} // namespace flx::frontend::kotlingrad
