// What the process may use, from a mock file tree and mock ranks.
#include "support/machine.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <fstream>
#include <map>

#include "support/cgroup.hpp"
#include "support/parallel.hpp"

namespace modcsa {
namespace {

CgroupLimits limits_in(const std::map<std::string, std::string>& files) {
  const std::filesystem::path root = testing::TempDir() + "modcsa-cgroup-" + std::to_string(getpid());
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text << '\n';
  }
  const CgroupLimits limits = read_cgroup_limits(root);
  std::filesystem::remove_all(root);
  return limits;
}

TEST(Cgroups, TheTightestLimitAboveTheProcessHolds) {
  const CgroupLimits limits = limits_in({{"proc/self/cgroup", "0::/slurm/job_7/step_0"},
                                         {"sys/fs/cgroup/slurm/cpu.max", "max 100000"},
                                         {"sys/fs/cgroup/slurm/job_7/memory.max", "5000"},
                                         {"sys/fs/cgroup/slurm/job_8/memory.max", "10"},
                                         {"sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max"},
                                         {"sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "250000 100000"}});
  EXPECT_EQ(limits.bytes, 5000U);
  EXPECT_EQ(limits.processors, 2.5);
}

TEST(Cgroups, VersionOneCountsToo) {
  const CgroupLimits limits = limits_in({{"proc/self/cgroup", "4:memory:/a\n3:cpu,cpuacct:/b"},
                                         {"sys/fs/cgroup/memory/a/memory.limit_in_bytes", "7000"},
                                         {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1"},
                                         {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100"},
                                         {"sys/fs/cgroup/cpu,cpuacct/b/cpu.cfs_quota_us", "300"},
                                         {"sys/fs/cgroup/cpu,cpuacct/b/cpu.cfs_period_us", "100"}});
  EXPECT_EQ(limits.bytes, 7000U);
  EXPECT_EQ(limits.processors, 3);
  EXPECT_TRUE(std::isinf(limits_in({{"proc/self/cgroup", "0::/"}}).processors));
}

TEST(Cgroups, ControllersMayBeMountedInAnotherOrder) {
  EXPECT_EQ(limits_in({{"proc/self/cgroup", "3:cpuacct,cpu:/b"},
                       {"sys/fs/cgroup/cpu,cpuacct/b/cpu.cfs_quota_us", "300"},
                       {"sys/fs/cgroup/cpu,cpuacct/b/cpu.cfs_period_us", "100"}})
                .processors,
            3);
}

/// A second rank on this machine, with our processors or with all the others.
struct Pair : Team {
  bool bound_apart = false;
  std::vector<std::string> all_gather(const std::string& own) override {
    std::string other = own;
    for (std::size_t at = own.find('\n') + 1; bound_apart && at < own.size(); ++at)
      other[at] = own[at] == '1' ? '0' : '1';
    return {own, other};
  }
};

TEST(Ranks, DivideOnlyTheProcessorsThatTheyShare) {
  if (std::getenv("OMP_NUM_THREADS") != nullptr || read_cgroup_limits().processors < 2 * available_threads())
    GTEST_SKIP() << "the environment sets the threads";
  Pair pair;
  EXPECT_EQ(threads_for_rank(pair), std::max(1, available_threads() / 2));
  pair.bound_apart = true;
  EXPECT_EQ(threads_for_rank(pair), available_threads());
}

TEST(Loops, NestAndGiveEachWorkerToOneThreadAtATime) {
  std::atomic<std::size_t> sum = 0;
  parallel_for(4, 50, [&](std::size_t outer, int) {
    std::vector<std::size_t> own(4);
    parallel_for(4, 1000, [&](std::size_t inner, int worker) { own.at(worker) += outer * inner; });
    for (const std::size_t part : own) sum += part;
  });
  EXPECT_EQ(sum, std::size_t{49 * 50 / 2} * (999 * 1000 / 2));
  const auto fail = [](std::size_t index, int) {
    if (index == 70) throw std::range_error("");
  };
  EXPECT_THROW(parallel_for(3, 100, fail), std::range_error);
}

TEST(Loops, DoNotWaitForAHelperThatIsBusyElsewhere) {
  std::atomic<bool> done = false;
  parallel_for(2, 2, [&](std::size_t index, int) {
    if (index == 1) return done.wait(false);
    parallel_for(2, 100, [](std::size_t, int) {});
    done = true;
    done.notify_all();
  });
  EXPECT_TRUE(done);
}

}  // namespace
}  // namespace modcsa
