// The threads of one block, as fibres.
#include <sanitizer/asan_interface.h>

#include <algorithm>
#include <array>
#include <boost/context/detail/fcontext.hpp>
#include <memory>
#include <random>
#include <vector>

#include "emulator.hpp"

namespace emulator {

constinit thread_local Position current_position{};

namespace {

namespace context = boost::context::detail;

constexpr std::size_t kStackBytes = 96U << 10U;
constexpr std::size_t kGuardBytes = 256;

struct Fibre {
  // The sizes differ, so that the tops of the stacks fall in different cache sets.
  explicit Fibre(std::size_t index) : size(kStackBytes + 320 * (index % 256)), stack(new char[size]) {}
  std::size_t size;
  std::unique_ptr<char[]> stack;
  context::fcontext_t resume = nullptr;
  unsigned parity = 0;
};

struct Warp {
  std::array<std::array<unsigned, 32>, 2> values{};
  unsigned waiting = 0;
  Collective kind = Collective::kSync;
};

struct Block {
  std::vector<Fibre> fibres;
  std::vector<Warp> warps;
  std::vector<unsigned> ready;
  const std::function<void()>* kernel = nullptr;
  context::fcontext_t scheduler = nullptr;
  const void* scheduler_stack = nullptr;
  std::size_t scheduler_stack_size = 0;
  unsigned threads = 0;
  unsigned at_barrier = 0;
  unsigned finished = 0;
  int barrier_line = 0;
  bool broken = false;
};

Block& block() {
  thread_local Block instance;
  return instance;
}

/// AddressSanitizer must hear of every change of stack.
context::fcontext_t jump(context::fcontext_t to, [[maybe_unused]] const void* stack,
                         [[maybe_unused]] std::size_t size) {
#ifdef __SANITIZE_ADDRESS__
  void* fake_stack = nullptr;
  __sanitizer_start_switch_fiber(&fake_stack, stack, size);
#endif
  context::fcontext_t from = context::jump_fcontext(to, nullptr).fctx;
#ifdef __SANITIZE_ADDRESS__
  __sanitizer_finish_switch_fiber(fake_stack, nullptr, nullptr);
#endif
  return from;
}

void yield(Block& self) {
  self.scheduler = jump(self.scheduler, self.scheduler_stack, self.scheduler_stack_size);
}

/// A fibre serves one thread of each block in turn.
void serve(context::transfer_t start) {
  Block& self = block();
#ifdef __SANITIZE_ADDRESS__
  __sanitizer_finish_switch_fiber(nullptr, &self.scheduler_stack, &self.scheduler_stack_size);
#endif
  self.scheduler = start.fctx;
  while (true) {
    (*self.kernel)();
    ++self.finished;
    yield(self);
  }
}

void breach(Block& self, const char* rule) {
  violate(rule);
  self.broken = true;
}

void run_block(Block& self, std::minstd_rand& random) {
  self.at_barrier = self.finished = 0;
  self.warps.assign(self.threads / 32, {});
  self.ready.clear();
  for (unsigned thread = 0; thread < self.threads; ++thread) {
    self.ready.push_back(thread);
    self.fibres[thread].parity = 0;
  }
  while (!self.ready.empty() && !self.broken) {
    std::swap(self.ready[random() % self.ready.size()], self.ready.back());
    current_position.thread.x = self.ready.back();
    self.ready.pop_back();
    Fibre& fibre = self.fibres[current_position.thread.x];
    fibre.resume = jump(fibre.resume, fibre.stack.get(), fibre.size);
  }
  if (!self.broken && self.finished < self.threads)
    breach(self, "some threads wait at a barrier or collective that others never reach");
}

}  // namespace

void sync_block(int line) {
  Block& self = block();
  if (self.at_barrier > 0 && self.barrier_line != line) breach(self, "threads meet at different barriers");
  self.barrier_line = line;
  if (++self.at_barrier == self.threads) {
    self.at_barrier = 0;
    for (unsigned thread = 0; thread < self.threads; ++thread) self.ready.push_back(thread);
  }
  yield(self);
}

const unsigned* exchange(Collective kind, unsigned mask, unsigned value) {
  Block& self = block();
  const unsigned thread = current_position.thread.x;
  Warp& warp = self.warps[thread / 32];
  if (mask != 0xFFFFFFFFU) breach(self, "a mask leaves out lanes of a warp that calls as a whole");
  if (warp.waiting > 0 && warp.kind != kind) breach(self, "lanes meet at different collectives");
  warp.kind = kind;
  auto& values = warp.values[self.fibres[thread].parity ^= 1U];
  values[thread % 32] = value;
  if (++warp.waiting == 32) {
    warp.waiting = 0;
    for (unsigned lane = 0; lane < 32; ++lane) self.ready.push_back(thread / 32 * 32 + lane);
  }
  yield(self);
  return values.data();
}

void run_grid(dim3 grid, unsigned threads, std::size_t shared, std::uint64_t schedule,
              const std::function<void()>& kernel) {
  Block& self = block();
  if (self.broken) {
    for (const Fibre& fibre : self.fibres) ASAN_UNPOISON_MEMORY_REGION(fibre.stack.get(), fibre.size);
    self = {};
  }
  while (self.fibres.size() < threads) {
    Fibre& fibre = self.fibres.emplace_back(self.fibres.size());
    fibre.resume = context::make_fcontext(fibre.stack.get() + fibre.size, fibre.size, serve);
  }
  self.kernel = &kernel;
  self.threads = threads;
  std::minstd_rand random(schedule % 1000000007 + 1);
  std::vector<unsigned> order(std::size_t{grid.x} * grid.y);
  for (unsigned index = 0; index < order.size(); ++index) order[index] = index;
  std::shuffle(order.begin(), order.end(), random);
  std::vector<unsigned char> memory(shared + kGuardBytes);
  for (const unsigned index : order) {
    std::fill(memory.begin(), memory.end(), kRubbish);
    current_position = {{0, 0, 0}, {index % grid.x, index / grid.x, 0}, grid, memory.data()};
    run_block(self, random);
    if (std::count(memory.end() - kGuardBytes, memory.end(), kRubbish) != kGuardBytes)
      breach(self, "a write overran the shared memory");
    if (self.broken) return;
  }
}

}  // namespace emulator
