#include "runtime/print/formula.hpp"

#include "runtime/expr/facts.hpp"
#include "runtime/expr/functions.hpp"
#include "runtime/expr/logic.hpp"
#include "runtime/expr/traverse.hpp"
#include "runtime/print/latex_prose.hpp"
#include "runtime/print/layout.hpp"
#include "runtime/support/limits.hpp"

#include <array>

namespace flx {
namespace {

/// How tightly a formula holds together; it needs brackets in a place that asks for more.
enum class Tightness { Any, All, Relation, Sum, Product, Power, Atom };

Tightness tightness_of_number(const Rational& number) {
  if (number.sign() < 0)
    return Tightness::Sum;
  const auto decimal = decimal_text(number);
  return (decimal ? !decimal->exponent : number.is_integer()) ? Tightness::Atom : Tightness::Product;
}

Tightness tightness_of(const Expr& formula) {
  switch (formula.kind()) {
  case ExprKind::Number:
    return tightness_of_number(formula.number());
  case ExprKind::Sum:
    return Tightness::Sum;
  case ExprKind::Product:
    return formula.coefficient().sign() < 0 ? Tightness::Sum : Tightness::Product;
  case ExprKind::Power:
    if (formula.exponent().is_number() && formula.exponent().number().sign() < 0)
      return Tightness::Product;
    if (formula.base().is_sum() && formula.exponent().is_integer() && shown_fraction(formula).negative)
      return Tightness::Product;
    return formula.exponent() == rational(1, 2) ? Tightness::Atom : Tightness::Power;
  case ExprKind::Call:
    break;
  default:
    return Tightness::Atom;
  }
  const Function& function = formula.function();
  if (formula.is(fn::all) || formula.is(fn::any))
    return formula.is(fn::all) ? Tightness::All : Tightness::Any;
  if (function.is_display)
    return Tightness::Sum;
  const bool infix = function.notation != nullptr &&
                     std::string_view(function.notation).find(" in ") != std::string_view::npos;
  return is_relation(formula) || (function.is_condition && infix) ? Tightness::Relation : Tightness::Atom;
}

std::string operator_name(std::string_view name) {
  const bool is_plain =
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") ==
      std::string_view::npos;
  return "\\operatorname{" + (is_plain ? std::string(name) : latex_prose(name)) + "}";
}

/// Whether its LaTeX, like that of a sum or a limit, would take in a factor or an exponent that follows it.
bool reaches_right(const Expr& formula) {
  return formula.is_call() && formula.function().binding != Binding::None &&
         formula.function().latex != nullptr;
}

class Printer {
public:
  explicit Printer(Format format) : latex_(format == Format::Latex), format_(format) {}

  std::string take(const Expr& formula) {
    write(formula);
    return std::move(out_);
  }

private:
  void emit(const char* text, const char* latex) { out_ += latex_ ? latex : text; }

  void write(const Expr& formula, Tightness needed = Tightness::Any) {
    spend();
    const bool bracketed =
        tightness_of(formula) < needed || (latex_ && needed >= Tightness::Power && reaches_right(formula));
    if (bracketed)
      emit("(", "\\left(");
    ++depth_;
    write_bare(formula);
    --depth_;
    if (bracketed)
      emit(")", "\\right)");
  }

  void write_bare(const Expr& formula) {
    switch (formula.kind()) {
    case ExprKind::Constant:
      return write_constant(formula.constant());
    case ExprKind::Symbol:
      out_ += name_text(formula.symbol().name, format_);
      return;
    case ExprKind::Call:
      return write_call(formula);
    default:
      return write_terms(formula.is_sum() ? Operands(shown_terms(formula, depth_ > 1)) : formula.terms());
    }
  }

  void write_constant(Constant constant) {
    static constexpr std::array<std::array<const char*, 2>, 6> names{{{"pi", "\\pi"},
                                                                      {"euler", "e"},
                                                                      {"i", "i"},
                                                                      {"infinity", "\\infty"},
                                                                      {"True", "\\text{True}"},
                                                                      {"False", "\\text{False}"}}};
    out_ += names[static_cast<std::size_t>(constant)][latex_ ? 1 : 0];
  }

  void write_terms(Operands terms) {
    for (const Expr& term : terms) {
      const bool first = &term == terms.begin();
      const ShownFraction fraction = shown_fraction(term);
      if (fraction.negative)
        out_ += first ? "-" : " - ";
      else if (!first)
        out_ += " + ";
      latex_ ? write_latex_fraction(fraction) : write_text_fraction(fraction);
    }
  }

  void write_text_fraction(const ShownFraction& fraction) {
    const Operands above = fraction.above;
    if (fraction.below.empty() && above.size() == 2 && above[0].is_number() &&
        above[1].is(Constant::ImaginaryUnit)) {
      write_factor(above[0]);
      out_ += "i";
      return;
    }
    write_factors(above);
    if (fraction.below.empty())
      return;
    out_ += fraction.below.size() > 1 ? "/(" : "/";
    write_factors(fraction.below);
    out_ += fraction.below.size() > 1 ? ")" : "";
  }

  void write_latex_fraction(const ShownFraction& fraction) {
    if (fraction.below.empty())
      return write_factors(fraction.above);
    out_ += "\\frac";
    for (const std::vector<Expr>* side : {&fraction.above, &fraction.below}) {
      out_ += "{";
      side->size() == 1 ? write(side->front()) : write_factors(*side);
      out_ += "}";
    }
  }

  void write_factors(Operands factors) {
    for (const Expr& factor : factors) {
      if (&factor != factors.begin())
        emit("*", factor.base().is_number() && tightness_of(factor) != Tightness::Atom ? " \\cdot " : " ");
      write_factor(factor);
    }
  }

  void write_factor(const Expr& factor) {
    if (factor.is_number())
      write_magnitude(factor.number());
    else if (factor.is_power())
      write_power(factor.base(), factor.exponent());
    else
      write(factor, Tightness::Power);
  }

  void write_magnitude(const Rational& number) {
    const auto decimal = decimal_text(number);
    out_ += decimal ? decimal->digits : number.to_string();
    if (decimal && decimal->exponent) {
      emit("e", " \\times 10^{");
      out_ += std::to_string(*decimal->exponent);
      emit("", "}");
    }
  }

  void write_power(const Expr& base, const Expr& exponent) {
    if (exponent == rational(1, 2))
      return write_pattern(latex_ ? "\\sqrt{$0}" : "sqrt($0)", {base});
    // Written with `^`, this would read back as the sequence of all its branches.
    if (!latex_ && !base.is(Constant::Euler) && !base.has_symbols() && !exponent.has_symbols() &&
        !is_real(exponent))
      return write_pattern("pow($*)", {base, exponent});
    write(base, Tightness::Atom);
    emit("^", "^{");
    write(exponent, latex_ ? Tightness::Any : Tightness::Atom);
    emit("", "}");
  }

  void write_call(const Expr& call) {
    const Function& function = call.function();
    if (function.is_display)
      return write_display(call);
    if (call.is(fn::factorial)) {
      write(call.operand(0), Tightness::Atom);
      out_ += "!";
    } else if (call.is(fn::all)) {
      write_list(call.operands(), latex_ ? " \\land " : " & ", Tightness::Relation);
    } else if (call.is(fn::any)) {
      write_list(call.operands(), latex_ ? " \\lor " : " | ", Tightness::All);
    } else if (is_relation(call)) {
      write_relation(call);
    } else if (const char* pattern = latex_ ? function.latex : function.notation) {
      write_pattern(pattern, with_distinct_variable(call).operands());
    } else {
      out_ += latex_ ? operator_name(function.name) : function.name;
      write_pattern(latex_ ? "\\left($*\\right)" : "($*)", with_distinct_variable(call).operands());
    }
  }

  void write_display(const Expr& call) {
    if (call.is(fn::terms_in_order))
      return write_terms(call.operands());
    const Expr shown = call.function().definition(application(call));
    const bool adds_constant = call.is(fn::plus_constant);
    if (!adds_constant || !shown.is_zero()) {
      write_bare(shown);
      out_ += adds_constant ? " + " : "";
    }
    if (adds_constant)
      emit("ic", "C");
  }

  void write_relation(const Expr& relation) {
    const Expr& left = relation.operand(0);
    const Expr& right = relation.operand(1);
    const bool is_order = relation.is(fn::less) || relation.is(fn::less_equal);
    if (is_order && !left.has_symbols() && right.has_symbols()) {
      const char* sign = latex_ ? " \\geq " : " >= ";
      write_list({right, left}, relation.is(fn::less) ? " > " : sign, Tightness::Sum);
    } else if (latex_) {
      write_pattern(relation.function().latex, relation.operands());
    } else {
      write_list(relation.operands(), " " + std::string(relation.function().name) + " ", Tightness::Sum);
    }
  }

  void write_list(Operands items, const std::string& separator, Tightness needed) {
    for (const Expr& item : items) {
      if (&item != items.begin())
        out_ += separator;
      write(item, needed);
    }
  }

  /// LaTeX would end the degree of a root at the first `]` inside it.
  void write_argument(const Expr& argument) {
    const bool is_shielded = latex_ && out_.ends_with("\\sqrt[") && !argument.operands().empty();
    out_ += is_shielded ? "{" : "";
    write(argument);
    out_ += is_shielded ? "}" : "";
  }

  void write_pattern(std::string_view pattern, Operands arguments) {
    for (std::size_t at = 0; at < pattern.size();) {
      const char next = at + 1 < pattern.size() && pattern[at] == '$' ? pattern[at + 1] : '\0';
      const auto index = static_cast<std::size_t>(next - '0');
      if (next == '*')
        write_list(arguments, ", ", Tightness::Any);
      else if (index < arguments.size())
        write_argument(arguments[index]);
      else
        out_ += pattern[at];
      at += next == '*' || index < arguments.size() ? 2 : 1;
    }
  }

  bool latex_;
  Format format_;
  int depth_ = 0;
  std::string out_;
};

} // namespace

std::string to_string(const Expr& formula, Format format) {
  if (!formula.operands().empty())
    check_cells(static_cast<double>(tree_size(formula)));
  return Printer(format).take(formula);
}

} // namespace flx
