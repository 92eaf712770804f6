// For Emscripten's linker: the functions that browser.h expects of its host. web/player/instance.js gives their bodies.
/* global mergeInto, LibraryManager, Module, UTF8ToString */
mergeInto(LibraryManager.library, {
  host_warn: function (message) {
    Module.host.warn(UTF8ToString(message));
  },
  host_progress: function (doneS, totalS) {
    Module.host.progress(doneS, totalS);
  },
  host_surveyed: function () {
    Module.host.surveyed();
  },
});
