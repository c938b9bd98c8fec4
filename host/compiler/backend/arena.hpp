// Memory for the compiler's many short lists, which would otherwise spend a quarter of its time in
// malloc.
#pragma once

#include <array>
#include <deque>
#include <memory_resource>
#include <unordered_map>
#include <vector>

namespace grossone {

/// While it lives, it serves the containers below on its thread. They must not outlive it.
class Arena {
 public:
  Arena() : outer_(current) { current = this; }
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() { current = outer_; }

  static void* take(std::size_t bytes) {
    if (bytes > kLargest) return ::operator new(bytes);
    const std::size_t grains = (bytes + kGrain - 1) / kGrain;
    Free*& first = current->free_[grains];
    if (first == nullptr) return current->fresh(grains * kGrain);
    Free* const taken = first;
    first = taken->next;
    return taken;
  }

  static void give_back(void* place, std::size_t bytes) {
    if (bytes > kLargest) return ::operator delete(place);
    Free*& first = current->free_[(bytes + kGrain - 1) / kGrain];
    first = new (place) Free{first};
  }

 private:
  [[gnu::noinline]] void* fresh(std::size_t bytes) { return fresh_.allocate(bytes, kGrain); }

  struct Free {
    Free* next;
  };
  static constexpr std::size_t kGrain = 16;
#ifdef GROSSONE_SANITIZE
  static constexpr std::size_t kLargest = 0;  // so that each list's ends are watched
#else
  static constexpr std::size_t kLargest = 1024;
#endif
  [[gnu::tls_model("initial-exec")]] static inline thread_local Arena* current = nullptr;

  Arena* outer_;
  std::pmr::monotonic_buffer_resource fresh_{std::size_t{1} << 16};
  /// By size.
  std::array<Free*, kLargest / kGrain + 1> free_{};
};

// NOLINTBEGIN(readability-identifier-naming, bugprone-sizeof-expression): the library's protocol
template <class T>
struct InArena {
  using value_type = T;
  InArena() = default;
  template <class Other>
  InArena(InArena<Other> /*other*/) {}  // NOLINT(google-explicit-constructor)
  T* allocate(std::size_t count) { return static_cast<T*>(Arena::take(count * sizeof(T))); }
  void deallocate(T* place, std::size_t count) { Arena::give_back(place, count * sizeof(T)); }
  bool operator==(const InArena&) const = default;
};
// NOLINTEND(readability-identifier-naming, bugprone-sizeof-expression)

template <class T>
using List = std::vector<T, InArena<T>>;
/// Its items never move.
template <class T>
using Pile = std::deque<T, InArena<T>>;
template <class Key, class T, class Hash = std::hash<Key>>
using Table = std::unordered_map<Key, T, Hash, std::equal_to<>, InArena<std::pair<const Key, T>>>;

}  // namespace grossone
