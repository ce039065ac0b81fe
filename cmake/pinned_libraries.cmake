# Fetches a pinned version of a library, checks its hash, and installs it as a static one.
include(FetchContent)
include(ProcessorCount)
set(MODCSA_SOURCES "$ENV{MODCSA_SOURCES}" CACHE PATH "Unpacked sources to take instead, in folders named as below")
set(MODCSA_LIBRARIES ${PROJECT_BINARY_DIR}/libraries CACHE PATH "Where they go; builds by one compiler may share it")
set(pinned_prefix ${MODCSA_LIBRARIES})
list(PREPEND CMAKE_PREFIX_PATH ${pinned_prefix})
list(PREPEND CMAKE_FIND_ROOT_PATH ${pinned_prefix})

# Each has its address, its SHA-256, the folder of its CMakeLists.txt, and its options.
set(pinned_zlib https://gnupg.org/ftp/gcrypt/zlib/zlib-1.3.2.tar.gz
    bb329a0a2cd0274d05519d61c667c062e06990d72e125ee2dfa8de64f0119d16 .
    -DZLIB_BUILD_SHARED=OFF -DZLIB_BUILD_TESTING=OFF)
set(pinned_bzip2 https://sourceware.org/pub/bzip2/bzip2-1.0.8.tar.gz
    ab5a03176ee106d3f0fa90e381da478ddae405918153cca248e682cd0c4a2269 ${CMAKE_CURRENT_LIST_DIR}/bzip2)
set(pinned_xz https://github.com/tukaani-project/xz/releases/download/v5.8.3/xz-5.8.3.tar.gz
    3d3a1b973af218114f4f889bbaa2f4c037deaae0c8e815eec381c3d546b974a0 .
    -DXZ_NLS=OFF -DXZ_DOC=OFF -DXZ_TOOL_XZ=OFF -DXZ_TOOL_XZDEC=OFF -DXZ_TOOL_LZMADEC=OFF -DXZ_TOOL_LZMAINFO=OFF
    -DCREATE_XZ_SYMLINKS=OFF -DCREATE_LZMA_SYMLINKS=OFF)
set(pinned_zstd https://github.com/facebook/zstd/archive/v1.5.7.tar.gz
    37d7284556b20954e56e1ca85b80226768902e2edabd3b649e9e72c0c9012ee3 build/cmake
    -DZSTD_BUILD_SHARED=OFF -DZSTD_BUILD_PROGRAMS=OFF -DZSTD_LEGACY_SUPPORT=OFF -DZSTD_MULTITHREAD_SUPPORT=OFF
    -DCMAKE_BUILD_TYPE=MinSizeRel)
set(pinned_libarchive https://github.com/libarchive/libarchive/archive/v3.8.9.tar.gz
    744346f6bca195c8f894f847bb32a16e9bcae6002624a58fadc81e80f595b3cb . -DZLIB_USE_STATIC_LIBS=ON)
foreach(part TEST TAR CPIO CAT UNZIP ACL XATTR OPENSSL CNG LIBXML2 EXPAT LZ4 LIBB2 PCREPOSIX PCRE2POSIX WIN32_XMLLITE WERROR)
  list(APPEND pinned_libarchive -DENABLE_${part}=OFF)
endforeach()
set(pinned_expat https://github.com/libexpat/libexpat/releases/download/R_2_8_5/expat-2.8.5.tar.xz
    1e727b8933ec51a77a9a9d9afcf8e688bce45d907c13e36ab7393fe36e703182 .
    -DEXPAT_SHARED_LIBS=OFF -DEXPAT_BUILD_TESTS=OFF -DEXPAT_BUILD_EXAMPLES=OFF -DEXPAT_BUILD_TOOLS=OFF -DEXPAT_BUILD_DOCS=OFF)
set(pinned_utf8proc https://github.com/JuliaStrings/utf8proc/archive/v2.11.3.tar.gz
    abfed50b6d4da51345713661370290f4f4747263ee73dc90356299dfc7990c78 .)
set(pinned_fmt https://github.com/fmtlib/fmt/archive/10.1.1.tar.gz
    78b8c0a72b1c35e4443a7e308df52498252d1cefc2b08c9a97bc9ee6cfe61f8b . -DFMT_TEST=OFF -DFMT_DOC=OFF)
set(pinned_json https://github.com/nlohmann/json/archive/v3.11.3.tar.gz
    0d8ef5af7f9794e3263480193c491549b2ba6cc74bb018906202ada498a79406 . -DJSON_BuildTests=OFF)
set(pinned_cli11 https://github.com/CLIUtils/CLI11/archive/v2.4.2.tar.gz
    f2d893a65c3b1324c50d4e682c0cdc021dd0477ae2c048544f39eed6654b699a .
    -DCLI11_BUILD_TESTS=OFF -DCLI11_BUILD_EXAMPLES=OFF -DCLI11_BUILD_DOCS=OFF)

function(modcsa_build_pinned name)
  if(EXISTS ${pinned_prefix}/${name}.done)
    return()
  endif()
  message(NOTICE "modcsa: building ${name} from its source")
  list(POP_FRONT pinned_${name} address hash folder)
  set(source ${MODCSA_SOURCES}/${name})
  if(NOT MODCSA_SOURCES)
    FetchContent_Populate(${name} QUIET URL ${address} URL_HASH SHA256=${hash} DOWNLOAD_EXTRACT_TIMESTAMP ON)
    set(source ${${name}_SOURCE_DIR})
  endif()
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY ${source})
  foreach(setting TOOLCHAIN_FILE MAKE_PROGRAM C_COMPILER CXX_COMPILER OSX_ARCHITECTURES OSX_DEPLOYMENT_TARGET)
    if(CMAKE_${setting})
      list(APPEND inherited -DCMAKE_${setting}=${CMAKE_${setting}})
    endif()
  endforeach()
  set(work ${pinned_prefix}/build/${name})
  ProcessorCount(cores)
  list(REMOVE_ITEM cores 0)
  execute_process(COMMAND ${CMAKE_COMMAND} -S ${folder} -B ${work} -G ${CMAKE_GENERATOR} ${inherited} -DSOURCE=${source}
                  -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_PREFIX=${pinned_prefix} -DCMAKE_PREFIX_PATH=${pinned_prefix}
                  -DCMAKE_FIND_ROOT_PATH=${pinned_prefix} -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_POSITION_INDEPENDENT_CODE=ON
                  -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF -Wno-dev --no-warn-unused-cli ${pinned_${name}}
                  OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND ${CMAKE_COMMAND} --build ${work} --target install --parallel ${cores}
                  OUTPUT_VARIABLE log ERROR_VARIABLE log RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR "${name} could not be built:\n${log}")
  endif()
  # Some versions install a shared library whatever they are asked.
  file(GLOB shared ${pinned_prefix}/lib/*.so* ${pinned_prefix}/lib/*.dylib ${pinned_prefix}/lib/*.dll.a)
  file(REMOVE ${work}/CMakeCache.txt ${shared})
  # On Windows these have other names than CMake looks for.
  file(COPY_FILE ${pinned_prefix}/lib/libzs.a ${pinned_prefix}/lib/libz.a RESULT absent)
  file(COPY_FILE ${pinned_prefix}/lib/libarchive_static.a ${pinned_prefix}/lib/libarchive.a RESULT absent)
  file(TOUCH ${pinned_prefix}/${name}.done)
endfunction()
