// The threads of the blocks that run at once, as fibres.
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
  Position position{};
  std::vector<unsigned char> memory;
  unsigned at_barrier = 0;
  int barrier_line = 0;
};

struct Group {
  std::vector<Block> blocks;
  std::vector<Fibre> fibres;
  std::vector<Warp> warps;
  std::vector<unsigned> ready;
  const std::function<void()>* kernel = nullptr;
  context::fcontext_t scheduler = nullptr;
  const void* scheduler_stack = nullptr;
  std::size_t scheduler_stack_size = 0;
  unsigned threads = 0;  ///< Of a block.
  unsigned running = 0;  ///< The fibre.
  unsigned at_grid_barrier = 0;
  unsigned finished = 0;
  bool cooperative = false;
  bool broken = false;

  [[nodiscard]] unsigned size() const { return threads * static_cast<unsigned>(blocks.size()); }
  void wake(unsigned first, unsigned count) {
    for (unsigned fibre = first; fibre < first + count; ++fibre) ready.push_back(fibre);
  }
};

Group& group() {
  thread_local Group instance;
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

void yield(Group& self) {
  self.scheduler = jump(self.scheduler, self.scheduler_stack, self.scheduler_stack_size);
}

/// A fibre serves one thread of each block in turn.
void serve(context::transfer_t start) {
  Group& self = group();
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

void breach(Group& self, const char* rule) {
  violate(rule);
  self.broken = true;
}

void run_group(Group& self, std::minstd_rand& random) {
  self.at_grid_barrier = self.finished = 0;
  self.warps.assign(self.size() / 32, {});
  self.ready.clear();
  self.wake(0, self.size());
  for (unsigned fibre = 0; fibre < self.size(); ++fibre) self.fibres[fibre].parity = 0;
  while (!self.ready.empty() && !self.broken) {
    std::swap(self.ready[random() % self.ready.size()], self.ready.back());
    self.running = self.ready.back();
    self.ready.pop_back();
    current_position = self.blocks[self.running / self.threads].position;
    current_position.thread.x = self.running % self.threads;
    Fibre& fibre = self.fibres[self.running];
    fibre.resume = jump(fibre.resume, fibre.stack.get(), fibre.size);
  }
  if (!self.broken && self.finished < self.size())
    breach(self, "some threads wait at a barrier or collective that others never reach");
  for (const Block& block : self.blocks) {
    machine().longest_launch = std::max(machine().longest_launch, block.position.clock);
    if (std::count(block.memory.end() - kGuardBytes, block.memory.end(), kRubbish) != kGuardBytes)
      breach(self, "a write overran the shared memory");
  }
}

}  // namespace

void sync_block(int line) {
  Group& self = group();
  Block& block = self.blocks[self.running / self.threads];
  if (block.at_barrier > 0 && block.barrier_line != line) breach(self, "threads meet at different barriers");
  block.barrier_line = line;
  if (++block.at_barrier == self.threads) {
    block.at_barrier = 0;
    block.position.clock += 100;
    self.wake(self.running / self.threads * self.threads, self.threads);
  }
  yield(self);
}

void sync_grid() {
  Group& self = group();
  if (!self.cooperative) breach(self, "a grid meets at a barrier, though its launch was not cooperative");
  if (++self.at_grid_barrier == self.size()) {
    self.at_grid_barrier = 0;
    self.wake(0, self.size());
  }
  yield(self);
}

const unsigned* exchange(Collective kind, unsigned mask, unsigned value) {
  Group& self = group();
  const unsigned thread = self.running;
  Warp& warp = self.warps[thread / 32];
  if (mask != 0xFFFFFFFFU) breach(self, "a mask leaves out lanes of a warp that calls as a whole");
  if (warp.waiting > 0 && warp.kind != kind) breach(self, "lanes meet at different collectives");
  warp.kind = kind;
  auto& values = warp.values[self.fibres[thread].parity ^= 1U];
  values[thread % 32] = value;
  if (++warp.waiting == 32) {
    warp.waiting = 0;
    self.wake(thread / 32 * 32, 32);
  }
  yield(self);
  return values.data();
}

void run_grid(dim3 grid, unsigned threads, std::size_t shared, bool cooperative, std::uint64_t schedule,
              const std::function<void()>& kernel) {
  Group& self = group();
  if (self.broken) {
    for (const Fibre& fibre : self.fibres) ASAN_UNPOISON_MEMORY_REGION(fibre.stack.get(), fibre.size);
    self = {};
  }
  self.blocks.resize(cooperative ? grid.x : 1);
  self.threads = threads;
  self.cooperative = cooperative;
  while (self.fibres.size() < self.size()) {
    Fibre& fibre = self.fibres.emplace_back(self.fibres.size());
    fibre.resume = context::make_fcontext(fibre.stack.get() + fibre.size, fibre.size, serve);
  }
  self.kernel = &kernel;
  std::minstd_rand random(schedule % 1000000007 + 1);
  std::vector<unsigned> order(std::size_t{grid.x} * grid.y);
  for (unsigned index = 0; index < order.size(); ++index) order[index] = index;
  std::shuffle(order.begin(), order.end(), random);
  for (auto index = order.begin(); index != order.end() && !self.broken;) {
    for (Block& block : self.blocks) {
      block.memory.assign(shared + kGuardBytes, kRubbish);
      block.position = {{0, 0, 0}, {*index % grid.x, *index / grid.x, 0}, grid, block.memory.data(), 0};
      block.at_barrier = 0;
      ++index;
    }
    run_group(self, random);
  }
}

}  // namespace emulator
