cmake_minimum_required(VERSION 3.20)
project(dripstone VERSION 0.1.0 LANGUAGES C)

option(DRIPSTONE_WERROR "Treat warnings as errors" OFF)
option(DRIPSTONE_SANITIZE "Build under ASan and UBSan, for the unit tests" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_definitions(_GNU_SOURCE DRIPSTONE_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wshadow $<$<BOOL:${DRIPSTONE_WERROR}>:-Werror>)
if(DRIPSTONE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
include_directories(src)

find_package(PkgConfig REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

# A stage is a folder under src/. It may use only the stages and libraries listed after its name.
function(add_stage name)
  file(GLOB sources CONFIGURE_DEPENDS src/${name}/*.c)
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()

add_stage(base)
add_stage(grammar base PkgConfig::JANSSON m)
add_stage(simplify grammar)

# The build tree is laid out like an installation, so the program finds its parts in one way.
file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.c)
if(cli_sources)
add_executable(dripstone ${cli_sources})
target_link_libraries(dripstone PRIVATE simplify)
set_target_properties(dripstone PROPERTIES RUNTIME_OUTPUT_DIRECTORY bin)
install(TARGETS dripstone DESTINATION bin)
endif()

include(CTest)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
