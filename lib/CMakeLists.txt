find_package(HDF5 1.10.5 REQUIRED COMPONENTS C)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)
find_package(FastFloat REQUIRED)
find_package(nlohmann_json REQUIRED)
find_path(NANOFLANN_INCLUDE_DIR nanoflann.hpp REQUIRED)
find_path(METIS_INCLUDE_DIR metis.h REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
cgnskit_library(cgnskit ${sources})
add_library(cgnskit::cgnskit ALIAS cgnskit)
target_include_directories(cgnskit SYSTEM PRIVATE ${HDF5_INCLUDE_DIRS} ${METIS_INCLUDE_DIR}
                                                  ${NANOFLANN_INCLUDE_DIR})
target_link_libraries(cgnskit PRIVATE ${HDF5_C_LIBRARIES} TBB::tbb ZLIB::ZLIB ${METIS_LIBRARY}
  $<BUILD_INTERFACE:FastFloat::fast_float> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
