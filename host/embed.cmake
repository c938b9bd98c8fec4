# Script: writes OUTPUT, a C++ table of every source file under ROOT.
file(GLOB_RECURSE files RELATIVE ${ROOT} ${ROOT}/*.s ${ROOT}/*.hpp ${ROOT}/*.cpp)
set(text "#include \"host/device/asm/firmware.hpp\"\n")
string(APPEND text "std::span<const grossone::FirmwareFile> grossone::firmware_files() {\n")
# As plain literals, the texts would be measured letter by letter, past clang's limit on steps.
string(APPEND text "using namespace std::string_view_literals;\n")
string(APPEND text "static constexpr FirmwareFile kFiles[] = {\n")
foreach(name IN LISTS files)
  file(READ ${ROOT}/${name} content)
  string(APPEND text "{\"${name}\", R\"firmware(${content})firmware\"sv},\n")
endforeach()
file(WRITE ${OUTPUT} "${text}};\nreturn kFiles;\n}\n")
