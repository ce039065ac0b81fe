// Numbers the ends of edges that come as whole columns, in the order in which they first appear.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

namespace modcsa {

template <class T>
using Column = nanobind::ndarray<const T, nanobind::ndim<1>, nanobind::c_contig, nanobind::device::cpu>;

void bind_columns(nanobind::module_& module);

}  // namespace modcsa
