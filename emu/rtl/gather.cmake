# Verilator's file names depend on the design. This gives them two fixed ones: hot.cpp for what
# runs in every cycle, and cold.cpp for what runs once or writes waveforms.
file(GLOB files RELATIVE ${FOLDER} ${FOLDER}/*.cpp)
foreach(file IN LISTS files)
  if(file MATCHES "Slow|Syms|Trace")
    string(APPEND cold "#include \"${file}\"\n")
  else()
    string(APPEND hot "#include \"${file}\"\n")
  endif()
endforeach()
file(WRITE ${FOLDER}/hot.cpp "${hot}")
file(WRITE ${FOLDER}/cold.cpp "${cold}")
