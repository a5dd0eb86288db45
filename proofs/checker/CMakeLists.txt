# bevel-verify: Coq checks the proofs and extracts the checker, and OCaml compiles it with its driver.
function(leave_out cause)
  message(STATUS "Bevel: leaving out bevel-verify, ${cause}. "
                 "On Debian, `tools/setup verify` installs what it needs.")
endfunction()

find_program(BEVEL_COQC coqc)
find_program(BEVEL_OCAMLFIND ocamlfind)
find_program(BEVEL_MAKE NAMES gmake make)
find_library(BEVEL_ISAL_LIBRARY isal)
if(CMAKE_CROSSCOMPILING OR NOT (BEVEL_COQC AND BEVEL_OCAMLFIND AND BEVEL_MAKE AND BEVEL_ISAL_LIBRARY))
  leave_out("which needs a native build with Coq, OCaml, make and ISA-L")
  return()
endif()
execute_process(COMMAND ${BEVEL_COQC} -print-version OUTPUT_VARIABLE coq_version)
execute_process(COMMAND ${BEVEL_COQC} -where OUTPUT_VARIABLE coq_folder OUTPUT_STRIP_TRAILING_WHITESPACE)
if(NOT coq_version MATCHES "^8\\.16\\." OR NOT EXISTS ${coq_folder}/user-contrib/Coquelicot)
  leave_out("whose proofs need Coq 8.16 with Coquelicot")
  return()
endif()
execute_process(COMMAND ${BEVEL_OCAMLFIND} query stdlib zarith yojson
  OUTPUT_VARIABLE ocaml_folders RESULT_VARIABLE lacking ERROR_QUIET)
if(lacking)
  leave_out("which needs OCaml's Zarith and Yojson")
  return()
endif()
string(REGEX MATCH "^[^\n]*" ocaml_folder "${ocaml_folders}")

add_library(bevel_verify_gunzip OBJECT driver/gunzip.c)
target_include_directories(bevel_verify_gunzip SYSTEM PRIVATE ${ocaml_folder})
set_target_properties(bevel_verify_gunzip PROPERTIES POSITION_INDEPENDENT_CODE ON)

file(GLOB sources CONFIGURE_DEPENDS *.v ../coq/*.v driver/*.ml)
set(compiled ${CMAKE_CURRENT_BINARY_DIR}/compiled)
set(program ${PROJECT_BINARY_DIR}/bin/bevel-verify)
file(MAKE_DIRECTORY ${compiled})
add_custom_command(OUTPUT ${program}
  COMMAND ${BEVEL_MAKE} -s -j 2 -f ${CMAKE_CURRENT_SOURCE_DIR}/Makefile
          GUNZIP=$<TARGET_OBJECTS:bevel_verify_gunzip> WERROR=$<BOOL:${BEVEL_WERROR}>
  COMMAND ${CMAKE_COMMAND} -E copy bevel-verify ${program}
  DEPENDS Makefile ${sources} bevel_verify_gunzip $<TARGET_OBJECTS:bevel_verify_gunzip>
  WORKING_DIRECTORY ${compiled}
  COMMENT "Checking the proofs of bevel-verify, and extracting it" VERBATIM)
add_custom_target(bevel_verify ALL DEPENDS ${program})

if(BEVEL_INSTALL)
  install(PROGRAMS ${program} TYPE BIN)
endif()
