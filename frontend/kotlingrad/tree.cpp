#include "frontend/kotlingrad/tree.hpp"

#include "runtime/support/limits.hpp"
#include "runtime/value/builtin.hpp"

namespace flx::frontend::kotlingrad {
namespace {

class TreeBuilder {
public:
  TreeBuilder(Program& program, Statement& statement, const Arguments& arguments, const TermNames& names)
      : program_(program), statement_(statement), arguments_(arguments), names_(names) {}

  const Node* build(const Tensor& value) {
    for (const Term* cell : value.cells)
      count_uses(cell);
    std::vector<const Node*> cells;
    cells.reserve(value.cells.size());
    for (const Term* cell : value.cells)
      cells.push_back(node_of(cell));
    if (value.is_scalar())
      return with_bindings(cells.front());
    Node& matrix = program_.add_node(NodeKind::Matrix, statement_.span, cells);
    matrix.columns = static_cast<int>(value.columns);
    return with_bindings(&matrix);
  }

private:
  void count_uses(const Term* term) {
    spend();
    if (++uses_[term] == 1)
      for (const Term* operand : term->operands)
        count_uses(operand);
  }

  const Node* bind(const std::string& name, const Node* value) {
    Local& local = program_.add_local(statement_, name);
    local.definition = value;
    locals_.push_back(&local);
    values_.push_back(value);
    return &program_.reference(value->span, local);
  }

  const Node* with_bindings(const Node* result) {
    if (locals_.empty())
      return result;
    values_.push_back(result);
    Node& let = program_.add_node(NodeKind::Let, result->span, values_);
    let.locals = locals_;
    return &let;
  }

  const Node* node_of(const Term* term) {
    if (const auto known = nodes_.find(term); known != nodes_.end())
      return known->second;
    spend();
    const Node* node = make(term);
    if (!term->operands.empty() && uses_.at(term) > 1)
      node = bind(names_.contains(term) ? names_.at(term) : "part", node);
    return nodes_[term] = node;
  }

  const Node* make(const Term* term) {
    const Span span = term->span;
    switch (term->kind) {
    case TermKind::Constant:
      return &program_.constant(span, term->value);
    case TermKind::Variable:
      return arguments_.at(term->name);
    case TermKind::Negation:
    case TermKind::Magnitude:
      return &program_.unary(span,
                             term->kind == TermKind::Negation ? UnaryOperator::Minus : UnaryOperator::Bars,
                             node_of(term->operands[0]));
    case TermKind::Binary:
      return chain(term);
    case TermKind::Function:
      return &program_.call(span, find_builtin(term->name).value(), {node_of(term->operands[0])});
    case TermKind::Derivative:
      break;
    }
    return derivative(term);
  }

  /// A long sum or product is one node, not a deep tree.
  const Node* chain(const Term* last) {
    const auto is_additive = [](const Term* term) {
      return term->operation == BinaryOperator::Add || term->operation == BinaryOperator::Subtract;
    };
    const auto joins = [&](const Term* term) {
      return term->kind == TermKind::Binary && term->operation != BinaryOperator::Power &&
             is_additive(term) == is_additive(last);
    };
    std::vector links{last};
    for (const Term* left = last->operands[0]; joins(last) && joins(left) && uses_.at(left) == 1;
         left = left->operands[0])
      links.push_back(left);
    std::vector operands{node_of(links.back()->operands[0])};
    std::vector<BinaryOperator> operators;
    for (auto link = links.rbegin(); link != links.rend(); ++link) {
      operands.push_back(node_of((*link)->operands[1]));
      operators.push_back((*link)->operation);
    }
    Node& node = program_.add_node(NodeKind::Chain, last->span, operands);
    node.operators = operators;
    return &node;
  }

  /// The variable gets a local of its own, so that nothing else that has its value varies with it.
  const Node* derivative(const Term* term) {
    Arguments point;
    auto operand = term->operands.begin();
    for (const std::string& name : *term->body->variables) {
      const Node* value = node_of(*operand++);
      point[name] = name == term->name || !value->children.empty() ? bind(name, value) : value;
    }
    Node& subject = program_.add_node(NodeKind::Subject, term->span,
                                      {core_tree(program_, statement_, term->body, point, names_)});
    subject.locals = point.at(term->name)->locals;
    subject.variables = {{VariableRole::Local}};
    return &program_.call(term->span, find_builtin("diff").value(), {&subject});
  }

  Program& program_;
  Statement& statement_;
  const Arguments& arguments_;
  const TermNames& names_;
  std::map<const Term*, int> uses_;
  std::map<const Term*, const Node*> nodes_;
  std::vector<const Local*> locals_;
  std::vector<const Node*> values_;
};

} // namespace

const Node* core_tree(Program& program, Statement& statement, const Tensor& value, const Arguments& arguments,
                      const TermNames& names) {
  return TreeBuilder(program, statement, arguments, names).build(value);
}

} // namespace flx::frontend::kotlingrad
