find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS lib/*.cpp)
add_executable(library_tests folder.cpp ${sources})
target_include_directories(library_tests PRIVATE .)
target_link_libraries(library_tests PRIVATE cgnskit::converters fmt::fmt GTest::gmock_main rapidcheck)
target_compile_options(library_tests PRIVATE -O1)
cgnskit_precompile(library_tests <gmock/gmock.h>)

add_executable(api_example ${PROJECT_SOURCE_DIR}/docs/example.cpp)
target_link_libraries(api_example PRIVATE cgnskit::converters)
add_executable(print_lattices print_lattices.cpp)
target_link_libraries(print_lattices PRIVATE cgnskit::cgnskit)
set_target_properties(library_tests api_example print_lattices
                      PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_test(NAME library COMMAND library_tests)
set_tests_properties(library PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)

# The judges are modules of the system's Python.
find_program(CGNSKIT_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS commands/test_*.py)
if(CGNSKIT_SANITIZE)
  # Sanitized libraries cannot be linked by others or start under a memory cap, and are slow.
  list(FILTER scripts EXCLUDE REGEX "test_(install|damage|corpus)\\.py")
endif()
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME ${name} COMMAND ${CGNSKIT_PYTHON} -B -m pytest -q -p no:cacheprovider -n auto ${script})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 5 TIMEOUT 3000 ENVIRONMENT
    "CGNSKIT_BUILD=${PROJECT_BINARY_DIR};ASAN_OPTIONS=detect_leaks=0:exitcode=99;UBSAN_OPTIONS=exitcode=99")
endforeach()
