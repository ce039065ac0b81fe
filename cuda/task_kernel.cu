#include "task_kernel.hpp"

#include "engine.cuh"

namespace modcsa::gpu {

template <class A>
void prepare_task_kernel() {
  static_assert(sizeof(Shared<A>) <= 64U << 10U, "sm_75 has no more shared memory");
  check(cudaFuncSetAttribute(reinterpret_cast<const void*>(task_kernel<A>),
                             cudaFuncAttributeMaxDynamicSharedMemorySize, sizeof(Shared<A>)),
        "asking for shared memory");
}

template <class A>
void launch_tasks(Stream& stream, TaskState<A>* const* tasks, unsigned blocks, const Launch& launch) {
  check(launch_kernel(task_kernel<A>, dim3(blocks), kTaskBlock, sizeof(Shared<A>), launch.spread,
                      stream.handle(), tasks, launch),
        "launching a kernel");
}

template void prepare_task_kernel<Narrow>();
template void prepare_task_kernel<Wide>();
template void prepare_task_kernel<General>();
template void launch_tasks(Stream&, TaskState<Narrow>* const*, unsigned, const Launch&);
template void launch_tasks(Stream&, TaskState<Wide>* const*, unsigned, const Launch&);
template void launch_tasks(Stream&, TaskState<General>* const*, unsigned, const Launch&);

}  // namespace modcsa::gpu
