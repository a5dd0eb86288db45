if(NOT BEVEL_PYTHON)
  return()
endif()
foreach(unit primitive heap rank_window dominance store_index voxel_index scan_index mask field rect)
  bevel_add_test(proofs.frama_c_${unit} LABELS proofs TIMEOUT 900
    COMMAND ${BEVEL_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/prove.py ${unit})
endforeach()
bevel_add_test(proofs.frama_c_wrong_edits LABELS proofs TIMEOUT 900
  COMMAND ${BEVEL_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/wrong_edits.py)
