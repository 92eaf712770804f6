# How a folder of src/ becomes a layer, and how layers become a library.

# Objects that belong to `layer`. The engine's layers see only the engine's libraries.
function(pinna_objects target layer)
  add_library(${target} OBJECT ${ARGN})
  if(layer IN_LIST PINNA_ENGINE_LAYERS)
    target_link_libraries(${target} PRIVATE pinna_engine_internals)
  else()
    target_link_libraries(${target} PRIVATE pinna_internals)
  endif()
  # Nothing reads errno or traps after arithmetic, and both keep loops from being vectorised.
  target_compile_options(${target} PRIVATE ${PINNA_WARNINGS} -fno-math-errno -fno-trapping-math)
  if(WIN32)
    target_compile_definitions(${target} PRIVATE PINNA_BUILDING_LIBRARY)
  endif()
  set_property(GLOBAL APPEND PROPERTY PINNA_OBJECTS_${layer} $<TARGET_OBJECTS:${target}>)
endfunction()

function(pinna_layer layer)
  pinna_objects(pinna_layer_${layer} ${layer} ${ARGN})
  target_compile_options(pinna_layer_${layer} PRIVATE -ffp-contract=off)
  # Only what reads input guides the fuzzers: the probes would slow the DSP's tests.
  if(PINNA_FUZZ AND layer MATCHES "^(base|scene|formats|settings)$")
    target_compile_options(pinna_layer_${layer} PRIVATE -fsanitize=fuzzer-no-link)
  endif()
endfunction()

# Sets `result` to the objects of the layers that follow it.
function(pinna_objects_of result)
  set(objects "")
  foreach(layer ${ARGN})
    get_property(more GLOBAL PROPERTY PINNA_OBJECTS_${layer})
    list(APPEND objects ${more})
  endforeach()
  set(${result} ${objects} PARENT_SCOPE)
endfunction()

# A shared library that fails to link if it calls anything that it does not hold. Sanitizers leave
# their own calls for the program to supply.
function(pinna_closed_library target internals)
  pinna_objects_of(objects ${ARGN})
  add_library(${target} SHARED ${objects})
  target_link_libraries(${target} PRIVATE ${internals})
  target_link_options(${target} PRIVATE ${PINNA_LINK_ONLY_NEEDED})
  if(NOT PINNA_SANITIZE AND NOT PINNA_FUZZ)
    target_link_options(${target} PRIVATE ${PINNA_LINK_CLOSED})
  endif()
endfunction()

function(pinna_offer_headers target)
  target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endfunction()

# The layers' objects as they are, with every inner name in reach.
function(pinna_open_archive target name internals)
  pinna_objects_of(objects ${ARGN})
  add_library(${target} STATIC ${objects})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(${target} PRIVATE ${internals})
  pinna_offer_headers(${target})
endfunction()

# A static library for outsiders, made from the open archive `inside`. It is one object whose inner
# names are local, so that none can clash with theirs. WebAssembly's tools cannot do that.
function(pinna_public_archive target name inside libraries)
  set(object ${target}.o)
  set(join ${CMAKE_LINKER} -r --whole-archive $<TARGET_FILE:${inside}> -o ${object})
  if(EMSCRIPTEN)
    get_target_property(object ${inside} SOURCES)
  elseif(APPLE)
    # Its linker makes hidden names local as it joins.
    add_custom_command(OUTPUT ${object} DEPENDS ${inside}
                       COMMAND ${CMAKE_LINKER} -r -all_load $<TARGET_FILE:${inside}> -o ${object})
  elseif(WIN32)
    # No name is hidden there, so the public ones are listed. The orders to export them must go, or
    # the outsider's program would follow them.
    set(exports ${PROJECT_SOURCE_DIR}/src/exports.txt)
    add_custom_command(OUTPUT ${object} DEPENDS ${inside} ${exports} COMMAND ${join}
                       COMMAND ${CMAKE_OBJCOPY} --keep-global-symbols=${exports}
                               --remove-section=.drectve ${object})
  else()
    add_custom_command(OUTPUT ${object} DEPENDS ${inside} COMMAND ${join}
                       COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${object})
  endif()

  add_library(${target} STATIC ${object})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} LINKER_LANGUAGE C)
  target_link_libraries(${target} INTERFACE ${libraries} ${PINNA_SYSTEM_LIBRARIES})
  pinna_offer_headers(${target})
endfunction()

# Where there are no shared libraries, `target` only stands for the static one, `archive`.
function(pinna_public_library target name archive internals)
  if(NOT PINNA_HAS_SHARED)
    add_library(${target} INTERFACE)
    target_link_libraries(${target} INTERFACE ${archive})
    return()
  endif()

  pinna_closed_library(${target} ${internals} ${ARGN})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} VERSION ${PROJECT_VERSION}
                        SOVERSION ${PROJECT_VERSION_MAJOR})
  pinna_offer_headers(${target})
endfunction()
