// Makes Emscripten's loader read a program's .wasm file from the disk. See wasm.cmake.
delete globalThis.fetch;
