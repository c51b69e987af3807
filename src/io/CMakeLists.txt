add_library(sotto_io STATIC
  checkpoint.cpp checksum.cpp file.cpp foreign_file.cpp hdf5.cpp history.cpp initial_contents.cpp
  initial_file.cpp output_folder.cpp ranks.cpp record_file.cpp regrid.cpp snapshot.cpp summary.cpp xdmf.cpp)
sotto_cold_target(sotto_io)
target_link_libraries(sotto_io
  PRIVATE sotto_case hdf5::hdf5_hl hdf5::hdf5 fmt::fmt nlohmann_json::nlohmann_json)
