#include "driver/repl/line_editor.hpp"

#include <histedit.h>
#include <langinfo.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <clocale>
#include <cstdlib>
#include <cstring>

namespace flx::driver {
namespace {

constexpr int history_length = 1000;
constexpr std::size_t listing_width = 78;

std::string history_path() {
  if (const char* chosen = std::getenv("FLUXC_HISTORY"))
    return chosen;
  const char* home = std::getenv("HOME");
  return home != nullptr ? std::string(home) + "/.fluxc_history" : "";
}

/// libedit drops what the locale cannot spell, and Fluxion is UTF-8.
void use_utf8() {
  std::setlocale(LC_CTYPE, "");
  if (std::strcmp(nl_langinfo(CODESET), "UTF-8") != 0)
    std::setlocale(LC_CTYPE, "C.UTF-8");
}

bool is_in_word(char byte) {
  const auto code = static_cast<unsigned char>(byte);
  return code >= 0x80 || std::isalnum(code) != 0 || byte == '_' || byte == ':';
}

std::string common_start(const std::vector<std::string>& words) {
  const std::string& first = words.front();
  std::size_t length = first.size();
  for (const std::string& word : words)
    length =
        std::mismatch(first.begin(), first.begin() + length, word.begin(), word.end()).first - first.begin();
  while (length > 0 && (static_cast<unsigned char>(first[length]) & 0xC0U) == 0x80)
    --length;
  return first.substr(0, length);
}

void list(const std::vector<std::string>& words) {
  std::size_t width = 0;
  for (const std::string& word : words)
    width = std::max(width, word.size() + 2);
  const std::size_t columns = std::max<std::size_t>(1, listing_width / width);
  for (std::size_t index = 0; index < words.size(); ++index)
    std::printf("%s%-*s", index % columns == 0 ? "\n" : "", static_cast<int>(width), words[index].c_str());
  std::printf("\n");
}

} // namespace

LineEditor::LineEditor(Completer completer) : completer_(std::move(completer)) {
  if (isatty(STDIN_FILENO) == 0)
    return;
  use_utf8();
  editor_ = el_init("fluxc", stdin, isatty(STDOUT_FILENO) != 0 ? stdout : stderr, stderr);
  history_ = history_init();
  if (editor_ == nullptr || history_ == nullptr)
    throw std::bad_alloc();
  history_path_ = history_path();
  HistEvent event;
  history(history_, &event, H_SETSIZE, history_length);
  history(history_, &event, H_SETUNIQUE, 1);
  history(history_, &event, H_LOAD, history_path_.c_str());
  el_set(editor_, EL_CLIENTDATA, this);
  el_set(editor_, EL_EDITOR, "emacs");
  el_set(editor_, EL_SIGNAL, 1);
  el_set(editor_, EL_PROMPT, prompt_of);
  el_set(editor_, EL_HIST, history, history_);
  // The narrow form of EL_ADDFN leaks copies of its texts.
  el_wset(editor_, EL_ADDFN, L"complete-name", L"Complete a name", complete);
  el_set(editor_, EL_BIND, "^I", "complete-name", nullptr);
  // While editing, Ctrl-C is a key: as a signal it is lost if it comes between two reads.
  el_set(editor_, EL_SETTY, "-d", "intr=", nullptr);
  el_wset(editor_, EL_ADDFN, L"cancel-line", L"Drop the line", cancel);
  el_set(editor_, EL_BIND, "^C", "cancel-line", nullptr);
  el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_set(editor_, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
  el_source(editor_, nullptr);
}

LineEditor::~LineEditor() {
  if (editor_ == nullptr)
    return;
  el_end(editor_);
  history_end(history_);
}

LineEditor& LineEditor::of(editline* editor) {
  void* self = nullptr;
  el_get(editor, EL_CLIENTDATA, &self);
  return *static_cast<LineEditor*>(self);
}

char* LineEditor::prompt_of(editline* editor) { return of(editor).prompt_.data(); }

unsigned char LineEditor::complete(editline* editor, int /*key*/) {
  const LineInfo* info = el_line(editor);
  const char* start = info->cursor;
  while (start > info->buffer && is_in_word(start[-1]))
    --start;
  while (start < info->cursor && *start >= '0' && *start <= '9')
    ++start;
  const std::string word(start, info->cursor);
  const std::vector<std::string> words = of(editor).completer_({info->buffer, start}, word);
  if (words.empty())
    return CC_ERROR;
  if (const std::string common = common_start(words); common.size() > word.size())
    return el_insertstr(editor, common.c_str() + word.size()) == 0 ? CC_REFRESH : CC_ERROR;
  if (words.size() > 1)
    list(words);
  return CC_REDISPLAY;
}

unsigned char LineEditor::cancel(editline* editor, int /*key*/) {
  of(editor).cancelled_ = true;
  return CC_EOF;
}

LineEditor::Event LineEditor::read(const char* prompt, std::string& line) {
  line.clear();
  if (editor_ == nullptr) {
    int byte = 0;
    while ((byte = std::getchar()) != EOF && byte != '\n')
      line += static_cast<char>(byte);
    return byte == EOF && line.empty() ? Event::End : Event::Line;
  }
  prompt_ = prompt;
  int count = 0;
  errno = 0;
  cancelled_ = false;
  const char* text = el_gets(editor_, &count);
  if (text == nullptr)
    return cancelled_ || (count < 0 && errno == EINTR) ? Event::Cancelled : Event::End;
  line = text;
  if (line.ends_with('\n'))
    line.pop_back();
  return Event::Line;
}

void LineEditor::remember(const std::string& input) {
  if (editor_ == nullptr || input.find_first_not_of(" \t\n") == std::string::npos)
    return;
  HistEvent event;
  history(history_, &event, H_ENTER, input.c_str());
  if (!history_path_.empty())
    history(history_, &event, H_SAVE, history_path_.c_str());
}

} // namespace flx::driver
