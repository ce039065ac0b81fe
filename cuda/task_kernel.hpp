// The one kernel that runs tasks, for code that the host compiler builds.
#pragma once

#include "stream.hpp"
#include "task_state.hpp"

namespace modcsa::gpu {

/// Throws if the GPU has no code for it.
template <class A>
void prepare_task_kernel();

template <class A>
void launch_tasks(Stream& stream, TaskState<A>* const* tasks, unsigned blocks, const Launch& launch);

}  // namespace modcsa::gpu
