#pragma once

#include "driver/repl/history_file.hpp"

#include <functional>
#include <string>
#include <vector>

struct editline;

namespace flx::driver {

/// Reads lines: with editing, history and completion from a terminal, and plainly from anything else.
class LineEditor {
public:
  /// Gives the words that may take the place of `word`, which follows the text `before` on its line.
  using Completer =
      std::function<std::vector<std::string>(const std::string& before, const std::string& word)>;
  enum class Event : unsigned char { Line, Cancelled, End };

  explicit LineEditor(Completer completer);
  ~LineEditor();
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;

  bool is_terminal() const { return editor_ != nullptr; }
  /// `line` gets no line end.
  Event read(const char* prompt, std::string& line);
  void remember(const std::string& input);

private:
  static LineEditor& of(editline* editor);
  static char* prompt_of(editline* editor);
  static unsigned char complete(editline* editor, int key);
  static unsigned char cancel(editline* editor, int key);
  static unsigned char finish_sequence(editline* editor, int key);
  void bind_keys();

  Completer completer_;
  editline* editor_ = nullptr;
  struct history* history_ = nullptr;
  HistoryFile history_file_;
  std::string prompt_;
  bool cancelled_ = false;
  bool is_pasting_ = false; ///< Between the marks with which a terminal may bracket a paste.
};

} // namespace flx::driver
