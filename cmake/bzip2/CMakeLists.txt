# bzip2's own source, in the folder SOURCE, has only a Makefile.
cmake_minimum_required(VERSION 3.25)
project(bzip2 C)
set(files blocksort.c bzlib.c compress.c crctable.c decompress.c huffman.c randtable.c)
list(TRANSFORM files PREPEND ${SOURCE}/)
add_library(bz2 STATIC ${files})
install(TARGETS bz2)
install(FILES ${SOURCE}/bzlib.h TYPE INCLUDE)
