# find_package(Glassbox) gives the library as Glassbox::GL and the command as Glassbox::glassbox.

get_filename_component(_glassbox_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

if(NOT TARGET Glassbox::GL)
  add_library(Glassbox::GL SHARED IMPORTED)
  add_executable(Glassbox::glassbox IMPORTED)
  set_target_properties(Glassbox::GL PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${_glassbox_prefix}/include")
  if(WIN32)
    set_target_properties(Glassbox::GL PROPERTIES
      IMPORTED_LOCATION "${_glassbox_prefix}/lib/opengl32.dll"
      IMPORTED_IMPLIB "${_glassbox_prefix}/lib/opengl32.lib")
    set_target_properties(Glassbox::glassbox PROPERTIES IMPORTED_LOCATION "${_glassbox_prefix}/bin/glassbox.exe")
  else()
    set_target_properties(Glassbox::GL PROPERTIES
      IMPORTED_LOCATION "${_glassbox_prefix}/lib/libopengl32.so"
      IMPORTED_SONAME libopengl32.so)
    set_target_properties(Glassbox::glassbox PROPERTIES IMPORTED_LOCATION "${_glassbox_prefix}/bin/glassbox")
  endif()
endif()

unset(_glassbox_prefix)
