find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)
find_package(Threads REQUIRED)

# Private to the commands: it keeps CLI11 to one compilation, and has no installed header.
cgnskit_library(cgnskit_cli command.cpp console.cpp crash_guard.cpp depfile.cpp options.cpp)
target_compile_definitions(cgnskit_cli PRIVATE CGNSKIT_VERSION="${PROJECT_VERSION}")
target_link_libraries(cgnskit_cli PUBLIC cgnskit_converters
                                  PRIVATE CLI11::CLI11 spdlog::spdlog Threads::Threads)

# An allocator replaces that of libc only if the executable itself names it. Sanitizers bring their own.
add_library(cgnskit_heap OBJECT heap.cpp)
if(NOT CGNSKIT_SANITIZE)
  find_library(JEMALLOC_LIBRARY jemalloc REQUIRED)
  target_link_libraries(cgnskit_heap PUBLIC ${JEMALLOC_LIBRARY})
endif()

install(TARGETS cgnskit_cli LIBRARY NAMELINK_SKIP)
