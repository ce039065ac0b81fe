find_package(GTest REQUIRED)
include(GoogleTest)

function(modcsa_add_tests name prefix)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE .)
  target_link_libraries(${name} PRIVATE modcsa_internal GTest::gtest_main)
  target_compile_definitions(${name} PRIVATE MODCSA_TEST_FILES="${CMAKE_CURRENT_SOURCE_DIR}/files")
  gtest_discover_tests(${name} TEST_PREFIX "${prefix}" DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)
endfunction()

file(GLOB_RECURSE host_tests CONFIGURE_DEPENDS host/*.cpp)
if(MODCSA_CORE_ONLY)
  list(FILTER host_tests EXCLUDE REGEX "/host/io/")
  modcsa_add_tests(modcsa_tests "" ${host_tests})
  target_link_libraries(modcsa_tests PRIVATE modcsa_core)
  modcsa_compile_together(modcsa_tests host)
  return()
endif()

# The kernel tests run here on a real GPU, and skip without one.
modcsa_add_tests(modcsa_tests "" ${host_tests} cuda/twins_test.cpp)
target_link_libraries(modcsa_tests PRIVATE modcsa)
# GCC 12 takes the empty std::function of a temporary ReadOptions for uninitialised.
target_compile_options(modcsa_tests PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
modcsa_compile_together(modcsa_tests host)

# The same kernel source, compiled by the host compiler against the emulator. It needs only the toolkit's headers.
find_package(CUDAToolkit 12 QUIET)
if(NOT CUDAToolkit_FOUND)
  message(STATUS "modcsa: no CUDA headers, so the kernels are not emulated")
  return()
endif()
find_package(Boost CONFIG REQUIRED COMPONENTS context)
file(GLOB kernel_files CONFIGURE_DEPENDS ../cuda/*.cu)
file(GLOB emulator_sources CONFIGURE_DEPENDS cuda/emulator/*.cpp cuda/*.cpp)
set_source_files_properties(${kernel_files} PROPERTIES LANGUAGE CXX)
modcsa_add_tests(modcsa_emulated_tests "Emulated." ${emulator_sources} ${kernel_files} ../cuda/backend.cpp ../cuda/library_search.cpp ../cuda/allocator.cpp ../cuda/generation_pool.cpp ../cuda/stream.cpp ../cuda/sparse_product.cpp
                 $<TARGET_OBJECTS:modcsa_core_objects> ../host/io/text/no_unicode.cpp ../host/support/no_gzip.cpp)
modcsa_compile_together(modcsa_emulated_tests cuda/emulator cuda)
target_include_directories(modcsa_emulated_tests PRIVATE cuda/emulator ../cuda)
target_include_directories(modcsa_emulated_tests SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
target_compile_definitions(modcsa_emulated_tests PRIVATE MODCSA_EMULATED MODCSA_CUDA_ARCHITECTURES="emulated")
target_compile_options(modcsa_emulated_tests PRIVATE -fno-strict-aliasing)
if(MODCSA_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  # Clang would give each of thousands of fibres a second stack, which more than doubles the time. g++ does not.
  target_compile_options(modcsa_emulated_tests PRIVATE -fsanitize-address-use-after-return=never)
endif()
target_link_libraries(modcsa_emulated_tests PRIVATE Boost::context ${CMAKE_DL_LIBS})
