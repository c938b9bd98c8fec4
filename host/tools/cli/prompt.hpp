// Lines from standard input: with editing and history on a terminal, and plain from a pipe.
#pragma once

#include <memory>
#include <optional>
#include <string>

namespace grossone::cli {

class Prompt {
 public:
  /// The history is kept as `name`_history in the user's state folder.
  Prompt(const std::string& name, std::string prompt);
  Prompt(const Prompt&) = delete;
  Prompt& operator=(const Prompt&) = delete;
  ~Prompt();

  [[nodiscard]] bool interactive() const { return editor_ != nullptr; }
  /// Trimmed; empty at the end of the input. Ctrl-C gives a blank line.
  std::optional<std::string> read();

 private:
  class Editor;
  std::unique_ptr<Editor> editor_;
};

}  // namespace grossone::cli
