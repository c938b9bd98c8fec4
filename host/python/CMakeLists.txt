# The Python package. pip builds it through pyproject.toml, and scripts/test-python in build/python.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/grossone)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
grossone_join(sources)
# As objects, so that asmjit_reports.cpp replaces the part of AsmJit that no shared library can hold.
nanobind_add_module(_core NB_SUPPRESS_WARNINGS ${sources} $<TARGET_OBJECTS:grossone_fast>)
grossone_target(_core)
target_link_libraries(_core PRIVATE grossone_host PkgConfig::MPFR)
target_link_options(_core PRIVATE -Wl,--exclude-libs,ALL)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
nanobind_add_stub(grossone_python MODULE _core OUTPUT ${package}/_core.pyi PYTHON_PATH ${package}
                  PATTERN_FILE ${CMAKE_CURRENT_SOURCE_DIR}/stub.pattern DEPENDS _core stub.pattern)
add_dependencies(grossone_python grossone_engines)

if(SKBUILD)
  install(TARGETS _core DESTINATION grossone)
  install(FILES ${package}/_core.pyi DESTINATION grossone)
  install(DIRECTORY ${GROSSONE_ENGINE_DIR} DESTINATION grossone USE_SOURCE_PERMISSIONS OPTIONAL)
  return()
endif()

# Links complete the package in the build folder, so that a change to its Python needs no build.
file(GLOB modules CONFIGURE_DEPENDS grossone/*)
list(FILTER modules EXCLUDE REGEX __pycache__)
file(GLOB stale ${package}/*.py)
file(REMOVE ${stale} ${package}/engines)
file(MAKE_DIRECTORY ${package})
foreach(path IN LISTS modules GROSSONE_ENGINE_DIR)
  get_filename_component(name ${path} NAME)
  file(CREATE_LINK ${path} ${package}/${name} SYMBOLIC)
endforeach()
