set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME bevel)
set(CPACK_PACKAGE_CONTACT "The Bevel developers" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
  "The RCS* planner as a C library, with its headers, file readers and command line.
It is research software, not a medical device.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# Only those who link Bevel::ompl or Bevel::scene_static need these.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
  "libompl-dev, libccd-dev, libisal-dev, libjansson-dev, libnifti2-dev, libteem-dev, libbz2-dev, \
libexpat1-dev, libunistring-dev")
include(CPack)
