# The installed tree, which can be moved, and the Debian package made from it.

# The OpenMP build of OpenBLAS lies outside the loader's own folders.
set_target_properties(atrialab atrialab-cli atrialab-models
  PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS atrialab atrialab-cli atrialab-models DESTINATION bin)
install(DIRECTORY models DESTINATION share/atrialab)
install(PROGRAMS packaging/slurm-batch.sh DESTINATION share/atrialab)
install(FILES CONTRIBUTING.md README.md DESTINATION share/doc/atrialab)
install(DIRECTORY docs DESTINATION share/doc/atrialab)
install(DIRECTORY models DESTINATION share/doc/atrialab FILES_MATCHING PATTERN *.md)
install(FILES resources/atrialab.desktop DESTINATION share/applications)
install(FILES resources/icons/atrialab.svg DESTINATION share/icons/hicolor/scalable/apps)
foreach(program IN ITEMS atrialab atrialab-cli)
  install(FILES packaging/completion.bash DESTINATION share/bash-completion/completions
    RENAME ${program})
endforeach()
set(manual_page ${PROJECT_BINARY_DIR}/atrialab-cli.1)
install(CODE "execute_process(COMMAND \"$<TARGET_FILE:atrialab-cli>\" --manual-page
  OUTPUT_FILE \"${manual_page}\" COMMAND_ERROR_IS_FATAL ANY)")
install(FILES packaging/atrialab.1 ${manual_page} DESTINATION share/man/man1)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME atrialab)
set(CPACK_PACKAGE_CONTACT "The AtriaLab developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Maps atrial fibrillation from sparse catheter recordings")
set(CPACK_PACKAGE_DESCRIPTION "Research software for electrophysiology labs; not a medical device.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is loaded or started while running, which the linker's lists do not show.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core, fonts-inter, libgl1-mesa-dri, \
libopenblas0-openmp, libqt6svg6, qt6-qpa-plugins, xauth, xvfb")
include(CPack)
