#include "host/tools/cli/prompt.hpp"

#include <histedit.h>
#include <langinfo.h>
#include <unistd.h>

#include <cerrno>
#include <clocale>
#include <filesystem>
#include <iostream>
#include <utility>

#include "host/base/text/source.hpp"
#include "host/tools/cli/session.hpp"

namespace grossone::cli {
namespace {

namespace fs = std::filesystem;

fs::path state_folder() {
  const char* state = std::getenv("XDG_STATE_HOME");
  if (state != nullptr && *state == '/') return fs::path(state) / "grossone";
  const char* home = std::getenv("HOME");
  return home != nullptr && *home == '/' ? fs::path(home) / ".local/state/grossone" : fs::path();
}

}  // namespace

class Prompt::Editor {
 public:
  Editor(const std::string& name, std::string prompt) : prompt_(std::move(prompt)) {
    // Without a UTF-8 locale the editor would drop a typed grossone.
    std::setlocale(LC_CTYPE, "");
    if (std::string_view(nl_langinfo(CODESET)) != "UTF-8") std::setlocale(LC_CTYPE, "C.UTF-8");
    line_ = el_init("grossone", stdin, stderr, stderr);
    history(history_, &event_, H_SETSIZE, 1000);
    history(history_, &event_, H_SETUNIQUE, 1);
    if (const fs::path folder = state_folder(); !folder.empty()) {
      std::error_code ignored;
      fs::create_directories(folder, ignored);
      file_ = folder / (name + "_history");
      history(history_, &event_, H_LOAD, file_.c_str());
    }
    el_set(line_, EL_CLIENTDATA, this);
    el_set(line_, EL_EDITOR, "emacs");
    el_set(line_, EL_SIGNAL, 1);
    el_set(line_, EL_HIST, history, history_);
    el_set(
        line_, EL_PROMPT, +[](EditLine* line) {
          Editor* editor = nullptr;
          el_get(line, EL_CLIENTDATA, &editor);
          return editor->prompt_.data();
        });
    interrupted();  // from here on, Ctrl-C ends a line or a run and not the process
  }
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;
  ~Editor() {
    el_end(line_);
    history_end(history_);
  }

  std::optional<std::string> read() {
    int size = 0;
    const char* text = el_gets(line_, &size);
    const bool cancelled = text == nullptr && size < 0 && errno == EINTR;
    clear_interrupt();
    if (text == nullptr) {
      std::fputc('\n', stderr);
      return cancelled ? std::optional<std::string>("") : std::nullopt;
    }
    if (size > 1) {
      history(history_, &event_, H_ENTER, text);
      if (!file_.empty()) history(history_, &event_, H_SAVE, file_.c_str());
    }
    return text;
  }

 private:
  std::string prompt_;
  std::string file_;
  History* history_ = history_init();
  HistEvent event_{};
  EditLine* line_ = nullptr;
};

Prompt::Prompt(const std::string& name, std::string prompt) {
  if (isatty(STDIN_FILENO) != 0) editor_ = std::make_unique<Editor>(name, std::move(prompt));
}

Prompt::~Prompt() = default;

std::optional<std::string> Prompt::read() {
  std::fflush(stdout);
  std::optional<std::string> line = editor_ ? editor_->read() : "";
  if (!line || (!editor_ && !std::getline(std::cin, *line))) return std::nullopt;
  const std::string text = decode_text(*line, "the input");
  const std::size_t first = text.find_first_not_of(" \t\n");
  if (first == std::string::npos) return "";
  return text.substr(first, text.find_last_not_of(" \t\n") + 1 - first);
}

}  // namespace grossone::cli
