# The models run here as ordinary code, over a fake of the runtime, and are compared with glibc.
file(GLOB model_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/models/*.c)
add_library(native_models STATIC ${model_sources} harness.c)
target_include_directories(native_models PUBLIC ${PROJECT_SOURCE_DIR}/models)
target_link_libraries(native_models PUBLIC PkgConfig::CMOCKA)
# Otherwise the compiler would answer for glibc, or turn one call into another.
target_compile_options(native_models PUBLIC -fno-builtin)

file(GLOB model_tests CONFIGURE_DEPENDS *_test.c)
foreach(source IN LISTS model_tests)
  cmake_path(GET source STEM name)
  add_executable(models_${name} ${source})
  target_link_libraries(models_${name} PRIVATE native_models)
  add_test(NAME unit/models/${name} COMMAND models_${name})
  set_tests_properties(unit/models/${name} PROPERTIES LABELS unit)
endforeach()
