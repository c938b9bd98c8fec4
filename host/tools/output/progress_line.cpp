#include "host/tools/output/progress_line.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

namespace grossone {

using namespace std::chrono_literals;

ProgressLine::ProgressLine(std::FILE* out) : out_(out), terminal_(isatty(fileno(out)) != 0) {}

bool ProgressLine::due() {
  const Clock::time_point now = Clock::now();
  if (now - last_ < 100ms) return false;
  last_ = now;
  return true;
}

void ProgressLine::show(double done, const std::string& detail) {
  const Clock::duration elapsed = Clock::now() - began_;
  if (!terminal_ || elapsed < 500ms) return;
  const int percent = done > 0 ? static_cast<int>(100 * std::min(done, 1.0)) : 0;
  std::fputs(fmt::format("\r{:3}%  {}  {} s\x1b[K", percent, detail, elapsed / 1s).c_str(), out_);
  std::fflush(out_);
  shown_ = true;
}

void ProgressLine::clear() {
  if (!shown_) return;
  std::fputs("\r\x1b[K", out_);
  std::fflush(out_);
  shown_ = false;
}

}  // namespace grossone
