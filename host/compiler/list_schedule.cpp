#include "host/compiler/list_schedule.hpp"

#include <queue>

namespace grossone::compiler {

std::vector<std::size_t> schedule_tasks(std::span<const Task> tasks) {
  std::vector<std::vector<std::size_t>> readers(tasks.size());
  std::vector<long> chain(tasks.size());
  std::vector<std::size_t> missing(tasks.size());
  for (std::size_t i = tasks.size(); i-- > 0;) {
    chain[i] += tasks[i].issue + tasks[i].latency;
    missing[i] = tasks[i].after.size();
    for (const std::size_t source : tasks[i].after) {
      readers[source].push_back(i);
      chain[source] = std::max(chain[source], chain[i]);
    }
  }

  using Entry = std::pair<long, std::size_t>;
  using Queue = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;
  Queue waiting;  // by the time at which the operands are there
  Queue ready;    // by the chain's length, negated
  std::vector<long> earliest(tasks.size());
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    if (missing[i] == 0) waiting.emplace(0, i);
  }
  std::vector<std::size_t> order;
  for (long now = 0; !waiting.empty() || !ready.empty();) {
    if (ready.empty()) now = std::max(now, waiting.top().first);
    for (; !waiting.empty() && waiting.top().first <= now; waiting.pop()) {
      ready.emplace(-chain[waiting.top().second], waiting.top().second);
    }
    const std::size_t next = ready.top().second;
    ready.pop();
    order.push_back(next);
    now += tasks[next].issue;
    for (const std::size_t reader : readers[next]) {
      earliest[reader] = std::max(earliest[reader], now + tasks[next].latency);
      if (--missing[reader] == 0) waiting.emplace(earliest[reader], reader);
    }
  }
  return order;
}

}  // namespace grossone::compiler
