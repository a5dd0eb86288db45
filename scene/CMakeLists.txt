find_package(PkgConfig REQUIRED)
pkg_check_modules(BEVEL_SCENE_PACKAGES REQUIRED IMPORTED_TARGET jansson ccd libisal expat)
# Debian's CMake package for nifti_clib is broken, and teem has none.
find_path(BEVEL_NIFTI_INCLUDE_DIR nifti2_io.h PATH_SUFFIXES nifti REQUIRED)
find_library(BEVEL_NIFTI_LIBRARY nifti2 REQUIRED)
find_path(BEVEL_TEEM_INCLUDE_DIR teem/nrrd.h REQUIRED)
find_library(BEVEL_TEEM_LIBRARY teem REQUIRED)
find_library(BEVEL_UNISTRING_LIBRARY unistring REQUIRED)
find_package(BZip2 REQUIRED)

# By path, not by imported target, so that the installed static library can name them too.
set(libraries ${BEVEL_SCENE_PACKAGES_LINK_LIBRARIES} ${BEVEL_NIFTI_LIBRARY} ${BEVEL_TEEM_LIBRARY}
    ${BEVEL_UNISTRING_LIBRARY} ${BZIP2_LIBRARIES} m Threads::Threads)
set(BEVEL_SCENE_LIBRARIES ${libraries} PARENT_SCOPE)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(bevel_scene_objects OBJECT ${sources})
target_include_directories(bevel_scene_objects PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(bevel_scene_objects SYSTEM PUBLIC
  ${BEVEL_SCENE_PACKAGES_INCLUDE_DIRS} ${BEVEL_NIFTI_INCLUDE_DIR} ${BEVEL_TEEM_INCLUDE_DIR})
target_link_libraries(bevel_scene_objects PUBLIC bevel_static ${libraries})

include(report/Template.cmake)

# For tests that reach inside the readers.
add_library(bevel_scene_internals STATIC EXCLUDE_FROM_ALL)
target_link_libraries(bevel_scene_internals PUBLIC bevel_scene_objects)
