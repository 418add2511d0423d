#include "frontend/cxgraph/read.hpp"

#include "frontend/cxgraph/parser.hpp"
#include "frontend/notation/declarations.hpp"
#include "runtime/value/collections/number_set.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace flx::frontend::cxgraph {
namespace {

using namespace notation;

constexpr std::string_view symbols[] = {"->", "==", "!=", "<=", ">="};

class Reader {
public:
  explicit Reader(const Reading& reading)
      : reading_(reading), program_(reading.program),
        cursor_(
            scan(reading.file, {.symbols = symbols, .has_primes_in_names = true, .has_bare_points = true}),
            "({", ")}", reading.diagnostics) {}

  void read_file() {
    cursor_.for_each_line([&] { at_declaration() ? declaration() : printed_line(); },
                          [&](const Token& first, const Token&) { broken_.insert(first.text); });
  }

private:
  bool at_declaration() const {
    return cursor_.peek().kind == TokenKind::Name &&
           cursor_.peek(cursor_.peek(1).is("(") ? cursor_.past_brackets(1) : 1).is("=");
  }

  const Node* body(Flow& flow) {
    return flow.expression([&] { return Parser(reading_, cursor_, flow, broken_).sequence(); });
  }

  void printed_line() {
    const Token& first = cursor_.peek();
    Statement statement = new_statement(reading_, StatementKind::Print);
    Flow flow(program_, statement);
    statement.node = body(flow);
    statement.span = cursor_.span_from(first);
    program_.add_statement(std::move(statement));
  }

  const Token& take_new_name(std::string_view what) {
    const Token& name = cursor_.expect_name(what);
    if (is_keyword(name.text))
      cursor_.fail(name.span, fmt::format("`{}` is reserved, and cannot be declared", name.text));
    return name;
  }

  std::vector<std::string> parameters() {
    const Token& opener = cursor_.take();
    std::vector<std::string> names;
    while (!cursor_.peek().is(")")) {
      const Token& name = take_new_name("the name of a parameter");
      if (std::count(names.begin(), names.end(), name.text) > 0)
        cursor_.fail(name.span, fmt::format("there are two parameters named `{}`", name.text));
      names.push_back(name.text);
      if (!cursor_.accept(","))
        break;
    }
    cursor_.close(opener);
    return names;
  }

  void declaration() {
    const Token& name = take_new_name("a name");
    if (const auto earlier = reading_.module.globals.find(name.text);
        earlier != reading_.module.globals.end()) {
      reading_.diagnostics.error(name.span, fmt::format("`{}` is declared twice", name.text));
      reading_.diagnostics.note(earlier->second->span, "it is first declared here");
      Cursor::abandon_line();
    }
    const auto names = cursor_.peek().is("(") ? std::optional(parameters()) : std::nullopt;
    cursor_.take();
    cursor_.continue_if_indented();

    // The name means nothing, or a built-in, until its declaration ends.
    GlobalName& global = hidden_global(reading_, name.text, name.span);
    global.comment = name.comment;
    Statement statement = new_statement(reading_, StatementKind::Assign);
    statement.targets = {&global};
    Flow flow(program_, statement);
    statement.node = names ? function(statement, global, *names, flow) : body(flow);
    statement.span = cursor_.span_from(name);
    program_.add_statement(std::move(statement));
    reading_.module.globals.emplace(name.text, &global);
    export_global(reading_, global);
  }

  const Node* function(Statement& clause, GlobalName& global, const std::vector<std::string>& names,
                       Flow& flow) {
    const Node* complexes = flow.constant(global.span, standard_domain(Domain::Complexes));
    Nodes operands = declare_function(program_, clause, global, names, complexes, complexes);
    for (std::size_t position = 0; position < names.size(); ++position)
      flow.set(names[position], operands[position]);
    const Node* result = body(flow);
    operands.insert(operands.begin(), {&program_.reference(global.span, global), flow.deferred(result)});
    return flow.operation(result->span, "enter", operands);
  }

  const Reading& reading_;
  Program& program_;
  Cursor cursor_;
  Names broken_;
};

} // namespace

void read(const Reading& reading) { Reader(reading).read_file(); }

} // namespace flx::frontend::cxgraph
