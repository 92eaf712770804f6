# Toolchain: WebAssembly with SIMD, by Emscripten. Programs run under Node.
#
# There are no threads. They would need shared memory, which a browser gives only to a page that is
# served with special headers.
execute_process(COMMAND em-config EMSCRIPTEN_ROOT OUTPUT_VARIABLE pinna_emscripten
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
include(${pinna_emscripten}/cmake/Modules/Platform/Emscripten.cmake)

set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_C_FLAGS_INIT -msimd128)

# Emscripten would let CMake find nothing outside its own folders, not even where pkg-config points.
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY BOTH)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE BOTH)

# Debian's emcc looks for its JavaScript parser where only Debian's own Node would find it.
set(CMAKE_C_LINKER_LAUNCHER ${CMAKE_COMMAND} -E env NODE_PATH=/usr/share/nodejs)

# Emscripten 3.1.6 would hand a file's path to the fetch() of Node 18 and later.
set(CMAKE_CROSSCOMPILING_EMULATOR node --require ${CMAKE_CURRENT_LIST_DIR}/without_fetch.cjs)

# Its loader is CommonJS, and the package.json at the top of the project says otherwise.
file(WRITE ${CMAKE_BINARY_DIR}/package.json "{ \"type\": \"commonjs\" }\n")

include(${CMAKE_CURRENT_LIST_DIR}/libraries.cmake)
pinna_find_libraries_in(${PINNA_PORTS_FOLDER}/wasm/libraries/lib/pkgconfig)
