#include "host/base/jobs/pool.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <csignal>
#include <cstring>
#include <list>
#include <vector>

#include "emu/error.hpp"
#include "host/base/text/error_message.hpp"

namespace grossone {
namespace {

/// A running job. Destroying it ends the process.
class Child {
 public:
  Child(const JobPool& pool, std::uint64_t job) : job_(job) {
    std::array<int, 2> ends{};
    std::fflush(nullptr);
    if (pipe(ends.data()) == 0) pid_ = fork();
    if (pid_ < 0) throw RunError(fmt::format("cannot start a job: {}", std::strerror(errno)));
    if (pid_ == 0) work(pool, ends[1]);
    close(ends[1]);
    pipe_ = ends[0];
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    close(pipe_);
    if (pid_ > 0 && kill(pid_, SIGKILL) == 0) waitpid(pid_, nullptr, 0);
  }

  [[nodiscard]] int descriptor() const { return pipe_; }

  /// Takes what the child has written. True once it has ended, and its result is collected.
  bool receive(const JobPool& pool) {
    std::array<char, 1 << 16> buffer{};
    const ssize_t size = read(pipe_, buffer.data(), buffer.size());
    if (size > 0) text_.append(buffer.data(), static_cast<std::size_t>(size));
    if (size > 0 || (size < 0 && errno == EINTR)) return false;
    int status = 0;
    waitpid(pid_, &status, 0);
    pid_ = -1;
    if (WIFSIGNALED(status)) text_ = fmt::format("the job died: {}", strsignal(WTERMSIG(status)));
    pool.collect(job_, status == 0, text_);
    return true;
  }

 private:
  [[noreturn]] void work(const JobPool& pool, int out) const {
    // Ctrl-C reaches the whole group, and is the parent's to handle.
    std::signal(SIGINT, SIG_IGN);
    std::signal(SIGTERM, SIG_IGN);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int status = 0;
    std::string text;
    try {
      text = pool.work(job_);
    } catch (const std::exception& error) {
      text = message_of(error);
      status = 1;
    }
    std::FILE* stream = fdopen(out, "w");
    std::fwrite(text.data(), 1, text.size(), stream);
    _exit(std::fclose(stream) == 0 ? status : 1);
  }

  std::uint64_t job_;
  pid_t pid_ = -1;
  int pipe_ = -1;
  std::string text_;
};

}  // namespace

Shard parse_shard(std::string_view text) {
  const auto number = [](std::string_view digits) {
    std::uint64_t value = 0;
    const char* end = digits.data() + digits.size();
    return std::from_chars(digits.data(), end, value).ptr == end ? value : 0;
  };
  const std::size_t slash = text.find('/');
  if (slash != std::string_view::npos) {
    const Shard shard{number(text.substr(0, slash)), number(text.substr(slash + 1))};
    if (shard.index >= 1 && shard.index <= shard.count) return shard;
  }
  const char* advice = text.starts_with("0/") ? "; for jobs that are numbered from 0, add 1, as in "
                                                "--shard $((SLURM_ARRAY_TASK_ID + 1))/N"
                                              : "";
  throw InputError(fmt::format("--shard takes I/N with I from 1 to N, not '{}'{}", text, advice));
}

int available_cores() {
  cpu_set_t set;
  return sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 1;
}

bool JobPool::run() const {
  std::list<Child> children;
  for (std::uint64_t next = 0;;) {
    for (; next < jobs && children.size() < static_cast<std::size_t>(workers); ++next) {
      if (wanted(next)) children.emplace_back(*this, next);
    }
    if (children.empty()) return true;
    if (!keep_going()) return false;

    std::vector<pollfd> pipes;
    pipes.reserve(children.size());
    for (const Child& child : children) pipes.push_back({child.descriptor(), POLLIN, 0});
    if (poll(pipes.data(), pipes.size(), 50) <= 0) continue;
    auto ready = pipes.begin();
    children.remove_if(
        [&](Child& child) { return (ready++)->revents != 0 && child.receive(*this); });
  }
}

}  // namespace grossone
