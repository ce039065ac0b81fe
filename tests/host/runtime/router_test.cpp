#include "runtime/router.hpp"

#include <gtest/gtest.h>

#include "cpu/backend.hpp"
#include "device/selftest.hpp"
#include "objectives/table.hpp"

namespace modcsa {
namespace {

TEST(Router, GivesTheCpuWhatItWouldEndSooner) {
  const Problem problem = make_problem(make_test_graph("plain", 50, 1), {});
  const auto cpu = make_cpu_backend(1);
  Router router(2);
  Batch batch{.graph = &problem.graph, .steps = {{Action::kQuench}}, .tasks = {{Key{1}}}};
  const Outcome outcome = outcomes_of(*cpu, batch).front();
  EXPECT_EQ(router.take_for_cpu(batch), 0U);
  router.note_gpu(batch, outcome, 10);
  ASSERT_EQ(router.take_for_cpu(batch), 1U);
  router.note_cpu(batch, outcome, 4);

  // Two threads end their first three tasks within the GPU's ten seconds, by the mean backlog.
  batch.tasks.resize(20);
  EXPECT_EQ(router.take_for_cpu(batch), 3U);
  EXPECT_EQ(router.take_for_cpu(batch), 0U);
  for (int task = 0; task < 3; ++task) router.note_cpu(batch, outcome, 4);
  for (int turn = 0; turn < 10; ++turn) router.note_gpu(batch, outcome, 1);
  EXPECT_EQ(router.take_for_cpu(batch), 0U);
}

}  // namespace
}  // namespace modcsa
