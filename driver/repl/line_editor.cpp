#include "driver/repl/line_editor.hpp"

#include <histedit.h>
#include <langinfo.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <clocale>
#include <csignal>
#include <cstdlib>
#include <cstring>

namespace flx::driver {
namespace {

constexpr std::size_t listing_width = 78;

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

/// Keys that are waiting were pasted, not typed.
bool has_waiting_input() {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  return poll(&input, 1, 0) > 0;
}

bool is_in_matrix(std::string_view before) {
  return std::count(before.begin(), before.end(), '[') > std::count(before.begin(), before.end(), ']');
}

/// The keys that do what a control sequence (ECMA-48, 5.4) with parameters asks for.
const wchar_t* keys_for(std::wstring_view sequence) {
  const std::wstring_view number = sequence.substr(0, sequence.find_first_not_of(L"0123456789"));
  switch (sequence.back()) {
  case 'A':
    return L"\033[A";
  case 'B':
    return L"\033[B";
  case 'C':
    return L"\033f";
  case 'D':
    return L"\033b";
  case 'H':
    return L"\033[H";
  case 'F':
    return L"\033[F";
  case '~':
    if (number == L"3")
      return sequence == L"3~" ? L"\033[P" : L"\033d";
    if (number == L"1" || number == L"7")
      return L"\033[H";
    return number == L"4" || number == L"8" ? L"\033[F" : nullptr;
  default:
    return nullptr;
  }
}

unsigned char send_signal(editline* /*editor*/, int key) {
  constexpr int control_z = 0x1A;
  kill(0, key == control_z ? SIGTSTP : SIGQUIT);
  return CC_REDISPLAY;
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
  HistEvent event;
  history(history_, &event, H_SETSIZE, history_length);
  history(history_, &event, H_SETUNIQUE, 1);
  history_file_.load_into(history_);
  el_set(editor_, EL_CLIENTDATA, this);
  el_set(editor_, EL_EDITOR, "emacs");
  el_set(editor_, EL_SIGNAL, 1);
  el_set(editor_, EL_PROMPT, prompt_of);
  el_set(editor_, EL_HIST, history, history_);
  bind_keys();
  el_source(editor_, nullptr);
}

void LineEditor::bind_keys() {
  // The narrow form of EL_ADDFN leaks copies of its texts.
  el_wset(editor_, EL_ADDFN, L"complete-name", L"Complete a name", complete);
  el_set(editor_, EL_BIND, "^I", "complete-name", nullptr);
  // While editing, Ctrl-C is a key: as a signal it is lost if it comes between two reads. libedit
  // restores a single control character that is unset, so all signal keys are turned off and bound instead.
  el_set(editor_, EL_SETTY, "-d", "-isig", nullptr);
  el_wset(editor_, EL_ADDFN, L"send-signal", L"Suspend or quit", send_signal);
  for (const char* key : {"^Z", "\034"})
    el_set(editor_, EL_BIND, key, "send-signal", nullptr);
  el_wset(editor_, EL_ADDFN, L"cancel-line", L"Drop the line", cancel);
  el_set(editor_, EL_BIND, "^C", "cancel-line", nullptr);
  el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_set(editor_, EL_BIND, "\\e[P", "ed-delete-next-char", nullptr);
  el_set(editor_, EL_BIND, "\\eOc", "em-next-word", nullptr);
  el_set(editor_, EL_BIND, "\\eOd", "ed-prev-word", nullptr);
  // libedit drops only as much of an unknown sequence as it has read, and takes the rest for text.
  el_wset(editor_, EL_ADDFN, L"finish-sequence", L"Read the rest of an escape sequence", finish_sequence);
  for (const char* introducer : {"\\e[", "\\eO"})
    for (const char first : std::string_view("0123456789;<=>?["))
      el_set(editor_, EL_BIND, (std::string(introducer) + first).c_str(), "finish-sequence", nullptr);
  el_set(editor_, EL_BIND, "\\e\\e", "finish-sequence", nullptr);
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
  const std::string before(info->buffer, start);
  const auto insert = [&](const char* text) {
    return el_insertstr(editor, text) == 0 ? CC_REFRESH : CC_ERROR;
  };
  const bool may_be_pasted = has_waiting_input();
  const bool awaits_name = before.starts_with("introduce") || before.starts_with(':');
  if (of(editor).is_pasting_ || (word.empty() && !awaits_name) || (may_be_pasted && is_in_matrix(before)))
    return insert("\t");
  const std::vector<std::string> words = of(editor).completer_(before, word);
  if (const std::string common = words.empty() ? "" : common_start(words); common.size() > word.size())
    return insert(common.c_str() + word.size());
  if (may_be_pasted)
    return insert("\t");
  if (words.empty())
    return CC_ERROR;
  if (words.size() > 1)
    list(words);
  return CC_REDISPLAY;
}

unsigned char LineEditor::cancel(editline* editor, int /*key*/) {
  of(editor).cancelled_ = true;
  return CC_EOF;
}

unsigned char LineEditor::finish_sequence(editline* editor, int key) {
  // Some terminals write Alt as an escape before a key's own sequence.
  if (key == '\033') {
    el_wpush(editor, L"\033");
    return CC_NORM;
  }
  std::wstring sequence(1, static_cast<wchar_t>(key));
  for (wchar_t next = '0'; next >= ' ' && next < '@' && next != '$' && el_wgetc(editor, &next) == 1;)
    sequence += next;
  if (sequence == L"200~" || sequence == L"201~")
    of(editor).is_pasting_ = sequence == L"200~";
  // The Linux console's function keys start with a second bracket.
  else if (const wchar_t* keys = key == '[' ? nullptr : keys_for(sequence))
    el_wpush(editor, keys);
  return CC_NORM;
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
  if (history(history_, &event, H_ENTER, input.c_str()) > 0)
    history_file_.append(input);
}

} // namespace flx::driver
