bevel_add_test(proofs.coq_can_fail COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/audit_can_fail.sh LABELS proofs)

# A C program prints what the planner does, and a Python driver puts that to Coq.
function(bevel_add_coq_tie name program)
  add_executable(${program} ${program}.c)
  set_target_properties(${program} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  target_link_libraries(${program} PRIVATE bevel_test_support bevel_planner)
  if(BEVEL_PYTHON)
    bevel_add_test(proofs.coq_${name} LABELS proofs
      COMMAND ${BEVEL_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py $<TARGET_FILE:${program}>
              ${PROJECT_BINARY_DIR}/proofs/coq/compiled)
    set_tests_properties(proofs.coq_${name} PROPERTIES FIXTURES_REQUIRED coq_theories)
  endif()
endfunction()

bevel_add_coq_tie(replay record_trace)
bevel_add_coq_tie(replay_voxels record_voxel_trace)
bevel_add_coq_tie(values print_values)

if(BEVEL_PYTHON)
  bevel_add_test(proofs.coq_replay_anatomy LABELS proofs
    COMMAND ${BEVEL_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/test_replay_voxels.py
            $<TARGET_FILE:record_voxel_trace> ${PROJECT_BINARY_DIR}/proofs/coq/compiled anatomy)
  set_tests_properties(proofs.coq_replay_anatomy PROPERTIES FIXTURES_REQUIRED coq_theories)
endif()
