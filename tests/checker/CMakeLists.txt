if(NOT TARGET bevel_verify)
  return()
endif()
bevel_add_test(checker.axioms LABELS checker
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/audit.sh ${PROJECT_BINARY_DIR}/proofs/checker/compiled)

if(NOT BEVEL_PYTHON OR NOT TARGET bevel_cli)
  return()
endif()
file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME_WE)
  string(REGEX REPLACE "^test_" "" name ${name})
  bevel_add_test(checker.${name} LABELS checker
    COMMAND ${BEVEL_PYTHON} ${script} $<TARGET_FILE:bevel_cli> ${PROJECT_BINARY_DIR}/bin/bevel-verify)
endforeach()
