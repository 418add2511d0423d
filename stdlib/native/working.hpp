#pragma once

#include "include/fluxion/extension.hpp"

namespace flx::stdlib {

/// A part of a line, in both formats.
struct Phrase {
  Phrase(std::string plain, std::string typeset) : text(std::move(plain)), latex(std::move(typeset)) {}
  Phrase(const char* prose)
      : text(prose), latex(*prose == '\0' ? "" : fluxion::Value::lines(prose).latex()) {}
  Phrase(const fluxion::Value& value) : text(value.text()), latex(value.latex()) {}

  friend Phrase operator+(const Phrase& a, const Phrase& b) { return {a.text + b.text, a.latex + b.latex}; }

  std::string text;
  std::string latex;
};

inline Phrase equation(const Phrase& left, const Phrase& right) {
  return left + Phrase(" = ", " = ") + right;
}

/// The lines of a calculation, in which a problem's parts are indented under it.
class Working {
public:
  void add(std::size_t depth, const Phrase& line) {
    text_ += (text_.empty() ? "" : "\n") + std::string(2 * depth, ' ') + line.text;
    latex_ +=
        (latex_.empty() ? "&" : " \\\\ &") + ("\\hspace{" + std::to_string(depth) + "em} ") + line.latex;
  }
  /// A problem that takes one step.
  void add_solved(std::size_t depth, const Phrase& problem, const Phrase& answer, const Phrase& rule) {
    add(depth, equation(problem, answer) + ", by " + rule);
  }
  void add_answer(std::size_t depth, const Phrase& answer) { add(depth, Phrase("= ", "= ") + answer); }

  fluxion::Value lines() const {
    return fluxion::Value::lines(text_, "\\begin{aligned} " + latex_ + " \\end{aligned}");
  }

private:
  std::string text_;
  std::string latex_;
};

/// Each takes the sequence of a formula and its variable.
fluxion::Value derivative_working(const fluxion::Values& arguments);
fluxion::Value integral_working(const fluxion::Values& arguments);

} // namespace flx::stdlib
