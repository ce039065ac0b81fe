# A separate project that links the installed library.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)
find_package(modcsa REQUIRED)
add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE modcsa::modcsa)
