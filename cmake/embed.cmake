# cmake -DFILES=... -DARRAY=... -DOUTPUT=... -P embed.cmake: files as a C array of web_file. Each is
# served under its name alone, whatever its folder.
set(arrays "")
set(entries "")
foreach(path ${FILES})
  get_filename_component(name ${path} NAME)
  string(MAKE_C_IDENTIFIER ${name} array)
  file(READ ${path} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes ${bytes})
  string(APPEND arrays "static const unsigned char ${array}[] = {${bytes}};\n")
  string(APPEND entries "{\"/${name}\", ${array}, sizeof ${array}},\n")
endforeach()
file(WRITE ${OUTPUT}
     "#include \"live/page/files.h\"\n${arrays}const web_file ${ARRAY}[] = {\n${entries}{NULL, NULL, 0}};\n")
