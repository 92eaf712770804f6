# Asks the system what it has, and lists that in PINNA_FEATURES. Every use has a stand-in that needs
# only POSIX, and PINNA_ONLY_POSIX chooses all of those, so that they can be tested.
include(CheckCSourceCompiles)
include(CheckIncludeFile)
include(CheckSymbolExists)

set(PINNA_FEATURES "")
if(APPLE)
  set(PINNA_SYSTEM_DEFINITIONS _DARWIN_C_SOURCE)
elseif(PINNA_ONLY_POSIX)
  set(PINNA_SYSTEM_DEFINITIONS _XOPEN_SOURCE=700)
  return()
else()
  set(PINNA_SYSTEM_DEFINITIONS _GNU_SOURCE)
endif()

set(CMAKE_REQUIRED_DEFINITIONS -D${PINNA_SYSTEM_DEFINITIONS})
set(CMAKE_REQUIRED_LIBRARIES ${PINNA_SYSTEM_LIBRARIES})
set(CMAKE_REQUIRED_QUIET ON)

macro(pinna_note_feature feature)
  if(${feature})
    list(APPEND PINNA_FEATURES ${feature})
  endif()
endmacro()

macro(pinna_check_symbol feature symbol header)
  check_symbol_exists(${symbol} ${header} ${feature})
  pinna_note_feature(${feature})
endmacro()

pinna_check_symbol(HAVE_FDATASYNC fdatasync unistd.h)
pinna_check_symbol(HAVE_FMEMOPEN fmemopen stdio.h)
pinna_check_symbol(HAVE_ICONV iconv_open iconv.h)
pinna_check_symbol(HAVE_MADV_HUGEPAGE MADV_HUGEPAGE sys/mman.h)
pinna_check_symbol(HAVE_MKOSTEMP mkostemp stdlib.h)
pinna_check_symbol(HAVE_O_TMPFILE O_TMPFILE fcntl.h)
pinna_check_symbol(HAVE_PIPE2 pipe2 unistd.h)
pinna_check_symbol(HAVE_SCHED_GETAFFINITY sched_getaffinity sched.h)
pinna_check_symbol(HAVE_SECURE_GETENV secure_getenv stdlib.h)
pinna_check_symbol(HAVE_SYNC_FILE_RANGE sync_file_range fcntl.h)

pinna_check_symbol(HAVE_SEM_TIMEDWAIT sem_timedwait semaphore.h)

check_include_file(xlocale.h HAVE_XLOCALE_H)
pinna_note_feature(HAVE_XLOCALE_H)

# GNU's strerror_r() returns the text and POSIX's an int, and only a pointer can be followed.
check_c_source_compiles("
  #include <string.h>
  int main(void) { char text[64]; return *strerror_r(1, text, sizeof text); }" HAVE_GNU_STRERROR_R)
pinna_note_feature(HAVE_GNU_STRERROR_R)
