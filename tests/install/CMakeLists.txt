# These work the programs from a shell. Status 77 is a skip.
foreach(script IN ITEMS disk_test installed_tree_test slurm_test surroundings_test)
  add_test(NAME ${script} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script}.sh ${PROJECT_BINARY_DIR})
  set_tests_properties(${script} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 1200)
endforeach()
