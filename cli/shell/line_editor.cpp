#include <histedit.h>
#include <langinfo.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <clocale>
#include <cstdlib>
#include <cwchar>
#include <string_view>

#include "cli/io/signals.h"
#include "cli/shell/line_source.h"
#include "cli/shell/tab_key.h"

namespace asterism::cli {
namespace {

/// Empty if there is to be none.
std::string history_path() {
  if (const char* const chosen = std::getenv("ASTERISM_HISTORY")) return chosen;
  const char* const home = std::getenv("HOME");
  return home != nullptr ? std::string(home) + "/.asterism_history" : "";
}

/// In the "C" locale libedit would drop every character beyond ASCII.
void use_utf8_characters() {
  std::setlocale(LC_CTYPE, "");
  if (std::string_view(nl_langinfo(CODESET)) != "UTF-8") std::setlocale(LC_CTYPE, "C.UTF-8");
}

/// libedit's own reading would miss a signal that another thread takes. Returns 1, 0 at the end, and -1 on a signal.
int read_character(EditLine* /*editor*/, wchar_t* character) {
  constexpr int patience_in_milliseconds = 50;
  std::mbstate_t state = {};
  while (!interruption().raised()) {
    pollfd request{.fd = STDIN_FILENO, .events = POLLIN};
    if (poll(&request, 1, patience_in_milliseconds) <= 0) continue;
    char byte = 0;
    if (read(STDIN_FILENO, &byte, 1) != 1) return 0;
    const size_t size = std::mbrtowc(character, &byte, 1, &state);
    if (size <= 1) return 1;
    if (size == static_cast<size_t>(-2)) continue;
    // Dropping a byte that is not UTF-8 would change the query unseen.
    *character = L'\uFFFD';
    return 1;
  }
  errno = EINTR;
  return -1;
}

class LineEditor : public LineSource {
 public:
  explicit LineEditor(Completing completing) : completing_(std::move(completing)) {
    constexpr int history_size = 1000;
    history(history_.get(), &event_, H_SETSIZE, history_size);
    history(history_.get(), &event_, H_SETUNIQUE, 1);
    if (!history_path_.empty()) history(history_.get(), &event_, H_LOAD, history_path_.c_str());
    EditLine* const editor = editor_.get();
    el_set(editor, EL_CLIENTDATA, this);
    el_set(editor, EL_PROMPT, &prompt);
    el_set(editor, EL_EDITOR, "emacs");
    el_set(editor, EL_SIGNAL, 1);
    el_set(editor, EL_HIST, history, history_.get());
    el_set(editor, EL_GETCFN, &read_character);
    el_set(editor, EL_ADDFN, "complete", "Complete the word before the cursor", &on_tab);
    el_set(editor, EL_BIND, "^I", "complete", nullptr);
    el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
    el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
    el_set(editor, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
    el_source(editor, nullptr);
  }

  std::optional<std::string> read_line(bool continues_query) override {
    prompt_ = continues_query ? "     ...> " : "asterism> ";
    int size = 0;
    const char* const line = el_gets(editor_.get(), &size);
    if (line != nullptr && !interruption().raised()) return line;
    std::fputc('\n', stderr);
    interruption().check();
    return std::nullopt;
  }

  bool is_interactive() const override { return true; }

  void remember(const std::string& entry) override {
    history(history_.get(), &event_, H_ENTER, entry.c_str());
    if (!history_path_.empty()) history(history_.get(), &event_, H_SAVE, history_path_.c_str());
  }

 private:
  static LineEditor& of(EditLine* editor) {
    void* self = nullptr;
    el_get(editor, EL_CLIENTDATA, &self);
    return *static_cast<LineEditor*>(self);
  }

  static char* prompt(EditLine* editor) { return of(editor).prompt_.data(); }

  /// A tab that indents, or that is part of pasted text, stays a tab. No exception may pass through libedit.
  static unsigned char on_tab(EditLine* editor, int /*key*/) try {
    const LineInfo& line = *el_line(editor);
    const std::string before(line.buffer, line.cursor);
    const std::string after(line.cursor, line.lastchar);
    pollfd request{.fd = STDIN_FILENO, .events = POLLIN};
    const bool is_text = before.find_first_not_of(" \t") == std::string::npos || poll(&request, 1, 0) > 0;
    const TabEffect effect = is_text ? TabEffect{.inserted = "\t"} : press_tab(before, after, of(editor).completing_);
    if (effect.inserted.empty() && effect.shown.empty()) return CC_REFRESH_BEEP;
    if (!effect.shown.empty()) {
      // The cursor may be above the last row of a long line, and what is shown must not mix with the rows below.
      std::fprintf(stderr, "\n\x1b[J%s", effect.shown.c_str());
    }
    el_deletestr(editor, static_cast<int>(effect.erased_characters));
    if (!effect.inserted.empty()) el_insertstr(editor, effect.inserted.c_str());
    if (!effect.shown.empty()) el_set(editor, EL_REFRESH);
    return CC_REFRESH;
  } catch (const std::exception&) {
    return CC_REFRESH_BEEP;
  }

  Completing completing_;
  std::string prompt_;
  std::string history_path_ = history_path();
  HistEvent event_ = {};
  std::unique_ptr<History, void (*)(History*)> history_{history_init(), history_end};
  // Editing shows on standard error, so that standard output holds nothing but results.
  std::unique_ptr<EditLine, void (*)(EditLine*)> editor_{el_init("asterism", stdin, stderr, stderr), el_end};
};

}  // namespace

std::unique_ptr<LineSource> make_line_editor(Completing completing) {
  use_utf8_characters();
  return std::make_unique<LineEditor>(std::move(completing));
}

}  // namespace asterism::cli
