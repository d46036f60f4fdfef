# Settings and helpers that every target of the project shares.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# Installed commands and libraries find each other wherever the prefix is moved.
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set(CMAKE_INSTALL_RPATH "$ORIGIN" "$ORIGIN/${bin_to_lib}")

# Fused multiply-adds would make results differ between machines.
add_compile_options(-Wall -Wextra -Wconversion -ffp-contract=off -fno-math-errno
                    -fno-semantic-interposition)
add_link_options(LINKER:--as-needed)
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  add_compile_options(-Wno-sign-conversion) # which GCC's -Wconversion leaves out for C++
elseif(CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 raises these within std::string itself.
  add_compile_options(-Wno-restrict -Wno-stringop-overflow -Wno-array-bounds)
endif()
if(CGNSKIT_WERROR)
  add_compile_options(-Werror)
endif()
if(CGNSKIT_SANITIZE)
  add_compile_options(-fsanitize=${CGNSKIT_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${CGNSKIT_SANITIZE})
endif()
if(CGNSKIT_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# Headers are included as "cgnskit/<layer>/...", here as after installation.
set(CGNSKIT_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${CGNSKIT_INCLUDE_DIR}/cgnskit)
foreach(folder lib/tree lib/io lib/store lib/sids lib/mesh lib/report converters cli)
  get_filename_component(layer ${folder} NAME)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${CGNSKIT_INCLUDE_DIR}/cgnskit/${layer} SYMBOLIC)
endforeach()

function(cgnskit_precompile target)
  target_precompile_headers(${target} PRIVATE <algorithm> <complex> <functional> <list> <map>
    <memory> <mutex> <optional> <ranges> <span> <string> <unordered_map> <unordered_set> <vector>
    <fmt/core.h> ${ARGN})
endfunction()

function(cgnskit_library target)
  add_library(${target} SHARED ${ARGN})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${CGNSKIT_INCLUDE_DIR}>
                                              $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_link_libraries(${target} PRIVATE fmt::fmt)
  # Calls within a library need no look-up when a command starts.
  target_link_options(${target} PRIVATE LINKER:-Bsymbolic-functions)
  set_target_properties(${target} PROPERTIES VERSION ${PROJECT_VERSION}
                                             SOVERSION ${PROJECT_VERSION_MAJOR})
  cgnskit_precompile(${target})
endfunction()

# The command cgns-a-b comes from the file cgns_a_b.cpp.
function(cgnskit_command source)
  get_filename_component(stem ${source} NAME_WE)
  string(REPLACE "_" "-" name ${stem})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE cgnskit_heap cgnskit_cli fmt::fmt ${ARGN})
  get_property(commands GLOBAL PROPERTY CGNSKIT_COMMAND_NAMES)
  if(commands)
    list(GET commands 0 first)
    target_precompile_headers(${name} REUSE_FROM ${first})
  else()
    cgnskit_precompile(${name})
  endif()
  set_property(GLOBAL APPEND PROPERTY CGNSKIT_COMMAND_NAMES ${name})
  if(name STREQUAL "cgns-mesh")
    install(TARGETS ${name} COMPONENT mesh)
  else()
    install(TARGETS ${name})
  endif()
endfunction()

find_package(fmt REQUIRED)
